"""A market as kinds of buyer with copies. Each price of a kind is a point (logit q, log v·q).

In these coordinates "rarer and dearer, for the same revenue" is one axis, and that is the
direction in which worst cases lie.
"""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray

from proofs_tests.examples.model import Buyer, Instance, q, runs, support
from proofs_tests.markets.parts import with_tails

Points = NDArray[np.float64]  # a row for each price
DIGITS = 5  # of each value and chance; with fewer, the optimiser meets plateaus
WIDEST_LOGIT = 13.0  # a chance is at least 2e-6, and at this end it rounds to 1
WIDEST_LOG = 7.0  # what two prices earn differs by 10^6 at most, so values stay below 10^9
MOST_COPIES, MOST_KINDS, MOST_POINTS = 128, 16, 12
SURE = 6.0  # the logit at which a sure buyer starts: near 1, and still with a slope to follow
RARER = 2.0  # a large step in the logit: about seven times rarer, so that six of them reach the end


class Kind(NamedTuple):
    """Neighbours who are alike."""

    points: Points
    copies: int


class Shape(NamedTuple):
    """The optimiser moves the points. Only growth changes the rest."""

    kinds: list[Kind]
    units: int

    def coordinates(self) -> Points:
        """Returns all the points, as one vector."""
        return np.concatenate([kind.points for kind in self.kinds]).ravel()

    def at(self, coordinates: Points) -> "Shape":
        """Returns this shape with its points replaced by the optimiser's vector."""
        points, kinds = coordinates.reshape(-1, 2), []
        for kind in self.kinds:
            kinds.append(Kind(points[: len(kind.points)], kind.copies))
            points = points[len(kind.points) :]
        return Shape(kinds, self.units)

    def replacing(self, at: int, *kinds: Kind) -> "Shape":
        """Returns the shape with these kinds, or none, in the place of one."""
        return Shape([*self.kinds[:at], *kinds, *self.kinds[at + 1 :]], self.units)

    def market(self, digits: int = DIGITS) -> Instance:
        """Returns the market in short decimals, so that the search measures one that it can
        print."""
        buyers = [[_buyer(points, digits)] * copies for points, copies in self.kinds]
        return Instance([buyer for run in buyers for buyer in run], self.units)


def _buyer(points: Points, digits: int) -> Buyer:
    """Returns the buyer that has these points. A price is dropped if a dearer one sells as
    often."""
    tails: list[tuple[Fraction, Fraction]] = []
    pairs = []
    for logit, log in points.tolist():
        tail = 1 / (1 + math.exp(-max(-WIDEST_LOGIT, min(WIDEST_LOGIT, logit))))
        pairs.append((math.exp(max(-WIDEST_LOG, min(WIDEST_LOG, log))) / tail, tail))
    for rough_price, rough_chance in sorted(pairs, reverse=True):
        price, chance = _short(rough_price, digits), _short(rough_chance, digits)
        if not tails or chance > tails[-1][1]:
            tails.append((price, chance))
    return dict(reversed(with_tails(*tails).items()))


def _short(number: float, digits: int) -> Fraction:
    """Returns the number rounded to so many significant digits."""
    places = digits - 1 - math.floor(math.log10(number))
    whole = round(number * 10.0**places)
    return Fraction(whole, 10**places) if places > 0 else Fraction(whole * 10**-places)


