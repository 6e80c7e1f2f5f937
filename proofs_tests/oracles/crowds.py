"""Oracles that reach hundreds of buyers. Each works in `number`, which is float or Fraction."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from proofs_tests.model import Buyer, Offers, q, support
from proofs_tests.oracles.lp import knapsack
from proofs_tests.oracles.posted_prices import before_offer
from proofs_tests.oracles.revenue_curve import Segment, rising_hull

NumberType = Callable[[Any], Any]


def lp_value(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    pieces = [
        (segment.slope, copies * (segment.stop - segment.start))
        for hull, copies in _hulls(buyers)
        for segment in hull
    ]
    return number(knapsack(pieces, K))


def auction_revenue(buyers: Sequence[Buyer], K: int, number: NumberType = Fraction) -> Any:
    """For each level t, how many of the K largest ironed virtual values are expected to reach t."""
    hulls = _hulls(buyers)
    levels = sorted({segment.slope for hull, _ in hulls for segment in hull})
    rank = {level: position for position, level in enumerate(levels)}
    cell = float if number is float else object
    winners = np.zeros((len(levels), min(K, len(buyers)) + 1), cell)  # by level and units on hand
    for hull, copies in hulls:
        reaches = np.zeros((len(levels), 1), cell)
        for segment in hull:
            reaches[: rank[segment.slope] + 1] = number(segment.stop)
        for _ in range(copies):
            winners[:, 1:] += reaches * (1 + winners[:, :-1] - winners[:, 1:])
    bands = zip([Fraction(0), *levels], levels, winners[:, -1], strict=False)
    return number(sum(number(high - low) * expected for low, high, expected in bands))


def spm_revenue(
    buyers: Sequence[Buyer], K: int, offers: Offers, number: NumberType = Fraction
) -> Any:
    ahead = [number(0)] * (min(K, len(offers)) + 1)
    for buyer, price in reversed(offers):
        if chance := q(buyers[buyer], price):
            ahead = before_offer(number(price), number(chance), ahead)
    return ahead[-1]


def _hulls(buyers: Sequence[Buyer]) -> list[tuple[list[Segment], int]]:
    kinds = Counter(tuple(buyer.items()) for buyer in buyers)
    return [(_hull(kind), copies) for kind, copies in kinds.items()]


@lru_cache(maxsize=4096)
def _hull(kind: tuple[tuple[Fraction, Fraction], ...]) -> list[Segment]:
    return rising_hull(dict(kind), support(dict(kind)))
