"""Hand-built markets, for faults that need a coincidence which chance does not bring.

Each row says what that coincidence is.
"""

from collections.abc import Iterator
from random import Random

from proofs_tests.markets import large_families
from proofs_tests.markets.enlarging import HIDING, PADDING, SURE_BUYERS
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.rows import FAMILIES, METAMORPHIC, PLACES, Row, shape, small_shapes
from proofs_tests.markets.sizes import WIDEST_EXPONENT, Size
from proofs_tests.markets.transforms import PLACING
from proofs_tests.regression.calls import Calls

# Each is just past a round number, where a shortcut would begin, and about three times the last.
BUYERS = [10, 32, 100, 330, 1_100, 3_500, 11_000, 33_000]
UNITS = VALUES = [5, 14, 40, 120, 360, 1_100]
MOST_EXACT_ROWS = 4_000  # in Fractions, a larger market would take a good part of a second
BUDGET = 25_000  # for the calls after the first; see calls.py
ROUNDINGS = [["against_lower_price", "against_higher_price"]]  # each breaks one fixed rule
EXTREMES = ["", "jackpot tiny_values", "jackpot huge_values"]
SPREAD = [["", "tiny_values", "huge_values"], ["", "buyers_reversed"]]


def _near_a_batch(n: int) -> list[Size]:
    """Returns sizes at a power of two and just past one, where work in batches goes wrong."""
    batch = 1 << n.bit_length() - 1
    return [shape(n, 2), shape(n, 7), shape(batch + 1, 1, min(n, 1_100) // 3), shape(batch, 60)]


# fmt: off
# The wrong rounding breaks c(K) itself, in a market of any size. Two cases try both wrong ones.
ROUNDING_AMONG_MANY = Row(
    "both roundings", "buyers", ROUNDINGS, [EXTREMES, HIDING, PLACING],
    lambda n: [shape(n)], dict.fromkeys(BUYERS, 2))
ROUNDING_WITH_MANY_UNITS = Row(
    "both roundings", "units", ROUNDINGS, [EXTREMES, SURE_BUYERS, PLACES],
    lambda K: [shape(K=K)], dict.fromkeys(UNITS, 2))

# Each with the call that comes first.
ROWS = [
    (ROUNDING_AMONG_MANY, "design"),
    (ROUNDING_WITH_MANY_UNITS, "design"),
    (Row("both roundings", "values", ROUNDINGS, [EXTREMES, PADDING],
         lambda m: [shape(m=m)], dict.fromkeys(VALUES[:-1], 2)), "design"),
    # c(K) is all but tight, so that any loss is a broken promise. Twice round the 13 families.
    (Row("tight families", "buyers", FAMILIES, METAMORPHIC,
         small_shapes, {3: 26, 10: 26}), "design"),
    # A mixing weight next to 0 or 1, beside prices a tiny gap apart. Four cases try each pairing.
    (Row("a lopsided mixer", "buyers", [list(large_families.AMONG_IDLE)], SPREAD,
         _near_a_batch, dict.fromkeys(BUYERS[2:-1], 4)), "design"),
    # Many alike buyers compete for a stock that is large too, and that they may well exhaust.
    *((Row("a crowd with many units", "units", [list(large_families.IN_A_CROWD)], SPREAD,
           lambda K: [shape(3 * K + 9, K, 400)], dict.fromkeys(UNITS[3:], 1)), call)
      for call in ("design", "optimal_revenue", "improve")),
    # Only a sort that keeps every digit puts these offers in order.
    (Row("nearly equal prices", "buyers", [["rising_crowd"]], [],
         lambda n: [shape(n)], dict.fromkeys(BUYERS[:-1:3], 1)), "design"),
    # Most markets settle in two sweeps of `improve`. These still gain in the fourth.
    (Row("slow to settle", "buyers", [["slow_to_settle"]], [["among_idle_buyers"], PLACES],
         lambda n: [shape(n)], dict.fromkeys(BUYERS[1:5], 1)), "improve"),
]
# fmt: on


def cases_of(
    row: Row, call: str, size: int, count: int, seed: str
) -> Iterator[tuple[Recipe, Calls]]:
    """Yields each market in floats, and also in Fractions where `design` is quick in those."""
    for turn, recipe in enumerate(row.recipes(size, count, Random(f"{seed} {row.name} {size}"))):
        recipe, (buyers, K) = recipe.within(WIDEST_EXPONENT)
        calls = Calls(call, BUDGET, f"{seed} {size} {turn}")
        yield recipe._replace(digits=0), calls
        has_short_fractions = len(buyers) * K <= (20_000 if row.generators is ROUNDINGS else 700)
        if call == "design" and has_short_fractions and sum(map(len, buyers)) <= MOST_EXACT_ROWS:
            yield recipe, calls
