"""Draws ordinary markets from the families, in disguises that meet hidden assumptions."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, scaled
from proofs_tests.guard.markets.families import FAMILIES

# (buyers, units). Effort here is counted in markets, never in seconds, so that runs repeat.
SMALL_SIZES = [(1, 1), (2, 1), (2, 1), (3, 1), (5, 1), (8, 1), (3, 2), (6, 2), (8, 3), (9, 5)]
MIDDLE_SIZES = [(24, 1), (20, 2), (30, 3), (30, 5), (40, 8)]
LARGE_SIZES = [(300, 1), (150, 2), (120, 6), (100, 12), (100, 24), (130, 40)]
SCALES = [Fraction(10) ** power for power in (-9, -6, -3, -2, -1, 2, 6, 12)]
SCALES += [Fraction(1, 3), Fraction(7, 10), Fraction(19, 10)]
MOST_BYSTANDERS = 300


def drawn(random: Random, sizes: list[tuple[int, int]], each: int) -> Iterator[Instance]:
    """`each` markets of every family, in turn through the sizes."""
    first = random.randrange(len(sizes))
    for turn in range(each):
        for place, family in enumerate(FAMILIES):
            n, K = sizes[(first + turn + place) % len(sizes)]
            yield disguised(random, family(random, n, K))


def disguised(random: Random, market: Instance) -> Instance:
    if random.random() < 0.3:
        kind = random.choice(kinds_of(market))
        market = changing(market, kind, _with_idle_values(random, kind))
    if random.random() < 0.6:
        market = scaled(market, random.choice(SCALES))
    if random.random() < 0.5:
        market = Instance([_shuffled(random, buyer) for buyer in market.buyers], market.K)
    buyers = list(market.buyers)
    if random.random() < 0.02:
        buyers += [{Fraction(0): Fraction(1)}] * random.randint(1, MOST_BYSTANDERS)
    if random.random() < 0.5:
        random.shuffle(buyers)
    return Instance(buyers[:: random.choice([1, -1])], market.K)


def _with_idle_values(random: Random, buyer: Buyer) -> Buyer:
    """Values that never occur, or a low one that almost never does."""
    top = max(buyer) or Fraction(1)
    if random.random() < 0.5:
        return {**{top * Fraction(random.randint(0, 40), 20): Fraction(0) for _ in "ab"}, **buyer}
    lowest = min(buyer)
    sliver = buyer[lowest] / 10**6
    return {**buyer, lowest: buyer[lowest] - sliver, lowest / 2: sliver} if lowest else buyer


def _shuffled(random: Random, buyer: Buyer) -> Buyer:
    return dict(random.sample(list(buyer.items()), len(buyer)))
