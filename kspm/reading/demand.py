"""Demand curves: at each price, the share who would buy."""

import numpy as np

from kspm.arithmetic import Array, Indices, zero
from kspm.inputs.validation import Blame
from kspm.reading.numerals import Column
from kspm.reading.table import Cells
from kspm.reading.weight_words import says_percent


def is_demand(buyers: Indices, prices: Array, shares: Array) -> bool:
    """No buyer's shares rise with the price, and some fall."""
    order = _by_buyer_and_price(buyers, prices)
    same = np.diff(buyers[order]) == 0
    rises, steps = np.diff(shares[order])[same], np.diff(prices[order])[same]
    return bool((rises <= 0).all() and (rises < 0).any() and (steps > 0).all())


def as_shares(numbers: Array, column: Cells, place: Blame, notes: list[str]) -> Array:
    """Under a heading that says percent, a bare 70 is 70%."""
    is_bare = np.array(["%" not in cell and "％" not in cell for cell in column.cells], bool)
    if says_percent(column.heading) and (numbers[is_bare] > 1).any():
        numbers = np.where(is_bare, numbers / 100, numbers)
    elif says_percent(column.heading) and is_bare.any():
        notes.append(f"{column.label!r} has nothing above 1, so 1 was read as 100%")
    if (numbers > 1).any():
        cause = "is above 100%; --accepts takes shares such as 0.7 or 70%"
        raise Column(column.label, column.cells, place).fault(int((numbers > 1).argmax()), cause)
    return numbers


def as_masses(
    buyers: Indices, prices: Array, shares: Array, blame: Blame, place: Blame
) -> tuple[Indices, Array, Array]:
    """Buyers, values and chances. Whoever refuses the lowest price is taken to be worth 0."""
    order = _by_buyer_and_price(buyers, prices)
    buyers, prices, shares = buyers[order], prices[order], shares[order]
    has_next = np.diff(buyers, append=-1) == 0
    masses = shares - np.where(has_next, np.roll(shares, -1), zero(shares))
    is_repeat = has_next & (np.roll(prices, -1) == prices)
    if (wrong := (masses < 0) | (is_repeat & (masses != 0))).any():
        at = int(wrong.argmax())
        rise = "accepts this price more often than a lower one"
        fault = "has another share at the same price" if is_repeat[at] else rise
        raise ValueError(
            f"{blame(order[at + 1])} {fault} ({place(order[at])}); "
            "with --accepts, each price has one share, which may not rise with the price"
        )
    firsts = np.flatnonzero(np.diff(buyers, prepend=-1))
    buyers, prices = np.append(buyers, buyers[firsts]), np.append(prices, prices[firsts] * 0)
    return buyers, prices, np.append(masses, 1 - shares[firsts])


def _by_buyer_and_price(buyers: Indices, prices: Array) -> Indices:
    order = np.argsort(prices, kind="stable")
    return order[np.argsort(buyers[order], kind="stable")]
