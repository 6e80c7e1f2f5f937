"""The same market in a form that meets a hidden assumption."""

from collections import Counter
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, scaled
from proofs_tests.guard.parts import ONE, TEN, ZERO
from proofs_tests.guard.sizes import SMALL, Size
from proofs_tests.guard.transforms.registry import Group

IDLE_VALUES, SCALING, SHUFFLING, PLACING = (Group() for _ in range(4))
SCALES = [TEN**power for power in (-9, -6, -3, -2, -1, 2, 6, 12)] + [TEN / 19, ONE * 7 / 10]


@IDLE_VALUES.add
def with_impossible_values(random: Random, market: Instance, size: Size) -> Instance:
    """One kind of buyer gets values that have no chance."""
    kind = random.choice(kinds_of(market))
    values = ((max(kind) or ONE) * Fraction(random.randint(0, 40), 20) for _ in range(2))
    return changing(market, kind, dict.fromkeys(values, ZERO) | kind)


@IDLE_VALUES.add
def with_a_rare_low_value(random: Random, market: Instance, size: Size) -> Instance:
    """One kind of buyer gets a new lowest value, with a sliver of chance."""
    kind = random.choice(kinds_of(market))
    lowest = min(kind)
    sliver = kind[lowest] / 10**6
    lowered = kind | {lowest: kind[lowest] - sliver, lowest / 2: sliver}
    return changing(market, kind, lowered) if lowest else market


@SCALING.add
def rescaled(random: Random, market: Instance, size: Size) -> Instance:
    """In another currency."""
    return scaled(market, random.choice(SCALES))


@SCALING.add
def in_thirds(random: Random, market: Instance, size: Size) -> Instance:
    """A third is no decimal and no float."""
    return scaled(market, ONE / 3)


@SHUFFLING.add
def values_shuffled(random: Random, market: Instance, size: Size) -> Instance:
    """Each buyer lists its values in a random order."""
    buyers = [dict(random.sample(list(buyer.items()), len(buyer))) for buyer in market.buyers]
    return Instance(buyers, market.K)


@SHUFFLING.add
def buyers_shuffled(random: Random, market: Instance, size: Size) -> Instance:
    """In a random order."""
    return Instance(random.sample(market.buyers, len(market.buyers)), market.K)


@SHUFFLING.add
def buyers_reversed(random: Random, market: Instance, size: Size) -> Instance:
    """The last buyer comes first."""
    return Instance(market.buyers[::-1], market.K)


@SHUFFLING.add
def behind_bystanders(random: Random, market: Instance, size: Size) -> Instance:
    """After some buyers who are worth nothing."""
    room = max(0, SMALL.buyers - len(market.buyers))
    return Instance([{ZERO: ONE}] * random.randint(0, room) + market.buyers, market.K)


# Where the few who matter stand in a crowd. They keep their order.


@PLACING.add
def placed_last(random: Random, market: Instance, size: Size) -> Instance:
    """The few buyers who differ come after the crowd."""
    few, crowd = _few_and_crowd(market)
    return Instance(crowd + few, market.K)


@PLACING.add
def placed_within(random: Random, market: Instance, size: Size) -> Instance:
    """They stand together, in the crowd's second half."""
    few, crowd = _few_and_crowd(market)
    at = random.randint(len(crowd) // 2, len(crowd))
    return Instance(crowd[:at] + few + crowd[at:], market.K)


@PLACING.add
def scattered(random: Random, market: Instance, size: Size) -> Instance:
    """They stand apart, anywhere in the crowd."""
    few, crowd = _few_and_crowd(market)
    places = sorted((random.randint(0, len(crowd)) for _ in few), reverse=True)
    for place, buyer in zip(places, reversed(few), strict=True):
        crowd.insert(place, buyer)
    return Instance(crowd, market.K)


def _few_and_crowd(market: Instance) -> tuple[list[Buyer], list[Buyer]]:
    """The crowd is the commonest kind of buyer."""
    ((commonest, _),) = Counter(map(id, market.buyers)).most_common(1)
    few = [buyer for buyer in market.buyers if id(buyer) != commonest]
    return few, [buyer for buyer in market.buyers if id(buyer) == commonest]
