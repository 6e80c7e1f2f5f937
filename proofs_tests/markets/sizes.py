"""How large or extreme a market is, along each axis that a user can limit."""

import math
import sys
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from proofs_tests.examples.model import Instance, distinct_objects

NO_LIMIT = sys.maxsize
WIDEST_EXPONENT = 30
FINEST_GAP = 13  # floats can still tell apart values that differ by 10^-13, relative
WORDS = {
    "buyers": "{:,} buyers",
    "units": "{:,} units",
    "values": "{:,} values a buyer",
    "exponent": "an exponent of {}",
}


class Size(NamedTuple):
    buyers: int = NO_LIMIT
    units: int = NO_LIMIT
    values: int = NO_LIMIT  # of one buyer
    # Values lie within 10^±exponent; chances, and relative gaps in a menu, above 10^-exponent.
    exponent: int = NO_LIMIT

    def beyond(self, limits: "Size") -> list[str]:
        """Returns the axes on which it exceeds these limits."""
        return [axis for axis in self._fields if getattr(self, axis) > getattr(limits, axis)]

    def within(self, limits: "Size") -> "Size":
        """Returns the size cut down to these limits."""
        return Size(*map(min, self, limits))

    def words(self, axes: list[str]) -> str:
        """Returns its size on these axes, for a message."""
        return " and ".join(WORDS[axis].format(getattr(self, axis)) for axis in axes)


UNLIMITED = Size()
SMALL = Size(buyers=300, units=40, values=36, exponent=9)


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
        """Returns the extremes of both."""
        return Span._make([*map(max, self[:4], other[:4]), *map(min, self[4:], other[4:])])

    @property
    def suits_floats(self) -> bool:
        """Whether floats can tell its values apart."""
        return self.finest_gap > 0.99 / 10.0**FINEST_GAP

    def size(self, K: int) -> Size:
        """Returns the size, with the exponent that its most extreme number needs."""
        powers = [math.log10(self.highest_value or 1), *(-math.log10(low) for low in self[4:])]
        return Size(self.buyers, K, self.values, max(0, math.ceil(max(powers) - 1e-9)))


def span_of(market: Instance) -> Span:
    """Returns the extremes of one market."""
    n, span = len(market.buyers), Span()
    for buyer in distinct_objects(market.buyers):
        values = sorted(filter(None, buyer)) or [Fraction(0)]
        gaps = (_rough(high / low - 1) for low, high in pairwise(values))
        lowest = _rough(values[0]) or math.inf, min(filter(None, map(_rough, buyer.values())))
        own = n, min(market.K, n), len(buyer), _rough(values[-1])
        span = span.joined(Span(*own, *lowest, min(gaps, default=math.inf)))
    return span


def size_of(market: Instance) -> Size:
    """Returns a market's size, as the `--max` options measure it."""
    return span_of(market).size(market.K)


def _rough(number: Fraction) -> float:
    """Returns the number as a float. One that is beyond the range of floats counts as at its
    end."""
    try:
        return float(number) or (sys.float_info.min if number else 0.0)
    except OverflowError:
        return sys.float_info.max
