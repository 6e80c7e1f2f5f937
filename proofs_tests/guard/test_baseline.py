"""Collected only with `--baseline`."""

import pytest

from proofs_tests.guard.plugin import BASELINE
from proofs_tests.guard.verdicts.promise import Baseline

pytestmark = pytest.mark.filterwarnings("ignore")


def test_earns_what_the_baseline_does(guard, pytestconfig):
    """Revenue ≥ the baseline's, up to float rounding."""
    if failure := guard.failure(Baseline(pytestconfig.stash[BASELINE])):
        pytest.fail(failure, pytrace=False)


def test_earns_what_the_baseline_does_among_many_buyers(guard, pytestconfig):
    """The same, with each hard market hidden in a crowd."""
    if failure := guard.failure_among_many(Baseline(pytestconfig.stash[BASELINE])):
        pytest.fail(failure, pytrace=False)
