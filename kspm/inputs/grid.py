"""Chooses the prices that stand for a distribution with infinitely many values.

Each value is rounded down to a price of the grid, so each price keeps its true chance of a sale.
The grid is first spread by halving the gaps that lose most, and then given the best price.

Why that price is within 0.5% of the best: in a gap from a to b, no price is above b or sells more
often than a does, so none earns more than b·tail(a). `_best_price` halves every gap in which that
bound is more than 0.5% above what a price already earns, and stops only when there is none. Past
the last price there is no such bound, so `still_rises` looks at the trend there.
"""

from typing import Any, NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.law import Law

PRECISION = 0.005  # of a lone buyer's best revenue
RAREST = 1e-15  # the grid stops where a sale is this much rarer than at the lowest price
RAREST_UNCHECKED = 1e-11  # with no density to check it by, a tail is 1 - cdf, and mostly noise here
# A gap's loss is divided by this power of its chance of a sale. At 0 the grid would suit a lone
# buyer only. At 1 it would suit a crowd of any size, and spend most points on the rarest prices.
RARITY_POWER = 0.75
# Halving a gap quarters its loss. So all gaps within that of the worst can be halved in one round.
LOSS_PER_HALVING = 4
LEAST_GROWTH = 4  # of the last price in a round
# On the integers, the search for the best price is exact until it holds this many prices. Only a
# revenue that is flat to nine digits or so needs more, and there PRECISION takes over.
MOST_PRICES_FOR_EXACTNESS = 50_000
LAST_STRETCH = 100  # the trend is measured over this last factor in the chance of a sale


class PriceGrid(NamedTuple):
    prices: Array  # rising, before the law's shift
    tails: Array  # Pr[value ≥ price]
    ranks: Indices  # with fewer points, the highest ranks go first

    def only(self, kept: Any) -> "PriceGrid":
        return PriceGrid(*(column[kept] for column in self))

    def earnings(self, law: Law) -> Array:
        """Returns what each price earns from a lone buyer."""
        earnings: Array = np.maximum(self.prices + law.shift, 0) * self.tails
        return earnings


def grid_for(law: Law, points: int) -> PriceGrid:
    first = max(law.low, np.floor(-law.shift) if law.step else 0)  # no price below 0 is of use
    second = law.middle if law.middle > first else first + min(1, abs(law.high - first) or 1)
    grid = PriceGrid(np.empty(0), np.empty(0), np.empty(0, np.intp))
    grid = _with_prices(law, grid, np.array([first]), rank=0)
    grid = _with_prices(law, grid, np.array([second, law.high] if law.top_mass else [second]), 2)
    while len(grid.prices) < points - 1:
        # A median of 1e-300 is far from any price that matters, so the stride itself grows.
        reach = grid.prices[-1] - first
        growth = max(LEAST_GROWTH, (reach / (second - first)) ** (1 / LEAST_GROWTH))
        tops = np.append(grid.prices[1:], min(law.high, first + growth * reach))
        cuts, losses = _cuts(law, grid.prices, tops), _losses(law, grid, tops)
        losses[~((grid.prices < cuts) & (cuts < tops))] = 0
        if not losses.any():
            break
        worst = np.argsort(-losses)[: points - 1 - len(grid.prices)]
        worst = worst[losses[worst] * LOSS_PER_HALVING >= losses.max()]
        grid = _with_prices(law, grid, cuts[worst], rank=len(grid.prices) + 1)
    return _with_prices(law, grid, np.array([_best_price(law, grid)]), rank=1)


def still_rises(law: Law, grid: PriceGrid) -> bool:
    """Returns whether the prices at the end of what can be followed earn more than all the
    others."""
    earnings = grid.earnings(law)
    is_early = grid.tails >= LAST_STRETCH * _rarest(law, grid)
    return bool(earnings.max() * (1 - PRECISION) > earnings[is_early].max(initial=0))


def integers_spanned(law: Law, grid: PriceGrid) -> int:
    """Returns how many prices a grid on the integers would reach, at the least, with points to
    spare."""
    is_refined = (np.diff(grid.tails) < 0) & (grid.tails[1:] > _rarest(law, grid))
    return int(np.diff(grid.prices)[is_refined].sum())


def as_chances(grid: PriceGrid, points: int) -> tuple[Array, Array]:
    """Returns at most so many prices, each with the chance of the values from it up to the next."""
    kept = grid.only(np.sort(np.argsort(grid.ranks, kind="stable")[:points]))
    return kept.prices, -np.diff([1, *kept.tails[1:], 0])


def _losses(law: Law, grid: PriceGrid, tops: Array) -> Array:
    """Returns, for each gap, the part of the price that rounding down gives up, times how often it
    does."""
    paid, most = np.maximum(grid.prices + law.shift, 0), tops + law.shift
    chances = grid.tails - np.append(grid.tails[1:], 0)
    losses = (1 - paid / most) * chances / grid.tails**RARITY_POWER
    # No seller asks less than the price that earns most from a lone buyer, so gaps far below it
    # matter only while that price is still being looked for.
    best = grid.earnings(law).argmax()
    losses[:best] *= np.minimum(1, most[:best] / paid[best]) ** 2
    return np.where((grid.tails > _rarest(law, grid)) & (losses > 0), losses, 0)


def _best_price(law: Law, grid: PriceGrid) -> float:
    while True:
        lows, highs, earnings = grid.prices[:-1], grid.prices[1:], grid.earnings(law)
        is_exact = law.step and len(grid.prices) < MOST_PRICES_FOR_EXACTNESS
        bounds = (highs - law.step + law.shift) * grid.tails[:-1]
        is_open = bounds * (1 if is_exact else 1 - PRECISION) > earnings.max()
        cuts = _cuts(law, lows, highs)
        if not (is_open := is_open & (lows < cuts) & (cuts < highs)).any():
            return float(grid.prices[earnings.argmax()])
        grid = _with_prices(law, grid, cuts[is_open], rank=0)


def _with_prices(law: Law, grid: PriceGrid, prices: Array, rank: int) -> PriceGrid:
    """Returns the grid with these prices added.

    A price that is there already keeps the lower of its ranks.
    """
    assert law.tail
    new = PriceGrid(prices, np.nan_to_num(law.tail(prices)).clip(0, 1), np.full(len(prices), rank))
    joined = PriceGrid(*map(np.append, grid, new))
    joined = joined.only(np.lexsort((joined.ranks, joined.prices)))
    joined = joined.only(np.diff(joined.prices, prepend=-np.inf) > 0)
    return joined._replace(tails=np.minimum.accumulate(joined.tails))  # noise must not make it rise


def _cuts(law: Law, lows: Array, highs: Array) -> Any:
    """Returns the prices at which to split the gaps.

    Revenue goes by ratios of prices, so a gap is halved at its geometric mean.
    """
    cuts = np.where(lows > 0, np.sqrt(abs(lows)) * np.sqrt(abs(highs)), (lows + highs) / 2)
    return np.ceil(cuts) if law.step else cuts


def _rarest(law: Law, grid: PriceGrid) -> float:
    if law.density:
        return float(RAREST * grid.tails[0])
    return float(min(RAREST_UNCHECKED, grid.tails[0] / LAST_STRETCH))
