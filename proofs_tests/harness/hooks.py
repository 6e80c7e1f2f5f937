"""How a plugin adds to the run's last lines and its report, without the harness knowing it."""

import pytest

from proofs_tests.harness.report.verdict import Section


@pytest.hookspec
def pytest_proof_section(config: pytest.Config, proves_a_claim: bool) -> Section | None:
    """Returns a plugin's section of the report.

    Asked once, when the tests have ended. `proves_a_claim`: one of statement.py's passed.
    """
