"""The class of markets that a claim is about. A market is built into it, never filtered out."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from proofs_tests.examples.model import Buyer, Instance, distinct_objects, each_changed, support
from proofs_tests.markets.parts import ONE, ZERO, with_demand_times, with_tails
from proofs_tests.markets.sizes import SMALL
from proofs_tests.markets.transforms import averaged
from proofs_tests.oracles.revenue_curve import concave_hull, demand_of

CLASSES = "alike", "regular"
DIGITS = 6  # of a chance that is filled in
MOST_FILLED_IN = 5_000  # kinds × values of the grid; each takes some operations on Fractions
MOST_VALUES = 1_000_000  # of all buyers together, once each has the whole grid


class Scope(NamedTuple):
    """By default, every market."""

    units: int | None = None
    alike: bool = False
    regular: bool = False

    @property
    def words(self) -> str:
        """The class in words, such as "alike buyers and 2 units"; empty if it is every market."""
        kinds = " and ".join(name for name in CLASSES if getattr(self, name))
        units = self.units and f"{self.units:,} unit{'s' * (self.units > 1)}"
        return " and ".join(filter(None, [kinds and f"{kinds} buyers", units or ""]))

    def has_the_buyers_of(self, market: Instance) -> bool:
        """Returns whether the market's buyers are in the class as they stand."""
        kinds = [{v: p for v, p in kind.items() if p} for kind in distinct_objects(market.buyers)]
        grid = shared_grid(kinds) if self.regular else []
        are_alike = all(kind == kinds[0] for kind in kinds)
        are_regular = not self.regular or all(is_regular(kind, grid) for kind in kinds)
        return are_regular and (are_alike or not self.alike)

    def built(self, market: Instance) -> Instance | None:
        """Returns the market itself if it is in the class, and else a similar one that is.

        None only where that one would be too large to try.
        """
        if self.units and market.K != self.units:
            market = _with_units(market, self.units)
        if not (self.alike or self.regular):
            return market
        kinds = distinct_objects(market.buyers)
        grid = shared_grid(kinds)
        if len(grid) * len(market.buyers) > MOST_VALUES:
            return None
        if self.alike and any(kind != kinds[0] for kind in kinds[1:]):
            market = averaged(market)
            kinds = market.buyers[:1]
        if self.regular and not all(is_regular(kind, grid) for kind in kinds):
            if len(kinds) * len(grid) > MOST_FILLED_IN:
                return None
            market = each_changed(market, lambda buyer: _regular_like(buyer, grid))
        return market


def shared_grid(buyers: list[Buyer]) -> list[Fraction]:
    """Returns every value that some buyer can have, in rising order."""
    return sorted({value for buyer in buyers for value, chance in buyer.items() if chance})


def is_regular(buyer: Buyer, grid: list[Fraction]) -> bool:
    """Returns whether the buyer can have each value of the grid from its lowest to its highest,
    and its virtual values v − (next v − v)·Pr[value > v]/Pr[value = v] never fall."""
    values = support(buyer)
    if grid[grid.index(values[0]) :][: len(values)] != values:
        return False
    above, virtual = ONE, []
    for value, higher in pairwise(values):
        above -= buyer[value]
        virtual.append(value - (higher - value) * above / buyer[value])
    return all(low <= high for low, high in pairwise(virtual))


def _regular_like(buyer: Buyer, grid: list[Fraction]) -> Buyer:
    """Returns the buyer whose revenue curve is this one's concave hull, read off at the grid's
    prices.

    Each chance is rounded down, and held so low that the virtual value does not fall.
    """
    values = support(buyer)
    prices = grid[grid.index(values[0]) : grid.index(values[-1]) + 1]
    edges, tails, virtual = _hull_edges(buyer), [(prices[0], ONE)], None
    for price in prices[1:]:
        last_price, last = tails[-1]
        rough = float(price)
        on_hull = min((lift / (rough - slope) for slope, lift in edges if rough > slope), default=0)
        chance = _rounded_down(on_hull)
        most = last / 2 if virtual is None else last * (last_price - virtual) / (price - virtual)
        if not 0 < chance < last or (virtual is not None and chance > most):
            chance = min(_rounded_down(float(most)), most) or most
        virtual = last_price - (price - last_price) * chance / (last - chance)
        tails.append((price, chance))
    return with_tails(*reversed(tails))


def _hull_edges(buyer: Buyer) -> list[tuple[float, float]]:
    """Returns each edge of the concave hull of (q, v·q) but the first, as v·q = slope·q + lift."""
    hull = concave_hull((float(price), float(chance)) for price, chance in demand_of(buyer))
    return [(edge.slope, (left.price - edge.slope) * left.stop) for left, edge in pairwise(hull)]


def _rounded_down(chance: float) -> Fraction:
    """Returns the chance rounded down to a few digits. Within rounding of a short decimal, it is
    that decimal."""
    if not chance > 1e-300:
        return ZERO
    scale = 10 ** max(0, DIGITS - 1 - math.floor(math.log10(chance)))
    return Fraction(math.floor(chance * scale * (1 + 1e-12)), scale)


def _with_units(market: Instance, K: int) -> Instance:
    """Returns a similar market with K units. Demand moves with the stock, so that a hard market
    stays about as hard."""
    if K < market.K:
        factor = Fraction(K, market.K)
        return Instance(each_changed(market, lambda b: with_demand_times(b, factor)).buyers, K)
    copies = -(-K // market.K)
    if copies * len(market.buyers) > max(SMALL.buyers, 3 * K):
        copies = 1
    return Instance([buyer for buyer in market.buyers for _ in range(copies)], K)
