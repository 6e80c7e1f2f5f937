"""What a call and its judge cost, by counting. The clock never decides what is tried.

The unit is about a microsecond. The factors were fitted to timings, and need only be right to
within a few times: they share a budget out, and no verdict depends on them.
"""

from typing import NamedTuple

CALLS = ("design", "expected_revenue", "improve", "optimal_revenue", "solve_lp")
SHORT_DIGITS = 200  # past this length, arithmetic on Fractions slows down in proportion


class Extent(NamedTuple):
    """The sizes that the work depends on."""

    buyers: int
    rows: int  # the values of all buyers together
    digits: float  # of all buyers' denominators together; 0 in floats


def work(call: str, extent: Extent, units: int = 1) -> float:
    """Of one of CALLS, or of "Market", which includes making the data."""
    n, rows, digits = extent
    stock = units if units < n else 0  # with a unit for everyone, buyers do not compete
    if digits:
        length = 1 + digits / SHORT_DIGITS
        by_stock = {
            "Market": 0,
            "solve_lp": 0,
            "optimal_revenue": 10 * rows * stock * length,
            "improve": 25 * (n * stock + rows * bool(stock)) * length,
        }
        return 40 * rows + by_stock.get(call, n * stock * length * (1 + length / 30))
    ironed: float = n * (rows / max(n, 1)) ** 0.7  # about so many values survive ironing
    return {
        "Market": 0.35 * rows + min(4 * n, 1e5),
        "solve_lp": 0.2 * rows + n,
        "design": 0.3 * rows + 3 * n,
        "expected_revenue": 0.1 * rows + 3 * n,
        "optimal_revenue": rows + ironed * (25 + stock / 50 if stock else 2),
        "improve": 0.5 * rows + n * (100 + stock / 8 if stock else 6),
    }[call]
