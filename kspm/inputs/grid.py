"""Chooses the prices that stand for a distribution with infinitely many values."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from kspm.arithmetic import Array

Curve = Callable[[Any], Array]

RAREST = 1e-15  # the grid stops where a sale is this much rarer than at the lowest price
RAREST_UNCHECKED = 1e-11  # with no density to check it by, a tail is 1 - cdf, and mostly noise here
GAPS_SEARCHED = 32


class Unusable(Exception):
    """No result that can be verified."""


class Law(NamedTuple):
    low: float
    middle: float
    high: float
    tail: Curve  # Pr[value ≥ x]
    density: Curve | None  # or the masses
    step: int  # 1 on the integers, and otherwise 0
    shift: float  # what a buyer pays is x + shift


def prices_for(law: Law, points: int) -> tuple[Array, Array]:
    """Rising, and the order of their importance: the first, the best, and then as they are found,
    by halving the gaps in which both the price and the chance of a sale change the most."""
    first = max(law.low, np.floor(-law.shift) if law.step else 0)
    second = law.middle if law.middle > first else first + min(1, abs(law.high - first) or 1)
    prices, ranks = np.array([first, second], float), np.array([0, 2])
    tails = np.nan_to_num(law.tail(prices))
    while len(prices) < points - 1:
        growth = max(4, ((prices[-1] - first) / (second - first)) ** 0.25)
        tops = np.append(prices[1:], min(law.high, first + growth * (prices[-1] - first)))
        paid, most = np.maximum(prices + law.shift, 0), tops + law.shift
        cuts = _cuts(law, prices, tops)
        # Rare sales count for less, but not much less, since a long tail can earn the most.
        losses = (1 - paid / most) * (tails - np.append(tails[1:], 0)) * tails**-0.75
        # No seller asks less than the price that earns most from a lone buyer.
        best = np.argmax(paid * tails)
        losses[:best] *= np.minimum(1, most[:best] / paid[best]) ** 2
        is_open = (prices < cuts) & (cuts < tops) & (tails > _rarest(law, tails))
        losses[~(is_open & (losses > 0))] = 0
        if not losses.any():
            break
        worst = np.argsort(-losses)[: points - 1 - len(prices)]
        worst = np.sort(worst[losses[worst] >= losses.max() / 8])
        ranks = np.insert(ranks, worst + 1, len(prices) + 1)
        prices, tails = _with_cuts(law, prices, tails, cuts, worst)
    prices, kept = np.unique([_best_price(law, prices, tails), *prices], return_index=True)
    return prices, np.append(1, ranks)[kept] * (prices > first)


def finished(law: Law, prices: Array, ranks: Array, points: int) -> tuple[Array, Array]:
    """At most `points` of them, each with the chance of the values from it up to the next."""
    tails = np.minimum.accumulate(np.clip(np.nan_to_num(law.tail(prices)), 0, 1))
    earnings, rarest = np.maximum(prices + law.shift, 0) * tails, _rarest(law, tails)
    if earnings.max() > 1.002 * earnings[tails >= 100 * rarest].max():
        raise Unusable(f"revenue still rises at {prices[-1]:.3g}, so no price is best")
    kept = np.sort(np.argsort(ranks, kind="stable")[:points])
    return prices[kept], -np.diff([1, *tails[kept][1:], 0])


def _best_price(law: Law, prices: Array, tails: Array) -> float:
    """For a lone buyer. Halves the most promising of the gaps that could hide a better one."""
    while True:
        earnings, cuts = (prices + law.shift) * tails, _cuts(law, prices[:-1], prices[1:])
        bounds = (prices[1:] - law.step + law.shift) * tails[:-1]
        is_open = bounds > earnings.max() * (1 if law.step else 1.001)
        gaps = np.flatnonzero(is_open & (prices[:-1] < cuts) & (cuts < prices[1:]))
        if not len(gaps) or len(prices) > 100 * GAPS_SEARCHED * (1 + law.step):
            return float(prices[earnings.argmax()])
        gaps = gaps[np.argsort(-np.maximum(earnings[:-1], earnings[1:])[gaps])[:GAPS_SEARCHED]]
        prices, tails = _with_cuts(law, prices, tails, cuts, gaps)


def _with_cuts(law: Law, prices: Array, tails: Array, cuts: Array, gaps: Array) -> list[Array]:
    tails = np.insert(tails, gaps + 1, np.nan_to_num(law.tail(cuts[gaps])).clip(0))
    return [np.insert(prices, gaps + 1, cuts[gaps]), np.minimum.accumulate(tails)]


def _cuts(law: Law, lows: Array, highs: Array) -> Any:
    cuts = np.where(lows > 0, np.sqrt(abs(lows)) * np.sqrt(abs(highs)), (lows + highs) / 2)
    return np.ceil(cuts) if law.step else cuts


def _rarest(law: Law, tails: Array) -> float:
    return float(RAREST * tails[0] if law.density else min(RAREST_UNCHECKED, tails[0] / 100))
