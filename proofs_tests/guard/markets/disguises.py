"""Changes that leave a market as hard as it was, and meet a hidden assumption or threshold."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, scaled

SCALES = [Fraction(10) ** power for power in (-9, -6, -3, -2, -1, 2, 6, 12)]
SCALES += [Fraction(1, 3), Fraction(7, 10), Fraction(19, 10)]
MOST_BYSTANDERS = 300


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
