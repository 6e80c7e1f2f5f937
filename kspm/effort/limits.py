"""The largest work that is taken on. Each check is quick, and comes before any allocation."""

import math
from itertools import pairwise

from gmpy2 import lcm

from kspm.arithmetic import Array, Indices, is_exact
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
EXACT_IMPROVE_WORK = 200_000_000

OPTIMAL_VALUES = 1_000_000
OPTIMAL_VALUES_TIMES_UNITS = 2_000_000_000
EXACT_OPTIMAL_WORK = 1_000_000_000

CERTIFIED_VALUES = 300_000
CERTIFIED_OFFERS_TIMES_UNITS = 5_000_000
CERTIFIED_WORK = 4_000_000_000
CERTIFIED_BYTES = 64 * 2**20
CERTIFIED_NUMBER_DIGITS = 4_000
UNCOUNTED = 10**30
USE_FLOATS = "; use floats"


class TooLarge(ValueError):
    """The input is valid, and past a stated limit."""


def check_copies(menu: Menu, copies: int) -> None:
    buyers, values = _size(menu)
    _at_most(COPIED_BUYERS, buyers * copies, "--copies", "buyers in all")
    _at_most(COPIED_VALUES, values * copies, "--copies", "values in all")
    if is_exact(menu.prices):
        check_exact_size(buyers * copies, values * copies)


def check_distribution(values: int, is_part: bool = False) -> None:
    _at_most(COPIED_VALUES, values, "from_distributions", "values in all", is_part=is_part)


def check_exact_size(
    buyers: int, values: int, is_part: bool = False, is_asked_for: bool = True
) -> None:
    """Raises TooLarge past the limits of exact arithmetic, which a certificate needs too."""
    who, advice = ("--exact", USE_FLOATS) if is_asked_for else ("--certificate", "")
    _at_most(EXACT_BUYERS, buyers, who, "buyers", advice, is_part)
    _at_most(EXACT_VALUES, values, who, "values", advice, is_part)


def check_exact_digits(starts: Indices, prices: Array, masses: Array) -> int:
    digits = _digits(starts, prices, masses)
    _at_most(EXACT_DIGITS, digits, "--exact", "digits of denominators", USE_FLOATS)
    return digits


def check_exact_design(menu: Menu, units: int) -> None:
    digits = check_exact_digits(menu.starts, menu.prices, menu.masses)
    if units < _size(menu)[0]:
        what = "digits of denominators × units"
        _at_most(EXACT_DIGITS_TIMES_UNITS, digits * units, "--exact", what, USE_FLOATS)


def check_improve_size(buyers: int, units: int, is_part: bool = False) -> None:
    if units < buyers:
        _at_most(IMPROVE_BUYERS, buyers, "improve", "buyers", is_part=is_part)
        work = buyers * units
        _at_most(IMPROVE_BUYERS_TIMES_UNITS, work, "improve", "buyers × units", is_part=is_part)


def check_improve(menu: Menu, units: int) -> None:
    buyers, values = _size(menu)
    check_improve_size(buyers, units)
    if units < buyers and is_exact(menu.prices):
        work = (buyers * units + values) * _digits(menu.starts, menu.prices, menu.masses)
        what = "(buyers × units + values) × digits of denominators"
        _at_most(EXACT_IMPROVE_WORK, work, "exact improve", what, USE_FLOATS)


def check_optimal_revenue(menu: Menu, units: int) -> None:
    _, values = _size(menu)
    who, advice = "optimal_revenue", "; solve_lp gives an upper bound at any size"
    _at_most(OPTIMAL_VALUES, values, who, "values", advice)
    _at_most(OPTIMAL_VALUES_TIMES_UNITS, values * units, who, "values × units", advice)
    if is_exact(menu.prices):
        work = values * units * _digits(menu.starts, menu.prices, menu.masses)
        what = "values × units × digits of denominators"
        _at_most(EXACT_OPTIMAL_WORK, work, "exact optimal_revenue", what, USE_FLOATS)


def check_certificate(menu: Menu, units: int, offers: int) -> int:
    """Returns the work of checking a certificate, or raises TooLarge if that is too much."""
    who, cells = "--certificate", offers * min(units, offers)
    _at_most(CERTIFIED_VALUES, _size(menu)[1], who, "values")
    _at_most(CERTIFIED_OFFERS_TIMES_UNITS, cells, who, "offers × units")
    digits = _digits(menu.starts, menu.prices, menu.masses)
    _at_most(EXACT_DIGITS, digits, who, "digits of denominators")
    _at_most(CERTIFIED_WORK, cells * digits, who, "offers × units × digits of denominators")
    return cells * digits


def check_certificate_text(size: int, longest_number: int) -> None:
    _at_most(CERTIFIED_BYTES, size, "--certificate", "bytes")
    _at_most(CERTIFIED_NUMBER_DIGITS, longest_number, "--certificate", "digits in one number")


def _size(menu: Menu) -> tuple[int, int]:
    buyers = len(menu.starts) - 1
    return buyers, len(menu.prices) - buyers


def _digits(starts: Indices, prices: Array, masses: Array) -> int:
    """Returns about how long an exact revenue can get.

    Counting stops once it is past every limit.
    """
    digits, price_scale = 0.0, 1
    for start, stop in pairwise(starts):
        mass_scale = 1
        for price, mass in zip(prices[start:stop], masses[start:stop], strict=True):
            mass_scale = lcm(mass_scale, mass.denominator)
            price_scale = lcm(price_scale, price.denominator)
            if max(mass_scale.bit_length(), price_scale.bit_length()) > 4 * EXACT_DIGITS:
                return UNCOUNTED
        digits += math.log10(int(mass_scale))
    return math.ceil(digits + math.log10(int(price_scale))) or 1


def _at_most(
    limit: int, size: int, who: str, what: str, advice: str = "", is_part: bool = False
) -> None:
    """Raises TooLarge past the limit. `is_part` says that only a part has been read so far."""
    if size > limit:
        found = "far more"
        if size < UNCOUNTED:
            found = f"at least {size:,}" if is_part else f"{size:,}"
        raise TooLarge(f"{who} takes at most {limit:,} {what}, and this is {found}{advice}")
