"""Collected only after a run that failed, and then run first."""

import pytest

from proofs_tests.guard.memory import REPLAYED, recalled
from proofs_tests.regression.swarm.scenarios import Scenario
from proofs_tests.regression.trying import try_scenarios

pytestmark = [pytest.mark.regression, pytest.mark.promise]

MOST_REPLAYED = 5


def test_the_last_counterexamples(request):
    """The scenarios in which the last run failed, whatever its seed was."""
    request.node.user_properties.append((REPLAYED, True))
    last = recalled(request.config, "scenario")[:MOST_REPLAYED]
    try_scenarios(Scenario(*fields)._replace(threshold="") for fields in last)
