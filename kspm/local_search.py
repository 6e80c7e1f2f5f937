"""Better prices than the theorem's, by changing one buyer's price at a time.

With the other offers fixed, a sale to one buyer costs the later offers some amount τ, averaged
over the number of units sold before. That buyer's best price maximises (v - τ)·q(v).
Once that gains nothing, neighbours in a small market may also trade places, with new prices.
"""

from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices, as_ratio, noise, zero
from kspm.effort import limits
from kspm.effort.progress import stage, track
from kspm.fit.interval import with_range
from kspm.inputs.offers import checked_offers
from kspm.inputs.validation import checked_units
from kspm.lp import find_optimum, value_of
from kspm.market import Market, menu_of
from kspm.menu import Menu, entries_at, no_offers
from kspm.results import SPM, buyers_of
from kspm.rounding import FLOAT_ACCURACY, highest_first, mechanism

MOST_BUYERS_FOR_SWAPS = 30  # swaps triple a sweep's cost, and gain next to nothing in a crowd


def improve(market: Market, units: int, spm: SPM | Iterable[tuple[int, Any]]) -> SPM:
    """Returns a mechanism that earns at least what `spm` does, and that no single new price
    improves."""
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
        order, may_swap = buyers[np.argsort(-prices, kind="stable")], False
        for sweep in count(1):
            order = np.concatenate([order, np.delete(np.arange(len(market)), order)])
            if units >= len(market):
                choice = optimum.entries  # with a unit for everyone, nothing beats the LP's prices
            else:
                _sweep(menu, units, choice, order, may_swap, f"improving prices, sweep {sweep}")
            found = highest_first(menu, units, choice, order, bound)
            if found.revenue > best.revenue * (1 + negligible):
                best = found
            elif may_swap or len(market) > MOST_BUYERS_FOR_SWAPS:
                break
            else:
                may_swap = True
            order = buyers_of(found)
    return with_range(market, units, best)


def _sweep(
    menu: Menu, units: int, choice: Indices, order: Indices, may_swap: bool, label: str
) -> None:
    """Updates `choice` and `order` wherever that gains, from the last buyer to the first."""
    # Pr[j are sold before each place], times a factor for each place, which cancels.
    sold = np.zeros((len(order), units), menu.tails.dtype)
    sold[0, 0] = 1
    for place, chance in enumerate(menu.tails[choice[order[:-1]]]):
        sold[place + 1] = _after_offer(sold[place], chance)
    # What the offers from the next place on, and from the one after, earn once j are sold.
    ahead = further = np.full(units + 1, zero(menu.tails))
    for place in track(label, range(len(order))[::-1]):
        buyer, before = order[place], sold[place]
        choice[buyer], earned = _best_offer(menu, buyer, before, ahead)
        if may_swap and place + 1 < len(order):
            rival = order[place + 1]
            between = _after_offer(before, menu.tails[choice[rival]])
            second, behind = _best_offer(menu, buyer, between, further)
            first, swapped = _best_offer(menu, rival, before, behind)
            if before @ swapped[:-1] > before @ earned[:-1] * (1 + noise(before)):
                order[place : place + 2] = rival, buyer
                choice[rival], choice[buyer], earned, ahead = first, second, swapped, behind
        ahead, further = earned, ahead


def _after_offer(sold: Array, chance: Any) -> Array:
    """Returns the chances of each number of sales after one more offer. Exact ones are scaled to
    integers, since reducing a long fraction is slow."""
    accepted, out_of = as_ratio(chance)
    after: Array = sold * (out_of - accepted)
    after[1:] += sold[:-1] * accepted
    return after


def _best_offer(menu: Menu, buyer: int, before: Array, ahead: Array) -> tuple[int, Array]:
    """Returns the buyer's best entry, and `ahead` with that offer in front."""
    costs = ahead[:-1] - ahead[1:]
    reach = before.sum()
    # A buyer who is never reached is priced for the last unit; sorting may then move it up.
    tau = before @ costs / reach if reach else costs[-1]
    own = slice(menu.starts[buyer], menu.starts[buyer + 1])
    tie = noise(ahead)  # as in the LP, a tie goes to the higher price, whatever the rounding
    gains = (menu.prices[own] - (tau + tie * ahead[0])) * menu.tails[own]
    entry = own.stop - 1 - (gains >= gains.max() * (1 - tie))[::-1].argmax()
    earned = ahead.copy()
    earned[:-1] += menu.tails[entry] * (menu.prices[entry] - costs)
    return entry, earned
