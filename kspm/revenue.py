"""The expected revenue of a sequence of offers.

A block of offers is two polynomials, cut at K terms. Term j of `sold` is the chance of exactly j
sales; term j of `earned` is the expected price of sale number j + 1. One block after another is

    sold = sold₁·sold₂        earned = earned₁ + sold₁·earned₂

so merging neighbours pairwise leaves one block, whose `earned` sums to the revenue.
"""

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


def expected_revenue(market: Market, units: int, offers: Iterable[tuple[int, Any]]) -> Number:
    """What these (buyer, price) offers earn on average, made in order while units last."""
    units = checked_units(units)
    market, buyers, prices = checked_offers(market, offers)
    menu = menu_of(market)
    revenue: Number = revenue_of(menu, units, entries_at(menu, buyers, prices), prices)
    return revenue


def revenue_of(menu: Menu, units: int, entries: Indices, prices: Array) -> Any:
    accepts = menu.tails[entries]
    earnings = prices * accepts
    unlimited = total(earnings)
    if units >= len(entries) or unlimited == 0:
        return unlimited
    sold = np.column_stack([refusal_chances(menu, entries), accepts])[:, :units]
    earned = earnings[:, None]
    if is_exact(prices):
        return _merge(sold, earned, units, multiply)
    share = _merge(sold, earned / unlimited, units, multiply)
    if share < SMALLEST_SHARE_FOR_FFT:
        # An FFT's error is relative to `unlimited`, and would swamp a rarely reached huge price.
        return _merge(sold, earned, units, multiply_directly)
    return share * unlimited


def _merge(
    sold: Array, earned: Array, units: int, times: Callable[[Array, Array, int], Array]
) -> Any:
    for _ in track("computing revenue", range((len(sold) - 1).bit_length())):
        if len(sold) % 2:  # pair the last block with an empty one
            sold = np.vstack([sold, np.eye(1, sold.shape[1], dtype=sold.dtype)])
            earned = np.vstack([earned, np.zeros_like(earned[:1])])
        earned = add(earned[::2], times(sold[::2], earned[1::2], units))
        if len(earned) > 1:
            sold = times(sold[::2], sold[1::2], units)
    return total(earned)
