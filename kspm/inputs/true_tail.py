"""A distribution's own chance of a sale, at prices between those of its grid."""

import io
import pickle
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.law import Law
from kspm.menu import Menu, entries_at, lowest_prices


class TrueTail:
    """A Law that can be pickled, though it holds closures, and perhaps a class with no name."""

    def __init__(self, law: Law) -> None:
        self.law = law

    def __getstate__(self) -> bytes:
        import cloudpickle

        class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
            def reducer_override(self, thing: Any) -> Any:
                # Called with no arguments, as pickle calls it, Normal.__new__ gives another class.
                if hasattr(type(thing), "ccdf"):
                    return object.__new__, (type(thing),), vars(thing)
                return super().reducer_override(thing)

        Pickler(saved := io.BytesIO()).dump(self.law)
        return saved.getvalue()

    def __setstate__(self, saved: bytes) -> None:
        self.law = pickle.loads(saved)

    def __deepcopy__(self, memo: Any) -> "TrueTail":
        return self

    def at(self, prices: Array) -> Array:
        """Returns the chance of a sale at each price."""
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            law = self.law
            assert law.tail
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
    """Returns the menu, with an entry for each of these offers that falls between two of its
    prices."""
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
