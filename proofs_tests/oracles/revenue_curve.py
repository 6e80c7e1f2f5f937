"""A buyer's revenue curve: the points (q, price·q), and the concave hull above them."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer, q, support


class Segment(NamedTuple):
    """An edge of the hull, from one chance of a sale to a larger one."""

    slope: Any
    start: Any
    stop: Any
    price: Any  # that sells with the chance `stop`


def rising_hull(buyer: Buyer, prices: Iterable[Fraction]) -> list[Segment]:
    """Returns the hull's rising edges, by brute force: each goes to the steepest point ahead."""
    points = [(chance := q(buyer, price), price * chance) for price in prices]
    x = y = Fraction(0)
    segments = []
    while points := [(a, b) for a, b in points if a > x and b > y]:
        slope, a, b = max(((b - y) / (a - x), a, b) for a, b in points)
        segments.append(Segment(slope, x, a, b / a))
        x, y = a, b
    return segments


def concave_hull(demand: Iterable[tuple[Any, Any]]) -> list[Segment]:
    """Returns all the hull's edges, in one pass over falling prices and their chances of a sale.

    A point that lies on the hull ends an edge, even where the slope does not change.
    """
    hull: list[Segment] = []
    for price, stop in demand:
        if stop <= (hull[-1].stop if hull else 0):
            continue
        while hull:
            last = hull[-1]
            slope = (price * stop - last.price * last.stop) / (stop - last.stop)
            if slope <= last.slope:
                hull.append(Segment(slope, last.stop, stop, price))
                break
            hull.pop()
        else:
            hull.append(Segment(price, 0, stop, price))
    return hull


def demand_of(buyer: Buyer) -> list[tuple[Fraction, Fraction]]:
    """Returns the buyer's values in falling order, each with its chance of a sale."""
    values = support(buyer)[::-1]
    return list(zip(values, accumulate(buyer[value] for value in values), strict=True))


def ironed_virtual_values(buyer: Buyer) -> dict[Fraction, Fraction]:
    """Returns the hull's slope at each value, or 0 where it does not rise."""
    hull = rising_hull(buyer, support(buyer))
    return {
        value: next((s.slope for s in hull if q(buyer, value) <= s.stop), Fraction(0))
        for value in support(buyer)
    }


def raw_virtual_values(buyer: Buyer) -> dict[Fraction, Fraction]:
    """Returns the curve's slope at each value, without ironing, or 0 where it does not rise."""
    slopes, earlier = {}, Fraction(0)
    for value in reversed(support(buyer)):
        earning = value * q(buyer, value)
        slopes[value], earlier = max((earning - earlier) / buyer[value], Fraction(0)), earning
    return slopes
