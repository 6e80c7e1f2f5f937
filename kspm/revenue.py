"""The expected revenue of a sequence of offers.

A block of offers is two polynomials, cut at K terms. Term j of `sold` is the chance of exactly j
sales; term j of `earned` is the expected price of sale number j + 1. One block after another is

    sold = sold₁·sold₂        earned = earned₁ + sold₁·earned₂

so merging neighbours pairwise leaves one block, whose `earned` sums to the revenue. In floats,
offers that are almost never reached need more care; see `_float_revenue`.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from kspm.arithmetic import (
    Array,
    Indices,
    Number,
    add,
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
OFFERS_PER_LEAF = 64


def expected_revenue(market: Market, units: int, offers: Iterable[tuple[int, Any]]) -> Number:
    """What these (buyer, price) offers earn on average, made in order while units last."""
    units = checked_units(units)
    market, buyers, prices = checked_offers(market, offers)
    menu = menu_of(market)
    revenue: Number = revenue_of(menu, units, entries_at(menu, buyers, prices), prices)
    return revenue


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
    sold = np.column_stack([refuses, accepts])
    if is_exact(prices):
        return total(_merge(sold, earnings, units, multiply))
    return _float_revenue(sold, earnings, units)


def _float_revenue(sold: Array, earnings: Array, units: int) -> Any:
    """Chernoff's bounds, from the mean sales before each offer, say where the stock may run out."""
    before = np.cumsum(sold[:, 1]) - sold[:, 1]
    least = total(earnings[before <= units - 1]) / 2  # a count's median is within 1 of its mean
    late = np.searchsorted(before, units, side="right")
    most = earnings[late:] * np.exp(-((before[late:] - units) ** 2) / (2 * before[late:]))
    end = late + np.count_nonzero(np.cumsum(most[::-1]) > NEGLIGIBLE * least)
    sold, earnings = sold[:end], earnings[:end]
    unlimited = total(earnings)
    if unlimited == 0:
        return unlimited
    share = total(_merge(sold, earnings / unlimited, units, multiply))
    if share >= SMALLEST_SHARE_FOR_FFT:
        return share * unlimited
    # An FFT's error is relative to `unlimited`, and would swamp a rarely reached huge price. Direct
    # products are slow, but the offers before `start` are all but sure to find a unit.
    start = np.searchsorted(before, units - math.sqrt(-2 * units * math.log(NEGLIGIBLE)))
    fewest, masses = _sales(sold[:start], units, NEGLIGIBLE * least / unlimited / units / end)
    earned = _merge(sold[start:], earnings[start:], units - fewest, _multiply_and_trim)
    left = np.minimum(units - fewest - np.arange(len(masses)), len(earned))
    return total(earnings[:start]) + total(masses * np.cumsum(earned)[left - 1])


def _merge(
    sold: Array, earnings: Array, units: int, times: Callable[[Array, Array, int], Array]
) -> Array:
    """`earned`, for all these offers."""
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


def _sales(sold: Array, units: int, floor: float) -> tuple[int, Array]:
    """The chances of `fewest` sales and more, short of `units`, where they are above `floor`."""
    sold = _with_an_empty_block(sold)
    while len(sold) > 1 and sold.shape[1] <= OFFERS_PER_LEAF:
        sold = _with_an_empty_block(sold) if len(sold) % 2 else sold
        sold = multiply_directly(sold[::2], sold[1::2], 2 * sold.shape[1])

    def merged(blocks: Array) -> tuple[int, Array]:
        if len(blocks) == 1:
            fewest, masses = 0, blocks[0]
        else:
            (a, first), (b, second) = map(merged, np.array_split(blocks, 2))
            fewest, masses = a + b, np.convolve(first, second)
        likely = np.flatnonzero(masses[: units - fewest] > floor)
        return fewest + int(likely[0]), masses[likely[0] : likely[-1] + 1]

    return merged(sold)


def _with_an_empty_block(sold: Array) -> Array:
    return np.vstack([sold, np.eye(1, sold.shape[1], dtype=sold.dtype)])


def _multiply_and_trim(left: Array, right: Array, terms: int) -> Array:
    """Far more sales than the mean have a chance that underflows to 0."""
    product = multiply_directly(left, right, terms)
    return product[:, : np.flatnonzero(product.any(axis=0)).max(initial=0) + 1]