def shape_like(market: Instance, random: RandomState) -> Shape | None:
    """Returns a shape as near to the market as a shape can be. Of a large one it takes a sample."""
    stretches = [(buyer, copies) for buyer, copies in runs(market.buyers) if support(buyer)[-1]]
    kinds = []
    for buyer, copies in _sample(random, stretches, MOST_KINDS // 2):
        prices = _sample(random, list(filter(None, support(buyer))), MOST_POINTS // 2)
        chances = np.array([float(q(buyer, price)) for price in prices]).clip(sys.float_info.min)
        logits = np.log(chances / np.maximum(1 - chances, math.exp(-WIDEST_LOGIT))).clip(
            -2 * WIDEST_LOGIT
        )
        logs = np.log(chances) + [math.log(v.numerator) - math.log(v.denominator) for v in prices]
        kinds.append(Kind(np.column_stack([logits, logs]), min(copies, MOST_COPIES)))
    if not kinds:
        return None
    highest = max(kind.points[:, 1].max() for kind in kinds)  # the currency is of no account
    return Shape([Kind(points - (0, highest), copies) for points, copies in kinds], market.K)


def within(shape: Shape, most_buyers: int) -> Shape:
    """Returns the shape with its largest crowds thinned, as far as that brings it within the
    limit."""
    while (excess := sum(kind.copies for kind in shape.kinds) - most_buyers) > 0:
        at = max(range(len(shape.kinds)), key=lambda at: shape.kinds[at].copies)
        points, copies = shape.kinds[at]
        if copies == 1:
            break
        shape = shape.replacing(at, Kind(points, max(copies // 2, copies - excess)))
    return shape


def _sample(random: RandomState, things: list[Any], most: int) -> list[Any]:
    """Returns at most so many of the things, in their own order."""
    return [things[at] for at in sorted(random.permutation(len(things))[:most])]


def alike_buyers(random: RandomState, units: int) -> Shape:
    """Returns one crowd. Its chances run from a jackpot to a few sales for each unit."""
    copies = int(random.choice([2, 4, 16, 16, 32])) * units
    size = random.randint(2, 8)
    demand = np.sort(random.normal(0, 1.2, size))  # the logarithm of the mean sales for each unit
    demand[0] -= random.choice([0, 6])
    logits = demand + math.log(units / copies)
    points = np.column_stack([logits, random.normal(0.25 * demand.clip(-2), 0.2)])
    return Shape([Kind(points, min(copies, MOST_COPIES))], units)


def mixed_buyers(random: RandomState, units: int) -> Shape:
    """Returns sure buyers, crowds and rare giants, which all bring about the same revenue."""
    kinds = []
    for _ in range(random.randint(2, 5)):
        copies = min(int(random.choice([1, 1, units, 4 * units])), MOST_COPIES)
        logit = random.choice([SURE, -SURE, *random.normal(math.log(units / copies) - 1, 1.5, 2)])
        logits = logit - np.arange(random.choice([1, 1, 1, 2])) * random.exponential(3)
        logs = random.normal(-math.log(copies), 0.5, len(logits))
        kinds.append(Kind(np.column_stack([logits, logs]), copies))
    if random.random() < 0.5:  # cheap buyers first is the hard order for most algorithms
        kinds.sort(key=lambda kind: -kind.points[0, 0])
    return Shape(kinds, units)


def tiers(random: RandomState, units: int) -> Shape:
    """Returns tiers of buyers, each rarer and dearer than the last."""
    size, copies = random.randint(4, 10), min(units, MOST_COPIES)
    logits = random.normal(1.5, 1) - np.cumsum(random.exponential(random.choice([0.7, 2]), size))
    logits[-1] -= random.choice([0, 8])
    logs = random.normal(0, 0.4, size)
    return Shape([Kind(np.array([pair]), copies) for pair in zip(logits, logs, strict=True)], units)


def grown(shape: Shape, random: RandomState, stays_alike: bool) -> Shape:
    """Returns a shape one step larger, and at first much the same market: a kind has twice the
    buyers, has one more price, or parts in two; or there is one more kind."""
    kinds, at = list(shape.kinds), random.randint(len(shape.kinds))
    points, copies = kinds[at]
    halved = _halved(points)
    moves = ["double"] * (2 * copies <= MOST_COPIES) + ["price"] * (len(points) < MOST_POINTS)
    if not stays_alike and len(kinds) < MOST_KINDS:
        moves += ["part", "add"]
    match random.choice(moves or ["none"]):
        case "double":
            return shape.replacing(at, Kind(halved, 2 * copies))
        case "price":
            ordered = points[np.argsort(points[:, 0])]
            ends = np.vstack([ordered[0] - (2, 0.5), ordered, ordered[-1] + (1.5, 0.1)])
            place = random.randint(len(ends) - 1)
            between = ends[place : place + 2].mean(axis=0)
            return shape.replacing(at, Kind(np.vstack([points, between]), copies))
        case "part":
            apart = random.normal(0, 0.1, halved.shape)
            return shape.replacing(at, Kind(halved + apart, copies), Kind(halved - apart, copies))
        case "add":
            extra = points[:1] + random.normal((-1, -1.5), (2, 1), (1, 2))
            kinds.insert(random.randint(len(kinds) + 1), Kind(extra, 1))
    return Shape(kinds, shape.units)


def nearer_a_limit(shape: Shape) -> Iterator[Shape]:
    """Yields shapes, each with one change: a price sure to sell, or far rarer, or a crowd twice
    as fine."""
    for at, (points, copies) in enumerate(shape.kinds):
        for row, (logit, log) in enumerate(points):
            sure = SURE, log + np.logaddexp(0, -logit)  # at the same price
            for point in sure, (logit - RARER, log):
                moved = points.copy()
                moved[row] = point
                yield shape.replacing(at, Kind(moved, copies))
        if 2 * copies <= MOST_COPIES:
            yield shape.replacing(at, Kind(_halved(points), 2 * copies))


def pruned(shape: Shape) -> Iterator[Shape]:
    """Yields shapes, each without one kind, or without one price."""
    for at, (points, copies) in enumerate(shape.kinds):
        if len(shape.kinds) > 1:
            yield shape.replacing(at)
        for row in range(len(points) if len(points) > 1 else 0):
            yield shape.replacing(at, Kind(np.delete(points, row, axis=0), copies))


def _halved(points: Points) -> Points:
    """Returns the points with half the chance of each sale, and so half the revenue."""
    return np.column_stack(
        [-np.logaddexp(0, math.log(2) - points[:, 0]), points[:, 1] - math.log(2)]
    )
