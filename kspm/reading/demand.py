"""Demand curves: at each price, the share who would buy."""

from collections.abc import Callable

import numpy as np

from kspm.arithmetic import Array, Indices, zero
from kspm.reading.table import Cells
from kspm.reading.weight_words import says_percent


def looks_like_demand(buyers: Indices, prices: Array, shares: Array) -> bool:
    """No buyer's shares rise with the price, and some fall."""
    order = _by_buyer_and_price(buyers, prices)
    same = np.diff(buyers[order]) == 0
    rises, steps = np.diff(shares[order])[same], np.diff(prices[order])[same]
    return bool((rises <= 0).all() and (rises < 0).any() and (steps > 0).all())


def could_be_chances(total: float, rows: int) -> bool:
    """Two shares fall as often as they rise, so only a sum above 1 would show them a curve."""
    return total <= 1 and rows <= 2


def as_shares(
    numbers: Array, column: Cells, place: Callable[[int], str], notes: list[str]
) -> Array:
    """Under a heading that says percent, a bare 70 is 70%."""
    is_bare = np.array(["%" not in cell and "％" not in cell for cell in column.cells], bool)
    if says_percent(column.heading) and (numbers[is_bare] > 1).any():
        numbers = np.where(is_bare, numbers / 100, numbers)
    elif says_percent(column.heading) and is_bare.any():
        notes.append(f"{column.label!r} has nothing above 1, so 1 was read as 100%")
    if (numbers > 1).any():
        index = int((numbers > 1).argmax())
        raise ValueError(
            f"{place(index)}: {column.label} {column.cells[index].strip()[:40]!r} is above 100%; "
            "--accepts takes shares such as 0.7 or 70%"
        )
    return numbers


def as_distribution(
    buyers: Indices,
    prices: Array,
    shares: Array,
    blame: Callable[[int], str],
    place: Callable[[int], str],
) -> tuple[Indices, Array, Array]:
    """Buyers, values and chances. Whoever refuses the lowest price is taken to be worth 0."""
    order = _by_buyer_and_price(buyers, prices)
    buyers, prices, shares = buyers[order], prices[order], shares[order]
    has_next = np.diff(buyers, append=-1) == 0
    masses = shares - np.where(has_next, np.roll(shares, -1), zero(shares))
    is_repeat = has_next & (np.roll(prices, -1) == prices)
    wrong = (masses < 0) | (is_repeat & (masses != 0))
    if wrong.any():
        at = int(wrong.argmax())
        fault = (
            "has another share at the same price"
            if is_repeat[at]
            else ("accepts this price more often than a lower one")
        )
        raise ValueError(
            f"{blame(order[at + 1])} {fault} ({place(order[at])}); "
            "with --accepts, each price has one share, which may not rise with the price"
        )
    firsts = np.flatnonzero(np.diff(buyers, prepend=-1))
    return (
        np.append(buyers, buyers[firsts]),
        np.append(prices, prices[firsts] * 0),
        np.append(masses, 1 - shares[firsts]),
    )


def _by_buyer_and_price(buyers: Indices, prices: Array) -> Indices:
    order = np.argsort(prices, kind="stable")
    return order[np.argsort(buyers[order], kind="stable")]
