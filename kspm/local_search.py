"""Better prices than the theorem's, by changing one buyer's price at a time.

With the other offers fixed, a sale to one buyer costs the later offers some amount τ, averaged
over the number of units sold before. That buyer's best price maximises (v - τ)·q(v).
"""

from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from kspm import limits
from kspm.arithmetic import Indices
from kspm.lp import find_optimum, value_of
from kspm.market import Market, menu_of
from kspm.menu import Menu, entries_at, no_offers
from kspm.offers import checked_offers
from kspm.progress import stage, track
from kspm.results import SPM, buyers_of
from kspm.rounding import FLOAT_ACCURACY, highest_first, mechanism
from kspm.validation import checked_units


def improve(market: Market, units: int, spm: SPM | Iterable[tuple[int, Any]]) -> SPM:
    """A mechanism that earns at least what `spm` does, and that no single new price improves."""
    units = checked_units(units)
    market, buyers, prices = checked_offers(market, spm.offers if isinstance(spm, SPM) else spm)
    menu = menu_of(market)
    limits.check_improve(menu, units)
    optimum = find_optimum(menu, units)
    bound = value_of(menu, optimum)
    choice = no_offers(menu)
    choice[buyers] = entries_at(menu, buyers, prices)
    negligible = 0 if market.exact else FLOAT_ACCURACY
    with stage("improving prices"):
        best = mechanism(menu, units, buyers, choice[buyers], prices, bound)
        order = buyers[np.argsort(-prices, kind="stable")]
        for sweep in count(1):
            order = np.concatenate([order, np.delete(np.arange(len(market)), order)])
            if units >= len(market):
                choice = optimum.entries  # with a unit for everyone, nothing beats the LP's prices
            else:
                _reprice(menu, units, choice, order, f"improving prices, sweep {sweep}")
            found = highest_first(menu, units, choice, order, bound)
            if found.revenue <= best.revenue * (1 + negligible):
                break
            best, order = found, buyers_of(found)
    return best


def _reprice(menu: Menu, units: int, choice: Indices, order: Indices, label: str) -> None:
    """Give each buyer its best entry in `choice`, from the last in `order` to the first."""
    sold = np.zeros((len(order), units), menu.tails.dtype)  # Pr[j are sold before each buyer]
    sold[0, 0] = 1
    for place, chance in enumerate(menu.tails[choice[order[:-1]]]):
        sold[place + 1] = sold[place] * (1 - chance)
        sold[place + 1, 1:] += sold[place, :-1] * chance
    ahead = np.zeros(units + 1, menu.tails.dtype)  # what the later offers earn once j are sold
    for place in track(label, range(len(order))[::-1]):
        buyer, before = order[place], sold[place]
        costs = ahead[:-1] - ahead[1:]
        reach = before.sum()
        # A buyer who is never reached is priced for the last unit; sorting may then move it up.
        tau = before @ costs / reach if reach else costs[-1]
        own = slice(menu.starts[buyer], menu.starts[buyer + 1])
        gains = (menu.prices[own] - tau) * menu.tails[own]
        choice[buyer] = entry = own.stop - 1 - gains[::-1].argmax()
        ahead[:-1] += menu.tails[entry] * (menu.prices[entry] - costs)
