"""The model: K units, and independent buyers with finite distributions of value."""

import os
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache, wraps
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

Buyer = dict[Fraction, Fraction]
Offers = Sequence[tuple[int, Fraction]]
Profile = tuple[Fraction, ...]
Found = TypeVar("Found")

# Mutation testing changes kspm between runs in one process, so it turns the memory off.
REMEMBERED_MARKETS = 0 if os.environ.get("KSPM_FORGET") else 8_000
MOST_REMEMBERED_BUYERS = 300


class Instance(NamedTuple):
    buyers: list[Buyer]
    K: int

    @property
    def units(self) -> int:
        """K, under the name that kspm's functions give it."""
        return self.K

    def __repr__(self) -> str:
        return f"instance({self.K}, {', '.join(repr(buyer_text(b)) for b in self.buyers)})"


class Contents:
    """Buyers as the key of a cache. Their integers are far quicker to hash than Fractions are."""

    def __init__(self, buyers: Sequence[Buyer]) -> None:
        self.buyers = buyers
        self.key = tuple(
            tuple([number.as_integer_ratio() for pair in buyer.items() for number in pair])
            for buyer in buyers
        )

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Contents) and self.key == other.key


def remembered(function: Callable[..., Found]) -> Callable[..., Found]:
    """Caches a function of the buyers and more. Many checks ask the same of the same markets."""

    @lru_cache(maxsize=REMEMBERED_MARKETS)
    def known(contents: Contents, *more: Any) -> Found:
        return function(contents.buyers, *more)

    @wraps(function)
    def recalled(buyers: Sequence[Buyer], *more: Any) -> Found:
        if len(buyers) > MOST_REMEMBERED_BUYERS:
            return function(buyers, *more)
        return known(Contents(buyers), *more)

    return recalled


def instance(K: int, *buyers: str) -> Instance:
    """Returns a market in short: `instance(1, "1: 3/4, 2: 1/4", "3: 1")`."""
    return Instance([parse_buyer(text) for text in buyers], K)


def parse_buyer(text: str) -> Buyer:
    pairs = (pair.split(":") for pair in text.split(","))
    return {Fraction(value): Fraction(probability) for value, probability in pairs}


def buyer_text(buyer: Buyer) -> str:
    return ", ".join(f"{value}: {probability}" for value, probability in buyer.items())


def q(buyer: Buyer, price: Fraction) -> Fraction:
    """Returns the chance that the buyer accepts the price."""
    return sum((p for value, p in buyer.items() if value >= price), Fraction(0))


def support(buyer: Buyer) -> list[Fraction]:
    return sorted(value for value, p in buyer.items() if p > 0)


@remembered
def profiles(buyers: Sequence[Buyer]) -> Sequence[tuple[Profile, Fraction]]:
    """Returns every combination of values, with its probability."""
    found: list[tuple[Profile, Fraction]] = [((), Fraction(1))]
    for buyer in buyers:
        own = [(value, buyer[value]) for value in support(buyer)]
        found = [((*values, value), chance * p) for values, chance in found for value, p in own]
    return tuple(found)


def with_bid(profile: Profile, buyer: int, bid: Fraction) -> Profile:
    return (*profile[:buyer], bid, *profile[buyer + 1 :])


def distinct_objects(buyers: Sequence[Buyer]) -> list[Buyer]:
    """Returns each dict once. A crowd shares one, so this is quicker than comparing Fractions."""
    return list(dict(zip(map(id, buyers), buyers, strict=True)).values())


def kinds_of(market: Instance) -> list[Buyer]:
    """Returns one of each set of identical buyers."""
    return list({frozenset(b.items()): b for b in distinct_objects(market.buyers)}.values())


def each_changed(market: Instance, change: Callable[[Buyer], Buyer]) -> Instance:
    changed = {id(buyer): change(buyer) for buyer in distinct_objects(market.buyers)}
    return Instance([changed[id(buyer)] for buyer in market.buyers], market.K)


def changing(market: Instance, kind: Buyer, into: Buyer) -> Instance:
    return each_changed(market, lambda buyer: into if buyer == kind else buyer)


def scaled(market: Instance, factor: Fraction) -> Instance:
    return each_changed(market, lambda buyer: {value * factor: p for value, p in buyer.items()})


def runs(buyers: Sequence[Buyer]) -> list[tuple[Buyer, int]]:
    """Returns each stretch of neighbours who are written alike, with its length."""
    shared = (list(copies) for _, copies in groupby(buyers, key=id))
    alike = (list(run) for _, run in groupby(shared, key=lambda copies: list(copies[0].items())))
    return [(run[0][0], sum(map(len, run))) for run in alike]


def in_type(number: Callable[[Any], Any], buyers: Iterable[Buyer]) -> list[dict[Any, Any]]:
    return [{number(value): number(p) for value, p in buyer.items()} for buyer in buyers]
