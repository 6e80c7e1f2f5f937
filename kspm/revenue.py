"""The expected revenue of a sequence of offers.

A block of offers is two polynomials, cut at K terms. Term j of `sold` is the chance of exactly j
sales; term j of `earned` is the expected price of sale number j + 1. One block after another is

    sold = sold₁·sold₂        earned = earned₁ + sold₁·earned₂

so merging neighbours pairwise leaves one block, whose `earned` sums to the revenue. Floats
multiply by FFT. Exact numbers cannot, so with many units they take the defining recursion instead.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, cast

import numpy as np
from gmpy2 import lcm, mpq

from kspm.arithmetic import (
    FFT_NOISE,
    Array,
    Indices,
    Number,
    add,
    as_python,
    is_exact,
    multiply,
    multiply_directly,
    total,
)
from kspm.effort.progress import track
from kspm.inputs.offers import checked_offers
from kspm.inputs.validation import checked_units
from kspm.market import Market, menu_of
from kspm.menu import Menu, entries_at, refusal_chances

SMALLEST_SHARE_FOR_FFT = 1e-4
NEGLIGIBLE = 1e-13  # as a part of the revenue
WIDEST_UNTRIMMED = 64  # terms; trimming a shorter polynomial costs more than it saves
MOST_UNITS_TO_MERGE_EXACTLY = 4  # a merge takes K² products of long fractions

Product = Callable[[Array, Array, int], Array]


def expected_revenue(market: Market, units: int, offers: Iterable[tuple[int, Any]]) -> Number:
    """Returns what these (buyer, price) offers earn on average, made in order while units last."""
    units = checked_units(units)
    market, buyers, prices = checked_offers(market, offers)
    menu = menu_of(market)
    revenue = revenue_of(menu, units, entries_at(menu, buyers, prices), prices)
    return cast(Number, as_python(revenue))


def revenue_of(menu: Menu, units: int, entries: Indices, prices: Array) -> Any:
    """Returns the revenue of offers at these prices, which sell as these entries do."""
    accepts = menu.tails.take(entries)
    if units >= len(entries):
        return total(prices * accepts)
    return revenue_from_chances(units, prices, accepts, refusal_chances(menu, entries))


def revenue_from_chances(units: int, prices: Array, accepts: Array, refuses: Array) -> Any:
    """Returns the revenue of offers that are accepted and refused with these chances."""
    earnings = prices * accepts
    if units >= len(prices) or not earnings.any():
        return total(earnings)
    sold = np.array([refuses, accepts]).T
    if is_exact(prices) and units <= MOST_UNITS_TO_MERGE_EXACTLY:
        return total(_merge(sold, earnings, units, multiply_directly))
    if is_exact(prices):
        return _exact_revenue(prices, accepts, units)
    return _float_revenue(sold, earnings, units)


def _exact_revenue(prices: Array, accepts: Array, units: int) -> Any:
    """Returns the revenue by R(k) ← (1 - q)·R(k) + q·(price + R(k - 1)), with k units left.

    R is held as integers over one denominator, since reducing a long fraction is slow.
    """
    denominator = lcm(*{price.denominator for price in prices})
    ahead = np.zeros(units + 1, object)
    for place in track("computing revenue", range(len(prices))[::-1]):
        price = prices[place].numerator * (denominator // prices[place].denominator)
        accepted, out_of = accepts[place].as_integer_ratio()
        k = max(1, units - place)  # at least so many units are left at this place
        ahead[k:] = (out_of - accepted) * ahead[k:] + accepted * (price + ahead[k - 1 : -1])
        denominator *= out_of
    return mpq(ahead[units], denominator)


def _float_revenue(sold: Array, earnings: Array, units: int) -> Any:
    """Returns the revenue, with most of the work spent where the stock may run out.

    Chernoff's bounds, from the mean sales before each offer, say where that is. The offers before
    `start` are all but sure to find a unit, and those from `end` on earn next to nothing.
    """
    before = np.cumsum(sold[:, 1]) - sold[:, 1]
    least = total(earnings[before <= units - 1]) / 2  # a count's median is within 1 of its mean
    late = np.searchsorted(before, units, side="right")
    most = earnings[late:] * np.exp(-((before[late:] - units) ** 2) / (2 * before[late:]))
    end = late + np.count_nonzero(np.cumsum(most[::-1]) > NEGLIGIBLE * least)
    sold, earnings = sold[:end], earnings[:end]
    unlimited = total(earnings)
    if unlimited == 0:
        return unlimited
    surely_sold = units - math.sqrt(-2 * units * math.log(NEGLIGIBLE))
    start = min(np.searchsorted(before, surely_sold), end - 1)

    def revenue_by(times: Product, floor: float, scale: float) -> Any:
        fewest, chances = _sales(sold[:start], floor, times)
        chances = chances[: units - fewest]
        earned = _merge(sold[start:], earnings[start:] / scale, units - fewest, times)
        left = np.minimum(units - fewest - np.arange(len(chances)), len(earned))
        return total(earnings[:start]) + total(chances * np.cumsum(earned)[left - 1]) * scale

    revenue = revenue_by(multiply, FFT_NOISE, unlimited)
    if revenue / unlimited >= SMALLEST_SHARE_FOR_FFT:
        return revenue
    # An FFT's error is relative to `unlimited`, and would swamp a rarely reached huge price.
    return revenue_by(_multiply_and_trim, NEGLIGIBLE * least / unlimited / units / end, 1.0)


def _merge(sold: Array, earnings: Array, units: int, times: Product) -> Array:
    """Returns the expected price of the first sale, the second and so on, from these offers."""
    sold, earned = sold[:, :units], earnings[:, None]
    for _ in track("computing revenue", range((len(sold) - 1).bit_length())):
        if len(sold) % 2:  # pair the last block with an empty one
            sold, earned = (
                _with_an_empty_block(sold),
                np.vstack([earned, np.zeros_like(earned[:1])]),
            )
        earned = add(earned[::2], times(sold[::2], earned[1::2], units))
        if len(earned) > 1:
            sold = times(sold[::2], sold[1::2], units)
    whole: Array = earned[0]
    return whole


def _sales(sold: Array, floor: float, times: Product) -> tuple[int, Array]:
    """Returns the fewest sales whose chance is above `floor`, and the chances from there on."""
    fewest, sold = 0, _with_an_empty_block(sold)
    while len(sold) > 1:
        sold = _with_an_empty_block(sold) if len(sold) % 2 else sold
        half = len(sold) // 2
        sold = times(sold[:half], sold[half:], 2 * sold.shape[1])
        if sold.shape[1] > WIDEST_UNTRIMMED:
            dropped, sold = _likely_terms(sold, floor)
            fewest += dropped
    return fewest, sold[0]


def _likely_terms(sold: Array, floor: float) -> tuple[int, Array]:
    """Returns how many leading terms go, and a window of each row with its terms above `floor`."""
    is_likely = sold > floor
    first, stop = is_likely.argmax(axis=1), sold.shape[1] - is_likely[:, ::-1].argmax(axis=1)
    width = (stop - first).max()
    first = np.minimum(first, sold.shape[1] - width)
    return int(first.sum()), np.take_along_axis(sold, first[:, None] + np.arange(width), axis=1)


def _with_an_empty_block(sold: Array) -> Array:
    return np.vstack([sold, np.eye(1, sold.shape[1], dtype=sold.dtype)])


def _multiply_and_trim(left: Array, right: Array, terms: int) -> Array:
    """Returns the direct product, without the last terms if their chances underflow to 0."""
    product = multiply_directly(left, right, terms)
    return product[:, : np.flatnonzero(product.any(axis=0)).max(initial=0) + 1]
