"""The `guard` fixture, through which a check searches and reports."""

import pytest
from hypothesis import settings

from proofs_tests.guard.checking import Guard
from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A deeper profile means more searches, each a test of its own for xdist to spread."""
    searches = settings().max_examples // DEFAULT_EXAMPLES
    if "guard" in metafunc.fixturenames and searches > 1:
        metafunc.parametrize("guard", range(searches), indirect=True)


@pytest.fixture
def guard(request: pytest.FixtureRequest) -> Guard:
    return Guard(request)
