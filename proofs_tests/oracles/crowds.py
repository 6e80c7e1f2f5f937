"""The benchmarks, for up to 100,000 buyers of few kinds, in floats or in Fractions."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_tests.examples.model import Buyer, Contents, distinct_objects
from proofs_tests.oracles.lp import knapsack
from proofs_tests.oracles.revenue import NumberType, Response, as_fraction, in_turn, total_gain
from proofs_tests.oracles.revenue_curve import Segment, concave_hull, demand_of

Hulls = list[tuple[list[Segment], int]]  # of each kind of buyer, with its copies

BUYERS_FOR_EACH_LEVEL = 60  # with more, it is quicker to take one level at a time


def lp_value(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """Returns the value of the LP."""
    return number(knapsack(_pieces(buyers), K))


def marginal_price(buyers: Sequence[Buyer], K: int) -> Fraction:
    """Returns the least τ*: the rate at which more stock would add to the LP."""
    left = K
    for slope, amount in sorted(_pieces(buyers), reverse=True):
        if (left := left - amount) < 0:
            return as_fraction(slope)
    return Fraction(0)


def auction_revenue(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """Returns the mean sum of the K largest positive ironed virtual values."""
    return _sum_of_the_largest(_hulls(buyers), min(K, len(buyers)), number)


def prophet_welfare(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """Returns the mean sum of the K highest values."""
    copies, scores = Counter(map(id, buyers)), []
    for buyer in distinct_objects(buyers):
        ends = pairwise([(None, 0), *_demand(buyer)])
        own = [Segment(v, start, stop, v) for (_, start), (v, stop) in ends if v]
        scores.append((own, copies[id(buyer)]))
    return _sum_of_the_largest(scores, min(K, len(buyers)), number)


def _sum_of_the_largest(hulls: Hulls, K: int, number: NumberType) -> Any:
    """Returns the mean sum of the K largest scores. A buyer's score is a segment's slope, with that
    segment's width as its chance.

    That sum is ∫ E[min(K, the scores above t)] dt, and the integrand is what offers at a price of
    1 earn.
    """
    hulls = [(hull, copies) for hull, copies in hulls if hull]
    levels = sorted({segment.slope for hull, _ in hulls for segment in hull})
    rank = {level: position for position, level in enumerate(levels)}
    cell, copies = float if number is float else object, [count for _, count in hulls]
    reaches = np.zeros((len(hulls), len(levels)), cell)  # the chance of each kind, at each level
    for own, (hull, _) in zip(reaches, hulls, strict=True):
        for segment in hull:
            own[: rank[segment.slope] + 1] = segment.stop
    if K == 1 and number is float:  # the chance that anyone reaches the level
        with np.errstate(divide="ignore"):  # a sure buyer
            winners = -np.expm1(copies @ np.log1p(-reaches))
    elif sum(copies) > BUYERS_FOR_EACH_LEVEL * len(levels):
        columns = (column.repeat(copies) for column in reaches.T)
        winners = np.array([total_gain(chances, chances, 1 - chances, K) for chances in columns])
    else:
        kinds = [[Response(own, own, 1 - own)] for own in reaches]
        winners = in_turn([kinds[at] for at in np.arange(len(kinds)).repeat(copies)], K)
    area = (np.diff([0, *levels]).astype(cell) * winners).sum()
    return float(area) if number is float else as_fraction(area)


def _pieces(buyers: Sequence[Buyer]) -> list[tuple[Any, Any]]:
    """Returns each edge of a hull as what it earns for a unit, and the units that it can sell."""
    return [
        (segment.slope, copies * (segment.stop - segment.start))
        for hull, copies in _hulls(buyers)
        for segment in hull
    ]


def _hulls(buyers: Sequence[Buyer]) -> Hulls:
    """Returns, for each kind of buyer, the rising edges of its hull and its number of copies."""
    copies = Counter(map(id, buyers))
    return [(_rising_edges(Contents([b])), copies[id(b)]) for b in distinct_objects(buyers)]


@lru_cache(maxsize=2048)  # a search changes one kind of buyer at a time
def _rising_edges(contents: Contents) -> list[Segment]:
    return [edge for edge in concave_hull(_demand(contents.buyers[0])) if edge.slope > 0]


def _demand(buyer: Buyer) -> list[tuple[Any, Any]]:
    return demand_of({mpq(value): mpq(chance) for value, chance in buyer.items()})
