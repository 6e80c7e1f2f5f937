"""Demand curves: at each price, the share who would buy."""

import numpy as np

from kspm.arithmetic import Array, Indices, zero
from kspm.reading.columns.records import Records
from kspm.reading.columns.vocabulary import PERCENT, Heading


def as_masses(records: Records) -> tuple[Indices, Array, Array]:
    """Buyers, values and chances. Whoever refuses the lowest price is taken to be worth 0."""
    buyers, prices = records.buyers.of_row, records.numbers[0]
    order = np.argsort(prices, kind="stable")
    order = order[np.argsort(buyers[order], kind="stable")]
    buyers, prices, shares = buyers[order], prices[order], _shares(records)[order]
    has_next = np.diff(buyers, append=-1) == 0
    masses = shares - np.where(has_next, np.roll(shares, -1), zero(shares))
    is_repeat = has_next & (np.roll(prices, -1) == prices)
    if (wrong := (masses < 0) | (is_repeat & (masses != 0))).any():
        at = int(wrong.argmax())
        rise = "accepts this price more often than a lower one"
        fault = "has another share at the same price" if is_repeat[at] else rise
        raise ValueError(
            f"{records.blame(order[at + 1])} {fault} ({records.table.place(order[at])}); "
            "with --accepts, each price has one share, which may not rise with the price"
        )
    firsts = np.flatnonzero(np.diff(buyers, prepend=-1))
    buyers, prices = np.append(buyers, buyers[firsts]), np.append(prices, prices[firsts] * 0)
    return buyers, prices, np.append(masses, 1 - shares[firsts])


def _shares(records: Records) -> Array:
    """Under a heading that says percent, a bare 70 is 70%."""
    texts, numbers, column = records.texts[1], records.numbers[1], records.choice.column
    is_bare = ~texts.are_percentages()
    if column and Heading(column.heading).mentions(PERCENT) and (numbers[is_bare] > 1).any():
        numbers = np.where(is_bare, numbers / 100, numbers)
    if (numbers > 1).any():
        cause = "is above 100%; --accepts takes shares such as 0.7 or 70%"
        raise texts.fault(int((numbers > 1).argmax()), cause)
    return numbers
