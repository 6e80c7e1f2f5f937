"""Collected only with `--baseline`."""

import pytest

from proofs_tests.guard.checking import Checks

pytestmark = pytest.mark.filterwarnings("ignore")


def test_earns_what_the_baseline_does(guard):
    """Revenue ≥ the baseline's, up to float rounding."""
    guard(Checks.no_worse_than_the_baseline)


def test_earns_what_the_baseline_does_among_many_buyers(guard):
    """The same, with each hard market hidden in a crowd."""
    guard(Checks.no_worse_than_the_baseline, among_many=True)
