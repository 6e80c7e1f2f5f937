"""The model: K units, and independent buyers with finite distributions of value."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, product
from typing import NamedTuple

Buyer = dict[Fraction, Fraction]
Offers = Sequence[tuple[int, Fraction]]
Profile = tuple[Fraction, ...]


class Instance(NamedTuple):
    buyers: list[Buyer]
    K: int

    def __repr__(self) -> str:
        return f"instance({self.K}, {', '.join(repr(buyer_text(b)) for b in self.buyers)})"


def instance(K: int, *buyers: str) -> Instance:
    """A market in short: `instance(1, "1: 3/4, 2: 1/4", "3: 1")`."""
    return Instance([parse_buyer(text) for text in buyers], K)


def parse_buyer(text: str) -> Buyer:
    pairs = (pair.split(":") for pair in text.split(","))
    return {Fraction(value): Fraction(probability) for value, probability in pairs}


def buyer_text(buyer: Buyer) -> str:
    return ", ".join(f"{value}: {probability}" for value, probability in buyer.items())


def q(buyer: Buyer, price: Fraction) -> Fraction:
    """The chance that the buyer accepts the price."""
    return sum((p for value, p in buyer.items() if value >= price), Fraction(0))


def support(buyer: Buyer) -> list[Fraction]:
    return sorted(value for value, p in buyer.items() if p > 0)


def profiles(buyers: Sequence[Buyer]) -> Iterator[tuple[Profile, Fraction]]:
    """Every combination of values, with its probability."""
    for values in product(*map(support, buyers)):
        chances = (buyer[value] for buyer, value in zip(buyers, values, strict=True))
        yield values, math.prod(chances, start=Fraction(1))


def with_bid(profile: Profile, buyer: int, bid: Fraction) -> Profile:
    return (*profile[:buyer], bid, *profile[buyer + 1 :])


def kinds_of(market: Instance) -> list[Buyer]:
    """One of each set of identical buyers."""
    return list({frozenset(buyer.items()): buyer for buyer in market.buyers}.values())


def changing(market: Instance, kind: Buyer, into: Buyer) -> Instance:
    return Instance([into if buyer == kind else buyer for buyer in market.buyers], market.K)


def scaled(market: Instance, factor: Fraction) -> Instance:
    return Instance([{v * factor: p for v, p in b.items()} for b in market.buyers], market.K)


def runs(buyers: Sequence[Buyer]) -> list[tuple[Buyer, int]]:
    """Each stretch of neighbours who are written alike, with its length."""
    stretches = groupby(list(buyer.items()) for buyer in buyers)
    return [(dict(pairs), len(list(copies))) for pairs, copies in stretches]
