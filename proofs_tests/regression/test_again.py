"""Collected only after a run that failed, and then run first."""

import pytest

from proofs_tests.regression.swarm.scenarios import Scenario
from proofs_tests.regression.trying import try_scenarios
from proofs_tests.regression.verdict import last_cases

pytestmark = [pytest.mark.regression, pytest.mark.promise]


def test_the_last_counterexamples(pytestconfig):
    """The cases on which the last run failed, whatever its seed was."""
    try_scenarios(Scenario(*fields) for fields in last_cases(pytestconfig))
