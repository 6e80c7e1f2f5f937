"""A distribution's own chance of a sale, at prices between those of its grid."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.law import Law
from kspm.menu import Menu, entries_at, lowest_prices


class TrueTail:
    """A Law holds closures, which cannot be pickled. So a copy finds its own, when it is asked."""

    def __init__(self, find: Callable[[], Law], median: float, law: Law | None = None) -> None:
        self.find, self.median, self.law = find, median, law

    def __reduce__(self) -> tuple[Any, ...]:
        return TrueTail, (self.find, self.median)

    def __deepcopy__(self, memo: Any) -> "TrueTail":
        return self

    def at(self, prices: Array) -> Array:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            law = self.law = self.law or self.find()
            assert law.tail
            if abs(law.middle - self.median) > 0:  # SciPy's Normal comes back as the standard one
                raise ValueError("pickling has changed a distribution; build the market again")
            points = prices - law.shift
            if law.step:  # the first point that pays the price, whatever the subtraction rounded
                points = np.round(points)
                points += points + law.shift < prices
            tails: Array = np.zeros(len(prices))
            if (is_within := points <= law.high).any():
                tails[is_within] = np.nan_to_num(law.tail(points[is_within]))
            return tails


def with_prices(
    menu: Menu, true_tails: Sequence[TrueTail | None], buyers: Indices, prices: Array
) -> Menu:
    """The menu, with an entry for each of these offers that falls between two of its prices."""
    order = np.argsort(buyers)
    buyers, prices = buyers[order], prices[order]
    above = entries_at(menu, buyers, prices)
    tails = menu.tails[above]
    offers_by_tail: dict[TrueTail | None, list[int]] = {}
    is_between = (menu.prices[above] != prices) & (above > lowest_prices(menu)[buyers])
    for offer in np.flatnonzero(is_between).tolist():
        offers_by_tail.setdefault(true_tails[buyers[offer]], []).append(offer)
    for tail, offers in offers_by_tail.items():
        if tail is not None:
            tails[offers] = tail.at(prices[offers])
    tails = np.minimum(tails, menu.tails[above - 1])
    if not (is_new := tails > menu.tails[above]).any():
        return menu

    above, tails = above[is_new], tails[is_new]
    masses, moved = menu.masses.copy(), tails - menu.tails[above]
    masses[above - 1] = np.maximum(masses[above - 1] - moved, 0)
    return Menu(
        menu.starts + np.searchsorted(above, menu.starts),
        np.insert(menu.prices, above, prices[is_new]),
        np.insert(masses, above, moved),
        np.insert(menu.tails, above, tails),
    )
