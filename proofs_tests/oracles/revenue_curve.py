"""A buyer's revenue curve: the points (q, price·q), and the concave hull above them."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from proofs_tests.examples.model import Buyer, q, support


class Segment(NamedTuple):
    slope: Fraction
    start: Fraction
    stop: Fraction


def rising_hull(buyer: Buyer, prices: Iterable[Fraction]) -> list[Segment]:
    """From the origin, keep stepping to the steepest point on the right while that gains."""
    points = [(chance := q(buyer, price), price * chance) for price in prices]
    x = y = Fraction(0)
    segments = []
    while points := [(a, b) for a, b in points if a > x and b > y]:
        slope, a, b = max(((b - y) / (a - x), a, b) for a, b in points)
        segments.append(Segment(slope, x, a))
        x, y = a, b
    return segments


def hull_in_one_pass(buyer: Buyer) -> list[Segment]:
    """The same over the buyer's own values, by ironing from the top. It suits long menus."""
    segments: list[Segment] = []
    x = y = Fraction(0)
    for value in reversed(support(buyer)):
        start, stop = x, x + buyer[value]
        gain, x, y = value * stop - y, stop, value * stop
        while segments and segments[-1].slope * (stop - start) <= gain:
            last = segments.pop()
            gain, start = gain + last.slope * (last.stop - last.start), last.start
        segments.append(Segment(gain / (stop - start), start, stop))
    return [segment for segment in segments if segment.slope > 0]


def ironed_virtual_values(buyer: Buyer) -> dict[Fraction, Fraction]:
    """The hull's slope at each value, or 0 where it does not rise."""
    hull = rising_hull(buyer, support(buyer))
    return {
        value: next((s.slope for s in hull if q(buyer, value) <= s.stop), Fraction(0))
        for value in support(buyer)
    }


def raw_virtual_values(buyer: Buyer) -> dict[Fraction, Fraction]:
    """The curve's own slope at each value, without ironing, or 0 where it does not rise."""
    slopes, earlier = {}, Fraction(0)
    for value in reversed(support(buyer)):
        earning = value * q(buyer, value)
        slopes[value], earlier = max((earning - earlier) / buyer[value], Fraction(0)), earning
    return slopes
