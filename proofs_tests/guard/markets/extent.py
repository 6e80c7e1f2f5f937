"""How far out a market lies, in each of the ways that a user can limit."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from proofs_tests.examples.model import Instance, distinct_objects


class Extent(NamedTuple):
    buyers: float = math.inf
    units: float = math.inf
    values: float = math.inf  # of one buyer
    # Values lie within 10^±exponent; chances, and relative gaps in a menu, above 10^-exponent.
    exponent: float = math.inf

    def beyond(self, limits: "Extent") -> list[str]:
        return [name for name in self._fields if getattr(self, name) > getattr(limits, name)]

    def words(self, names: list[str]) -> str:
        return " and ".join(WORDS[name].format(getattr(self, name)) for name in names)


WORDS = {
    "buyers": "{:,} buyers",
    "units": "{:,} units",
    "values": "{:,} values a buyer",
    "exponent": "an exponent of {}",
}
ORDINARY = Extent(buyers=300, units=40, values=36, exponent=9)
WIDEST_EXPONENT = 30
FINEST_HAIR = 13  # floats can still tell apart values that differ by 10^-13, relative


class Span(NamedTuple):
    """The extremes that one market, or many, reach. Zeros do not count."""

    buyers: int = 0
    units: int = 0  # those that could be sold
    values: int = 0
    highest_value: float = 0
    lowest_value: float = math.inf
    lowest_chance: float = math.inf
    finest_gap: float = math.inf

    def joined(self, other: "Span") -> "Span":
        return Span._make([*map(max, self[:4], other[:4]), *map(min, self[4:], other[4:])])

    @property
    def suits_floats(self) -> bool:
        return self.finest_gap > 0.99 / 10.0**FINEST_HAIR

    def extent(self, K: int) -> Extent:
        powers = [math.log10(self.highest_value or 1), *(-math.log10(low) for low in self[4:])]
        return Extent(self.buyers, K, self.values, max(0, math.ceil(max(powers) - 1e-9)))


def span_of(market: Instance) -> Span:
    n, span = len(market.buyers), Span()
    for buyer in distinct_objects(market.buyers):
        values = sorted(filter(None, buyer)) or [Fraction(0)]
        gaps = (float(high / low - 1) for low, high in pairwise(values))
        lowest = float(values[0]) or math.inf, min(filter(None, map(float, buyer.values())))
        own = n, min(market.K, n), len(buyer), float(values[-1])
        span = span.joined(Span(*own, *lowest, min(gaps, default=math.inf)))
    return span


def extent_of(market: Instance) -> Extent:
    return span_of(market).extent(market.K)
