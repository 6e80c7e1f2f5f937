"""All of kspm against independent answers, at every size, in floats and in Fractions."""

import pytest

from proofs_tests.guard.checking import Guard
from proofs_tests.guard.schedule import SIZES


@pytest.mark.parametrize(("axis", "size"), [(axis, size) for axis in SIZES for size in SIZES[axis]])
def test_kspm_keeps_its_promises(axis, size, request):
    """Market, solve_lp, design, expected_revenue, optimal_revenue and improve."""
    Guard(request).differential(axis, size)
