"""The LP that bounds every auction, solved through its Lagrangian.

    L(τ) = Kτ + Σ_i max(0, max_v (v - τ)·q(i,v))

is convex, and each choice of one price per buyer is a line below it. We keep one choice that
sells more than K (`cheap`) and one that does not (`dear`), and look at L where their lines cross.
If L lies on the lines there, that τ is optimal. If not, the best choice at τ replaces one of them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices, as_python, as_ratio, noise, total, zero
from kspm.inputs.validation import checked_units
from kspm.market import Market, menu_of
from kspm.menu import Menu, entry_columns, every_nth_buyer, lowest_prices, no_offers
from kspm.results import LPSolution, Rows, WeightedOffer

FEWEST_BUYERS_TO_SAMPLE = 4000  # with fewer, solving a sample costs more than it saves
SAMPLE_MARGIN = 3  # standard deviations of the sample's sales


@dataclass(frozen=True)
class Optimum:
    """An entry for each buyer; `mixer`, if any, takes the `cheaper` entry with this `weight`."""

    tau: Any
    entries: Indices
    mixer: int | None = None
    cheaper: int = 0
    weight: Any = 0


def solve_lp(market: Market, units: int) -> LPSolution:
    """Returns the LP's value, its multiplier, and an optimum in which at most one buyer mixes."""
    menu = menu_of(market)
    optimum = find_optimum(menu, checked_units(units))
    value, tau = as_python(value_of(menu, optimum)), as_python(optimum.tau)
    return LPSolution(value, tau, _offers(menu, optimum))


def find_optimum(menu: Menu, units: int) -> Optimum:
    """Returns an optimum of the LP in which at most one buyer mixes."""
    cheap, dear = lowest_prices(menu), no_offers(menu)
    room = stock = min(units, len(dear))  # `room` is what `dear` leaves unsold
    tolerance = stock * noise(menu.tails)
    # Lower τ until the best choice sells more than K. If even τ = 0 does not, that is optimal.
    for tau in [*_estimates_of_tau(menu, stock), zero(menu.prices)]:
        best = best_entries(menu, cheap, dear, tau)
        sales = total(menu.tails.take(best))
        if sales > stock + tolerance:
            cheap = best
            break
        if tau == 0:
            return Optimum(tau, best)
        dear, room = best, stock - sales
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
    """Returns each buyer's entry in first..last that maximises (v - τ)·q; ties go to the higher
    price."""
    tie = noise(menu.prices)
    numerator, denominator = as_ratio(tau * (1 + tie))
    chosen = np.empty_like(first)
    for buyers, entries in entry_columns(first, last):
        gains = menu.prices.take(entries) * denominator
        gains -= numerator
        gains *= menu.tails.take(entries)
        most = gains.max(axis=0)
        is_best = gains >= most - tie * abs(most)
        chosen[buyers] = (entries * is_best).max(axis=0)
    return chosen


def _estimates_of_tau(menu: Menu, units: int) -> Iterator[Any]:
    """Yields a τ that is likely above the optimal one, and then one that is likely below it.

    They are optimal for a sample of the buyers. A poor estimate only costs time.
    """
    buyers = len(menu.starts) - 1
    step = round(buyers ** (1 / 3))
    if buyers < FEWEST_BUYERS_TO_SAMPLE or step < 2:
        return
    sample, share = every_nth_buyer(menu, step), units / step
    margin = SAMPLE_MARGIN * math.sqrt(share)
    for stock in math.floor(share - margin), math.ceil(share + margin):
        if stock > 0:
            yield find_optimum(sample, stock).tau


def value_of(menu: Menu, optimum: Optimum) -> Any:
    """Returns the LP's objective at this optimum."""
    earnings = _earnings(menu, optimum.entries)
    if optimum.mixer is not None:
        gain = _earnings(menu, optimum.cheaper) - earnings[optimum.mixer]
        earnings[optimum.mixer] += optimum.weight * gain
    return total(earnings)


def _offers(menu: Menu, optimum: Optimum) -> Rows[WeightedOffer]:
    entries, buyers = optimum.entries, np.arange(len(optimum.entries))
    weights = np.full(len(entries), zero(menu.tails) + 1)
    if optimum.mixer is not None:
        weights[optimum.mixer] -= optimum.weight
        entries = np.insert(entries, optimum.mixer, optimum.cheaper)
        weights = np.insert(weights, optimum.mixer, optimum.weight)
        buyers = np.insert(buyers, optimum.mixer, optimum.mixer)
    offered = np.flatnonzero(menu.tails[entries] > 0)
    return Rows(WeightedOffer, buyers[offered], menu.prices[entries[offered]], weights[offered])


def _earnings(menu: Menu, entries: Indices | int) -> Array:
    earnings: Array = menu.prices.take(entries) * menu.tails.take(entries)
    return earnings
