"""The hand-built markets."""

import pytest

from proofs_tests.regression.families import ROWS, scenarios_of
from proofs_tests.regression.trying import try_scenarios

pytestmark = [pytest.mark.regression, pytest.mark.promise]


@pytest.mark.parametrize(
    ("row", "call"), ROWS, ids=[f"{row.name} by {row.axis}, {call}" for row, call in ROWS]
)
def test_a_hand_built_family(row, call, seed):
    """Each promise, at each of its sizes."""
    sizes = row.search.items()
    try_scenarios(
        scenario for size, count in sizes for scenario in scenarios_of(row, call, size, count, seed)
    )
