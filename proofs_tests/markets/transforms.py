"""The registry of transforms; metamorphic ones, which should not change what an algorithm earns;
and those that bring a market into a class that claims are made about.
"""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import (
    Buyer,
    Instance,
    changing,
    distinct_objects,
    each_changed,
    kinds_of,
    scaled,
    support,
)
from proofs_tests.markets.parts import ONE, TEN, ZERO, with_demand_times, with_tails
from proofs_tests.markets.sizes import SMALL, Size
from proofs_tests.oracles.revenue_curve import concave_hull, demand_of

Transform = Callable[[Random, Instance, Size], Instance]  # each heeds at most one axis of the size

TRANSFORMS: dict[str, Transform] = {}


class Transforms(list[str]):
    def add(self, transform: Transform, name: str = "") -> Transform:
        """Registers the transform under its name, and returns it, so that this can decorate."""
        self.append(name or transform.__name__)
        TRANSFORMS[self[-1]] = transform
        return transform


IDLE_VALUES, SCALING, SHUFFLING, PLACING = (Transforms() for _ in range(4))
SCALES = [TEN**power for power in (-9, -6, -3, -2, -1, 2, 6, 12)] + [TEN / 19, ONE * 7 / 10]


@IDLE_VALUES.add
def with_impossible_values(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with values of chance 0 added to one kind of buyer."""
    kind = random.choice(kinds_of(market))
    values = ((max(kind) or ONE) * Fraction(random.randint(0, 40), 20) for _ in range(2))
    return changing(market, kind, dict.fromkeys(values, ZERO) | kind)


@IDLE_VALUES.add
def with_a_rare_low_value(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with a rare new lowest value for one kind of buyer."""
    kind = random.choice(kinds_of(market))
    lowest = min(kind)
    tiny = kind[lowest] / 10**6
    lowered = kind | {lowest: kind[lowest] - tiny, lowest / 2: tiny}
    return changing(market, kind, lowered) if lowest else market


@SCALING.add
def rescaled(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market in another currency."""
    return scaled(market, random.choice(SCALES))


@SCALING.add
def in_thirds(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market in thirds of its unit. A third is no decimal and no float."""
    return scaled(market, ONE / 3)


@SHUFFLING.add
def values_shuffled(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with each buyer's values listed in a random order."""
    buyers = [dict(random.sample(list(buyer.items()), len(buyer))) for buyer in market.buyers]
    return Instance(buyers, market.K)


@SHUFFLING.add
def buyers_shuffled(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the buyers in a random order."""
    return Instance(random.sample(market.buyers, len(market.buyers)), market.K)


@SHUFFLING.add
def buyers_reversed(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the buyers in reverse order."""
    return Instance(market.buyers[::-1], market.K)


@SHUFFLING.add
def behind_bystanders(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market after some buyers who are worth nothing."""
    room = max(0, SMALL.buyers - len(market.buyers))
    return Instance([{ZERO: ONE}] * random.randint(0, room) + market.buyers, market.K)


# Where the few who matter stand in a crowd. They keep their order.


@PLACING.add
def placed_last(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with the few buyers who differ placed after the crowd."""
    few, crowd = _few_and_crowd(market)
    return Instance(crowd + few, market.K)


@PLACING.add
def placed_within(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with those few together, in the crowd's second half."""
    few, crowd = _few_and_crowd(market)
    at = random.randint(len(crowd) // 2, len(crowd))
    return Instance(crowd[:at] + few + crowd[at:], market.K)


@PLACING.add
def scattered(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with those few apart, anywhere in the crowd."""
    few, crowd = _few_and_crowd(market)
    places = sorted((random.randint(0, len(crowd)) for _ in few), reverse=True)
    for place, buyer in zip(places, reversed(few), strict=True):
        crowd.insert(place, buyer)
    return Instance(crowd, market.K)


def _few_and_crowd(market: Instance) -> tuple[list[Buyer], list[Buyer]]:
    """Returns the few buyers who differ, and the crowd. The crowd is the commonest kind of
    buyer."""
    ((commonest, _),) = Counter(map(id, market.buyers)).most_common(1)
    few = [buyer for buyer in market.buyers if id(buyer) != commonest]
    return few, [buyer for buyer in market.buyers if id(buyer) == commonest]


RESTRICTIONS = Transforms()


@RESTRICTIONS.add
def made_alike(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with each buyer replaced by the average of all."""
    return averaged(market)


def averaged(market: Instance) -> Instance:
    """Returns as many copies of the average buyer, so each price meets the same demand."""
    average: Buyer = {}
    copies = Counter(map(id, market.buyers))
    for kind in distinct_objects(market.buyers):
        part = Fraction(copies[id(kind)], len(market.buyers))
        for value in support(kind):
            average[value] = average.get(value, ZERO) + part * kind[value]
    return Instance([dict(sorted(average.items()))] * len(market.buyers), market.K)


@RESTRICTIONS.add
def made_regular(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with only the values on each revenue curve's concave hull.

    Virtual values then rise. The LP and the optimal auction earn what they did.
    """

    def ironed(buyer: Buyer) -> Buyer:
        return with_tails(*((edge.price, edge.stop) for edge in concave_hull(demand_of(buyer))))

    return each_changed(market, ironed)


@RESTRICTIONS.add
def with_one_unit(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with one unit. Demand falls with the stock."""
    thinned = each_changed(market, lambda buyer: with_demand_times(buyer, ONE / market.K))
    return Instance(thinned.buyers, 1)
