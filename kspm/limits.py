"""The largest work that is taken on. Each check is quick, and comes before any allocation."""

import math
from itertools import pairwise

from kspm.arithmetic import is_exact
from kspm.menu import Menu

COPIED_BUYERS = 10_000_000
COPIED_VALUES = 50_000_000

EXACT_NUMBER_DIGITS = 1_000
EXACT_BUYERS = 20_000
EXACT_VALUES = 1_000_000
EXACT_DIGITS = 100_000
EXACT_DIGITS_TIMES_UNITS = 5_000_000

IMPROVE_BUYERS = 200_000
IMPROVE_BUYERS_TIMES_UNITS = 100_000_000
EXACT_IMPROVE_WORK = 1_000_000_000

OPTIMAL_VALUES = 1_000_000
OPTIMAL_VALUES_TIMES_UNITS = 2_000_000_000
EXACT_OPTIMAL_WORK = 1_000_000_000

USE_FLOATS = "use floats"


def check_copies(menu: Menu, copies: int) -> None:
    buyers, values = _size(menu)
    if copies > 1:
        _at_most(COPIED_BUYERS, buyers * copies, "--copies", "buyers in all")
        _at_most(COPIED_VALUES, values * copies, "--copies", "values in all")
    check_exact_size(buyers * copies, values * copies, is_exact(menu.prices))


def check_exact_size(buyers: int, values: int, exact: bool) -> None:
    if exact:
        _at_most(EXACT_BUYERS, buyers, "--exact", "buyers", USE_FLOATS)
        _at_most(EXACT_VALUES, values, "--exact", "values", USE_FLOATS)


def check_exact_design(menu: Menu, units: int) -> None:
    digits = _digits(menu)
    _at_most(EXACT_DIGITS, digits, "--exact", "digits of denominators", USE_FLOATS)
    if units < _size(menu)[0]:
        what = "digits of denominators × units"
        _at_most(EXACT_DIGITS_TIMES_UNITS, digits * units, "--exact", what, USE_FLOATS)


def check_improve(menu: Menu, units: int) -> None:
    buyers, values = _size(menu)
    if units >= buyers:
        return
    _at_most(IMPROVE_BUYERS, buyers, "improve", "buyers")
    _at_most(IMPROVE_BUYERS_TIMES_UNITS, buyers * units, "improve", "buyers × units")
    if is_exact(menu.prices):
        work = (buyers * units + values) * _digits(menu)
        what = "(buyers × units + values) × digits of denominators"
        _at_most(EXACT_IMPROVE_WORK, work, "exact improve", what, USE_FLOATS)


def check_optimal_revenue(menu: Menu, units: int) -> None:
    _, values = _size(menu)
    advice = "solve_lp gives an upper bound at any size"
    _at_most(OPTIMAL_VALUES, values, "optimal_revenue", "values", advice)
    _at_most(OPTIMAL_VALUES_TIMES_UNITS, values * units, "optimal_revenue", "values × units", advice)
    if is_exact(menu.prices):
        work = values * units * _digits(menu)
        what = "values × units × digits of denominators"
        _at_most(EXACT_OPTIMAL_WORK, work, "exact optimal_revenue", what, USE_FLOATS)


def _size(menu: Menu) -> tuple[int, int]:
    buyers = len(menu.starts) - 1
    return buyers, len(menu.prices) - buyers


def _digits(menu: Menu) -> int:
    """About how long an exact revenue can get. Counting stops once it is past every limit."""
    digits, prices = 0.0, 1
    for start, stop in pairwise(menu.starts):
        chances = 1
        for entry in range(start, stop):
            chances = math.lcm(chances, menu.masses[entry].denominator)
            prices = math.lcm(prices, menu.prices[entry].denominator)
            if max(chances, prices).bit_length() > 4 * EXACT_DIGITS:
                return EXACT_IMPROVE_WORK
        digits += math.log10(chances)
    return math.ceil(digits + math.log10(prices)) or 1


def _at_most(limit: int, size: int, who: str, what: str, advice: str = "") -> None:
    if size > limit:
        found = f"{size:,}" if size < 10**30 else "far more"
        raise ValueError(
            f"{who} takes at most {limit:,} {what}, and this is {found}"
            + (f"; {advice}" if advice else "")
        )
