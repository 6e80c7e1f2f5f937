"""Oracles for a `Table` of any size: the LP's bound, the optimal auction, the best new price."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from proofs_tests.oracles.revenue import FAINT, in_blocks
from proofs_tests.oracles.revenue_curve import concave_hull
from proofs_tests.oracles.tables import Array, Sequential, Table

STEPS_AT_ONCE = 128  # of Myerson's integrand; the work for each group grows with its cube
DEVIATIONS = 9  # by Bernstein's inequality, a count strays further with a chance below 1e-14


def lagrangian(table: Table, K: int, tau: Any) -> Any:
    """Returns L(τ) = Kτ + Σ_i max(0, max_v (v − τ)·q(i,v)), which no feasible point of the LP
    exceeds."""
    prices, tails = table.demand
    return min(K, len(table)) * tau + np.maximum(table.highest((prices - tau) * tails), 0).sum()


def auction_revenue(table: Table, K: int) -> Any:
    """Returns the optimal auction's revenue, by Myerson's formula.

    That is ∫ E[min(K, the buyers whose ironed virtual value exceeds t)] dt, over t > 0.
    As t falls past each level, some buyer's chance to exceed it steps up.
    """
    levels, buyers, chances = _ironed_steps(table)
    widths = levels - np.append(levels[1:], 0 * levels[:1])
    now, K = np.zeros(len(table), table.masses.dtype), min(K, len(table))
    area, taken = 0, 0
    ends = np.flatnonzero(widths > 0)  # the last step at each level
    for group in np.split(ends, np.flatnonzero(np.diff(ends // STEPS_AT_ONCE)) + 1):
        if len(group):
            first, stop = group[0] + 1, group[-1] + 1
            np.maximum.at(now, buyers[taken:first], chances[taken:first])
            winners = _winners(now, buyers[first:stop], chances[first:stop], K)
            area, taken = area + widths[group] @ winners[group - group[0]], first
    return area


def _winners(now: Array, buyers: Array, chances: Array, K: int) -> Array:
    """Returns E[min(K, count)] with the chances of `now`, and then after each of these steps."""
    movers, columns = np.unique(buyers, return_inverse=True)
    moving = np.tile(now[movers], (len(buyers) + 1, 1))
    moving[np.arange(len(buyers)) + 1, columns] = chances
    moving, fixed = np.maximum.accumulate(moving), np.delete(now, movers)
    fixed = fixed[fixed > 0]
    means: Array = fixed.sum() + moving.sum(axis=1)
    spread = DEVIATIONS * (math.sqrt(means[-1]) + DEVIATIONS)
    if len(fixed) + len(movers) <= K or (now.dtype != object and means[-1] + spread < K):
        return means
    if now.dtype != object and means[0] - spread > K:
        return np.full(len(means), float(K))

    # At a price of 1, revenue counts the winners. One more buyer adds the chance of a spare unit.
    sales = in_blocks(fixed, fixed, 1 - fixed, K, 0 if now.dtype == object else FAINT)
    gains = sales.below(K - np.arange(min(K, len(movers))))
    at_least = np.zeros((len(gains) + 1, len(moving)), now.dtype)  # so many of the movers count
    at_least[0] = 1
    for chance in moving.T:
        at_least[1:] = chance * at_least[:-1] + (1 - chance) * at_least[1:]
    found: Array = sales.revenue + gains @ at_least[1:]
    return found


def _ironed_steps(table: Table) -> tuple[Array, Array, Array]:
    """Returns each rising edge of a buyer's hull of (q, v·q): slope, buyer and last q, steepest
    first."""
    prices, tails = (column.tolist() for column in table.demand)
    steps = []
    for buyer, (start, stop) in enumerate(pairwise([*table.starts.tolist(), len(prices)])):
        hull = concave_hull(zip(prices[start:stop], tails[start:stop], strict=True))
        steps += [(edge.slope, buyer, edge.stop) for edge in hull if edge.slope > 0]
    slopes, buyers, chances = np.array(steps, table.values.dtype).reshape(-1, 3).T
    order = np.argsort(-slopes, kind="stable")
    return slopes[order], buyers[order].astype(int), chances[order]


def best_change(table: Table, K: int, offers: Sequential) -> tuple[float, int]:
    """Returns the most that one buyer's offer could gain by changing, and whose it is. In floats.

    An offer keeps its place, and a new one comes after all the others.
    """
    asked, yes, no = table.answers_to(offers).in_floats()
    K = min(K, len(yes) + 1)
    on_hand = np.zeros((len(yes) + 1, K + 1))  # by place, the chance of each number of units
    on_hand[0, K] = 1
    for place in range(len(yes)):
        on_hand[place + 1] = no[place] * on_hand[place]
        on_hand[place + 1, :-1] += yes[place] * on_hand[place, 1:]

    # For each buyer: the chance that a unit is there, and what a sale costs the later offers.
    reach, cost = np.full(len(table), on_hand[-1, 1:].sum()), np.zeros(len(table))
    reach[offers.buyers] = on_hand[:-1, 1:].sum(axis=1)
    worth = np.zeros(K + 1)  # of the k-th unit to the later offers
    for place in reversed(range(len(yes))):
        cost[offers.buyers[place]] = on_hand[place, 1:] @ worth[1:]
        worth[0] = asked[place]
        worth[1:] = yes[place] * worth[:-1] + no[place] * worth[1:]

    (prices, tails), owners = table.in_floats.demand, table.owners
    gains = np.maximum(table.highest(tails * (reach[owners] * prices - cost[owners])), 0)
    gains[offers.buyers] -= yes * (reach[offers.buyers] * asked - cost[offers.buyers])
    return float(gains.max(initial=0)), int(gains.argmax()) if len(gains) else 0
