"""A hard market, changed as little as will bring it into a class that claims are made about."""

from collections import Counter
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import (
    Buyer,
    Instance,
    distinct_objects,
    each_changed,
    support,
)
from proofs_tests.guard.parts import ONE, ZERO, with_demand_times, with_tails
from proofs_tests.guard.sizes import Size
from proofs_tests.guard.transforms.registry import Group

RESTRICTIONS = Group()


@RESTRICTIONS.add
def made_alike(random: Random, market: Instance, size: Size) -> Instance:
    """See `averaged`."""
    return averaged(market)


def averaged(market: Instance) -> Instance:
    """Each buyer becomes the average of all, so that each price meets the same demand."""
    average: Buyer = {}
    copies = Counter(map(id, market.buyers))
    for kind in distinct_objects(market.buyers):
        part = Fraction(copies[id(kind)], len(market.buyers))
        for value in support(kind):
            average[value] = average.get(value, ZERO) + part * kind[value]
    return Instance([dict(sorted(average.items()))] * len(market.buyers), market.K)


@RESTRICTIONS.add
def made_regular(random: Random, market: Instance, size: Size) -> Instance:
    """Only the values on the hull of the revenue curve stay, so virtual values rise. The LP and
    the optimal auction earn what they did."""

    def ironed(buyer: Buyer) -> Buyer:
        hull, reached = [(ZERO, ZERO)], ZERO  # prices, each with its chance of a sale

        def slope(low: tuple[Fraction, Fraction], high: tuple[Fraction, Fraction]) -> Fraction:
            return (low[0] * low[1] - high[0] * high[1]) / (low[1] - high[1])

        for value in reversed(support(buyer)):
            point = value, (reached := reached + buyer[value])
            while len(hull) > 1 and slope(point, hull[-1]) > slope(hull[-1], hull[-2]):
                hull.pop()
            hull.append(point)
        return with_tails(*hull[1:])

    return each_changed(market, ironed)


@RESTRICTIONS.add
def with_one_unit(random: Random, market: Instance, size: Size) -> Instance:
    """Demand falls with the stock."""
    thinned = each_changed(market, lambda buyer: with_demand_times(buyer, ONE / market.K))
    return Instance(thinned.buyers, 1)
