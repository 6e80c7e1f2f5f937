"""The random markets, and whether kspm holds the one that was meant."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import Any

import kspm
from proofs_tests.examples.model import Buyer, Instance, Offers
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.regression.front_door import sources
from proofs_tests.regression.front_door.sources import Tallies
from proofs_tests.regression.right import assert_right

MARKETS = 25  # in each test; the last is a crowd


def drawn(
    seed: str, count: int = MARKETS, layout: str = "rows"
) -> Iterator[tuple[Random, Tallies, bool, int]]:
    """Each market with its own source of chance, whether it is exact, and a stock."""
    for turn in range(count):
        random = Random(f"{seed} {turn}")
        is_exact, is_a_crowd = random.random() < 0.5, turn == MARKETS - 1
        has_rare_values = layout not in ("rows", "count") and not is_a_crowd and turn % 2 == 1
        n = len(tallies := sources.random_tallies(random, is_exact, is_a_crowd, has_rare_values))
        stocks = [1, 2, 3] + [n // 2 + 1, 5 * n // 2] * (not is_a_crowd)
        yield random, tallies, is_exact, random.choice(stocks)


def meant(tallies: Tallies, is_a_sample: bool) -> list[Any]:
    """The fit is judged by `test_a_fit_claims_no_more_than_was_seen`, and must only agree here."""
    if not is_a_sample:
        return list(sources.frequencies(tallies).values())
    samples = ([value for value, n in own.items() for _ in range(n)] for own in tallies.values())
    return list(kspm.Market.from_samples(samples))


def assert_is(built: Any, buyers: list[Buyer], is_exact: bool, names: Iterable[str] | None) -> None:
    assert built.names is None if names is None else list(built.names) == list(names)
    number = Fraction if is_exact else float
    assert_right(built, Instance(buyers, 1), number, ["Market"])
    assert [set(own) for own in built] == [set(map(number, buyer)) for buyer in buyers]


def assert_has_the_demand_of(built: Any, buyers: list[Any], names: list[str]) -> None:
    """A demand curve states chances of a sale. In floats, their differences have fewer digits."""
    assert list(built.names) == names
    for found, buyer in zip(built, buyers, strict=True):
        assert sorted(found) == sorted(map(float, buyer))
        tails = [accumulate(map(own.get, sorted(own, reverse=True))) for own in (found, buyer)]
        assert all(map(float_agrees, *tails))


def exactly(offers: Iterable[tuple[int, Any]], buyers: list[Buyer]) -> Offers:
    """A float price stands for the value that it was read from."""

    def exact(buyer: Buyer, price: Any) -> Fraction:
        return price if isinstance(price, Fraction) else min(v for v in buyer if float(v) == price)

    return [(i, exact(buyers[i], price)) for i, price in offers]


def is_a_sample(tallies: Tallies, layout: str) -> bool:
    are_ones = all(set(own.values()) == {1} for own in tallies.values())
    return layout in ("rows", "count") or (layout == "weight" and are_ones)
