"""All of kspm against independent answers, at every size, in floats and in Fractions."""

import pytest

from proofs_tests.guard.markets.ladders import LADDERS
from proofs_tests.guard.search.battery import first_finding
from proofs_tests.guard.verdicts.standing import fail_with


@pytest.mark.parametrize(
    ("measure", "size"), [(measure, size) for measure in LADDERS for size in LADDERS[measure]]
)
def test_kspm_keeps_its_promises(measure, size, request):
    """Market, solve_lp, design, expected_revenue, optimal_revenue and improve."""
    if finding := first_finding(measure, size):
        fail_with(finding, request)
