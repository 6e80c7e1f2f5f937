"""The hand-built markets."""

import pytest

from proofs_tests.regression.checking import check
from proofs_tests.regression.families import ROWS, cases_of

pytestmark = [pytest.mark.regression, pytest.mark.promise, pytest.mark.independent]


@pytest.mark.parametrize(
    ("row", "call"), ROWS, ids=[f"{row.name} by {row.axis}, {call}" for row, call in ROWS]
)
def test_a_hand_built_family(row, call, seed):
    """Each promise, at each of its sizes."""
    sizes = row.counts.items()
    check(case for size, count in sizes for case in cases_of(row, call, size, count, seed))
