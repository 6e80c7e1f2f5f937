"""The LP that bounds every auction, solved through its Lagrangian.

    L(τ) = Kτ + Σ_i max(0, max_v (v - τ)·q(i,v))

is convex, and each choice of one price per buyer is a line below it. We keep one choice that
sells more than K (`cheap`) and one that does not (`dear`), and look at L where their lines cross.
If L lies on the lines there, that τ is optimal. If not, the best choice at τ replaces one of them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices, as_ratio, noise, total, zero
from kspm.inputs.validation import checked_units
from kspm.market import Market, menu_of
from kspm.menu import Menu, lowest_prices, no_offers, owners, spans
from kspm.results import LPSolution, Rows, WeightedOffer

BUYERS_PER_BATCH = 1 << 12


@dataclass(frozen=True)
class Optimum:
    """An entry for each buyer; `mixer`, if any, takes the `cheaper` entry with this `weight`."""

    tau: Any
    entries: Indices
    mixer: int | None = None
    cheaper: int = 0
    weight: Any = 0


def solve_lp(market: Market, units: int) -> LPSolution:
    """The LP's value, its multiplier, and an optimum in which at most one buyer mixes."""
    menu = menu_of(market)
    optimum = find_optimum(menu, checked_units(units))
    return LPSolution(value_of(menu, optimum), optimum.tau, _offers(menu, optimum))


def find_optimum(menu: Menu, units: int) -> Optimum:
    tau = zero(menu.prices)
    dear = no_offers(menu)
    cheap = best_entries(menu, lowest_prices(menu), dear, tau)
    room = min(units, len(dear))  # what `dear` leaves unsold
    tolerance = room * noise(menu.tails)
    if total(menu.tails[cheap]) <= room + tolerance:
        return Optimum(tau, cheap)
    undecided = np.arange(len(dear))
    while True:
        # The two choices bracket τ*, so a buyer on whom they agree has settled.
        undecided = undecided[cheap[undecided] != dear[undecided]]
        low, high = cheap[undecided], dear[undecided]
        extra_sales = menu.tails[low] - menu.tails[high]
        tau = total(_earnings(menu, low) - _earnings(menu, high)) / total(extra_sales)
        best = best_entries(menu, low, high, tau)
        if (best == high).all() or (best == low).all():
            break
        sales = total(menu.tails[best] - menu.tails[high])
        if sales > room + tolerance:
            cheap[undecided] = best
        else:
            dear[undecided] = best
            room -= sales
    # Every undecided buyer is indifferent at τ. Lower their prices in turn until K are sold.
    lowered = int(np.searchsorted(np.cumsum(extra_sales[:-1]), room, side="right"))
    dear[undecided[:lowered]] = low[:lowered]
    room -= total(extra_sales[:lowered])
    mixer = int(undecided[lowered])
    if room <= tolerance:
        return Optimum(tau, dear)
    if room >= extra_sales[lowered] - tolerance:  # only rounding gets here
        dear[mixer] = low[lowered]
        return Optimum(tau, dear)
    return Optimum(tau, dear, mixer, low[lowered], room / extra_sales[lowered])


def best_entries(menu: Menu, first: Indices, last: Indices, tau: Any) -> Indices:
    """Each buyer's entry in first..last that maximises (v - τ)·q; ties go to the higher price."""
    tie = noise(menu.prices)
    numerator, denominator = as_ratio(tau * (1 + tie))
    chosen = np.empty_like(first)
    for start in range(0, len(first), BUYERS_PER_BATCH):
        batch = slice(start, start + BUYERS_PER_BATCH)
        entries, offsets, sizes = spans(first[batch], last[batch])
        gains = (menu.prices.take(entries) * denominator - numerator) * menu.tails.take(entries)
        most = np.maximum.reduceat(gains, offsets)
        is_best = gains >= np.repeat(most - tie * abs(most), sizes)
        chosen[batch] = np.maximum.reduceat(entries * is_best, offsets)
    return chosen


def value_of(menu: Menu, optimum: Optimum) -> Any:
    earnings = _earnings(menu, optimum.entries)
    if optimum.mixer is not None:
        gain = _earnings(menu, optimum.cheaper) - earnings[optimum.mixer]
        earnings[optimum.mixer] += optimum.weight * gain
    return total(earnings)


def _offers(menu: Menu, optimum: Optimum) -> Rows[WeightedOffer]:
    entries = optimum.entries
    weights = np.full(len(entries), zero(menu.tails) + 1)
    if optimum.mixer is not None:
        weights[optimum.mixer] -= optimum.weight
        entries = np.insert(entries, optimum.mixer, optimum.cheaper)
        weights = np.insert(weights, optimum.mixer, optimum.weight)
    offered = menu.tails[entries] > 0
    entries = entries[offered]
    return Rows(WeightedOffer, owners(menu, entries), menu.prices[entries], weights[offered])


def _earnings(menu: Menu, entries: Indices | int) -> Array:
    earnings: Array = menu.prices[entries] * menu.tails[entries]
    return earnings
