"""Oracles that reach 100,000 buyers of few kinds. Each works in `number`, float or Fraction."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_tests.examples.model import Buyer, Contents, Offers, distinct_objects, q
from proofs_tests.oracles.lp import knapsack
from proofs_tests.oracles.posted_prices import before_offer
from proofs_tests.oracles.revenue_curve import Segment, concave_hull, demand_of

NumberType = Callable[[Any], Any]

LONGEST_PLAIN_RECURSION = 200  # offers × units


def lp_value(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    return number(knapsack(_pieces(buyers), K))


def marginal_price(buyers: Sequence[Buyer], K: int) -> Fraction:
    """Returns the least τ*: the rate at which more stock would add to the LP."""
    left = Fraction(K)
    for slope, amount in sorted(_pieces(buyers), reverse=True):
        if (left := left - amount) < 0:
            return slope
    return Fraction(0)


def auction_revenue(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """Returns the mean sum of the K largest positive ironed virtual values."""
    return _sum_of_the_largest(_hulls(buyers), min(K, len(buyers)), number)


def prophet_welfare(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """Returns the mean sum of the K highest values."""
    copies, scores = Counter(map(id, buyers)), []
    for buyer in distinct_objects(buyers):
        ends = pairwise([(None, Fraction(0)), *demand_of(buyer)])
        own = [Segment(v, start, stop, v) for (_, start), (v, stop) in ends if v]
        scores.append((own, copies[id(buyer)]))
    return _sum_of_the_largest(scores, min(K, len(buyers)), number)


def _sum_of_the_largest(hulls: list[tuple[list[Segment], int]], K: int, number: NumberType) -> Any:
    """Returns the mean sum of the K largest scores.

    Each buyer's score is a segment's slope, with that segment's width as its chance.
    """
    levels = sorted({segment.slope for hull, _ in hulls for segment in hull})
    rank = {level: position for position, level in enumerate(levels)}
    cell = float if number is float else object
    winners = np.zeros((len(levels), K + 1), cell)  # by level and units on hand
    for hull, copies in hulls:
        reaches = np.zeros((len(levels), 1), cell)
        for segment in hull:
            reaches[: rank[segment.slope] + 1] = _quick(segment.stop, number)
        if K == 1 and number is float:
            with np.errstate(divide="ignore"):  # a sure buyer
                someone = -np.expm1(copies * np.log1p(-reaches))
            winners[:, 1:] += someone * (1 - winners[:, 1:])
        elif copies > 20 * len(levels):
            for row, (chance,) in zip(winners, reaches, strict=True):
                row[:] = _before_alike_offers(1, chance, copies, row)
        else:
            for _ in range(copies if hull else 0):
                winners[:, 1:] += reaches * (1 + winners[:, :-1] - winners[:, 1:])
    bands = zip([Fraction(0), *levels], levels, winners[:, -1], strict=False)
    area = sum(_quick(high - low, number) * expected for low, high, expected in bands)
    return _as_result(area, number)


def spm_revenue(
    buyers: Sequence[Buyer], K: int, offers: Offers, number: NumberType = Fraction
) -> Any:
    """Returns what the offers earn, by the recursion from the last one to the first."""
    stages = _stages(buyers, offers, number)
    ahead: Any = [_quick(0, number)] * (min(K, len(offers)) + 1)
    is_short = len(ahead) * len(offers) <= LONGEST_PLAIN_RECURSION
    if not is_short:
        ahead = np.array(ahead, float if number is float else object)
    for price, chance, copies in reversed(stages):
        if is_short:
            for _ in range(copies):
                ahead = before_offer(price, chance, ahead)
        else:
            ahead = _before_alike_offers(price, chance, copies, ahead)
    return _as_result(ahead[-1], number)


def _stages(
    buyers: Sequence[Buyer], offers: Offers, number: NumberType
) -> list[tuple[Any, Any, int]]:
    """Returns the offers as triples: a price, its chance of a sale, and how many such offers.

    Among neighbours at one price, the order does not matter, so those are grouped by buyer.
    """
    stages = []
    for ratio, alike in groupby(offers, key=lambda offer: offer[1].as_integer_ratio()):
        price, asked = Fraction(*ratio), [buyers[buyer] for buyer, _ in alike]
        copies = Counter(map(id, asked))
        for buyer in distinct_objects(asked):
            if chance := q(buyer, price):
                stages.append((_quick(price, number), _quick(chance, number), copies[id(buyer)]))
    return stages


def _before_alike_offers(price: Any, chance: Any, copies: int, ahead: Any) -> Any:
    """Returns `before_offer` applied many times.

    In floats, the number who accept comes by squaring.
    """
    if copies < 8 or ahead.dtype == object:
        for _ in range(copies):
            ahead = np.append(ahead[0], chance * (price + ahead[:-1]) + (1 - chance) * ahead[1:])
        return ahead
    K, accept = len(ahead) - 1, np.ones(1)

    def capped(masses: Any) -> Any:
        return np.append(masses[:K], masses[K:].sum())

    for bit in f"{copies:b}":
        accept = capped(np.convolve(accept, accept))
        if bit == "1":
            accept = capped(np.convolve(accept, [1 - chance, chance]))
    accept = np.pad(accept, (0, K + 1 - len(accept)))
    at_least = np.cumsum(accept[::-1])[::-1]
    return price * np.append(0, np.cumsum(at_least[1:])) + np.convolve(accept, ahead)[: K + 1]


def _quick(exact: Fraction | int, number: NumberType) -> Any:
    """Returns the number to compute with: a float, or GMP's rational, which is far quicker than a
    long Fraction."""
    return float(exact) if number is float else mpq(*map(int, exact.as_integer_ratio()))


def _as_result(found: Any, number: NumberType) -> Any:
    """Returns what was computed on `_quick`'s numbers as a float or a Fraction."""
    return float(found) if number is float else Fraction(*map(int, found.as_integer_ratio()))


def _pieces(buyers: Sequence[Buyer]) -> list[tuple[Fraction, Fraction]]:
    return [
        (segment.slope, copies * (segment.stop - segment.start))
        for hull, copies in _hulls(buyers)
        for segment in hull
    ]


def _hulls(buyers: Sequence[Buyer]) -> list[tuple[list[Segment], int]]:
    copies = Counter(map(id, buyers))
    return [(_hull(b), copies[id(b)]) for b in distinct_objects(buyers)]


def _hull(buyer: Buyer) -> list[Segment]:
    return _known_hull(Contents([buyer]))


@lru_cache(maxsize=2048)
def _known_hull(contents: Contents) -> list[Segment]:
    return [edge for edge in concave_hull(demand_of(contents.buyers[0])) if edge.slope > 0]
