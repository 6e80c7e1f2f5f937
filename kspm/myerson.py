"""The optimal auction's revenue, by Myerson's formula.

It is the expected sum of the K largest positive ironed virtual values, which is

    ∫ E[min(K, number of buyers whose ironed virtual value exceeds t)] dt   over t > 0.

A buyer's chance to exceed t is a step function of t. We halve the range of t recursively, and
count a step in once it covers the whole range, so each step is counted O(log) times.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np

from kspm.arithmetic import Array, Number, as_python, total, zero
from kspm.effort import limits
from kspm.effort.progress import Stage, stage
from kspm.inputs.validation import checked_units
from kspm.market import Market, menu_of
from kspm.menu import Menu, lowest_prices


class Step(NamedTuple):
    """For t from `low` to `high`, one buyer's ironed virtual value exceeds t with this chance."""

    low: Any
    high: Any
    chance: Any


def optimal_revenue(market: Market, units: int) -> Number:
    """Returns the expected revenue of the best truthful auction."""
    menu, units = menu_of(market), checked_units(units)
    if units >= len(market):  # buyers do not compete, so each pays its monopoly price
        revenue = total(np.maximum.reduceat(menu.prices * menu.tails, lowest_prices(menu)))
    else:
        limits.check_optimal_revenue(menu, units)
        with stage("optimal auction") as progress:
            revenue = _integral(menu, units, progress)
    return cast(Number, as_python(revenue))


def _integral(menu: Menu, units: int, progress: Stage) -> Any:
    steps = [
        step
        for start, stop in pairwise(menu.starts)
        for step in _ironed_steps(menu.prices[start:stop], menu.tails[start:stop])
    ]
    if not steps:
        return zero(menu.prices)
    levels = sorted({0, *(step.high for step in steps)})
    rank = {level: position for position, level in enumerate(levels)}
    ranked = [Step(rank[low], rank[high], chance) for low, high, chance in steps]
    progress.total = len(levels) - 1
    nobody = np.eye(1, units + 1, dtype=menu.tails.dtype)[0]
    areas = _areas(0, len(levels) - 1, ranked, nobody, progress.advance)
    return total(np.diff(levels) * areas)


def _ironed_steps(prices: Array, tails: Array) -> list[Step]:
    """Returns the ironed virtual values: the slopes of the concave hull of the points (q, v·q)."""
    hull: list[tuple[Any, Any, Any]] = [(0, 0, np.inf)]  # q, v·q, and the slope that leads there
    for price, chance in zip(prices[::-1].tolist(), tails[::-1].tolist(), strict=True):
        earning = price * chance
        if earning <= hull[-1][1]:
            continue
        while (slope := (earning - hull[-1][1]) / (chance - hull[-1][0])) >= hull[-1][2]:
            hull.pop()
        hull.append((chance, earning, slope))
    corners = pairwise([*hull[1:], (1, 0, 0)])
    return [Step(low, high, chance) for (chance, _, high), (_, _, low) in corners]


def _areas(
    low: int, high: int, steps: list[Step], count: Array, advance: Callable[[], None]
) -> list[Any]:
    """Returns E[min(K, count)] between each two levels; `count` is a distribution on 0..K."""
    partial, count = [], count.copy()
    fewer, more = count[:-1], count[1:]
    for step in steps:
        if step.low <= low and high <= step.high:
            rising = fewer * step.chance
            fewer -= rising
            more += rising
        elif step.low < high and low < step.high:
            partial.append(step)
    if high - low == 1:
        advance()
        return [count @ np.arange(len(count))]
    middle = (low + high) // 2
    return _areas(low, middle, partial, count, advance) + _areas(
        middle, high, partial, count, advance
    )
