"""Hypothesis strategies for markets, and exact oracles, for your own tests: docs/extending.md."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import cycle, islice
from random import Random
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from proofs_tests.examples import strategies as small
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.markets import families
from proofs_tests.oracles import crowds
from proofs_tests.oracles.policies import spm_revenue

__all__ = ["buyers", "lp_value", "markets", "optimal_revenue", "revenue"]

Buyers = Sequence[Mapping[Any, Any]]
LARGEST_VALUE, LARGEST_WEIGHT = 100, 20  # of a plain buyer; small, so that ties are common


def buyers(max_values: int = 6) -> st.SearchStrategy[Buyer]:
    """Returns a strategy for one buyer's {value: probability}, in Fractions."""
    _check_bounds("values", 1, 1, max_values)
    values = st.integers(0, max(LARGEST_VALUE, 2 * max_values))
    weights = st.dictionaries(
        values, st.integers(1, LARGEST_WEIGHT), min_size=1, max_size=max_values
    )
    return weights.map(
        lambda own: {Fraction(v): Fraction(w, sum(own.values())) for v, w in sorted(own.items())}
    )


def markets(
    *,
    min_buyers: int = 1,
    max_buyers: int = 8,
    max_values: int = 6,
    min_units: int = 1,
    max_units: int = 8,
) -> st.SearchStrategy[Instance]:
    """Returns a strategy for markets within these bounds, each with `.buyers` and `.units`.

    A third are plain, and failures shrink towards those. The others are the proof's own examples,
    and the families on which a mistake costs most.
    """
    _check_bounds("buyers", 0, min_buyers, max_buyers)
    _check_bounds("units", 1, min_units, max_units)
    units, one = st.integers(min_units, max_units), buyers(max_values)
    plain = st.builds(Instance, st.lists(one, min_size=min_buyers, max_size=max_buyers), units)
    hard = st.builds(
        lambda family, seed, n, K: family(Random(seed), max(n, 1), K, max(max_values, 2)),
        st.sampled_from(families.FAMILIES + families.TEXTBOOK),
        st.integers(0, 10**6),
        st.integers(min_buyers, max_buyers) | st.just(max_buyers),
        st.just(min_units) | units,
    )

    def within_bounds(market: Instance) -> Instance:
        n = min(max(len(market.buyers), min_buyers), max_buyers)
        own = islice(cycle(market.buyers or [{Fraction(1): Fraction(1)}]), n)
        K = min(max(market.K, min_units), max_units)
        return Instance([_with_at_most(max_values, buyer) for buyer in own], K)

    return st.one_of(plain, small.markets(), hard).map(within_bounds)


def revenue(buyers: Buyers, units: int, offers: Iterable[tuple[int, Any]]) -> Fraction:
    """Returns what the (buyer, price) offers earn on average, made in order while units last."""
    exact = [(buyer, _exact(price)) for buyer, price in offers]
    if len(asked := {buyer for buyer, _ in exact}) < len(exact) or asked - {*range(len(buyers))}:
        raise ValueError("each offer must go to another buyer, numbered from 0")
    return Fraction(spm_revenue(_in_fractions(buyers), units, exact))


def lp_value(buyers: Buyers, units: int) -> Fraction:
    """Returns the value of the LP, which bounds what any truthful auction earns."""
    return Fraction(crowds.lp_value(_in_fractions(buyers), units))


def optimal_revenue(buyers: Buyers, units: int) -> Fraction:
    """Returns what Myerson's optimal auction earns."""
    return Fraction(crowds.auction_revenue(_in_fractions(buyers), units))


def _check_bounds(what: str, lowest: int, least: int, most: int) -> None:
    if not lowest <= least <= most:
        raise InvalidArgument(f"expected {lowest} <= min_{what} <= max_{what}: got {least}, {most}")


def _with_at_most(size: int, buyer: Buyer) -> Buyer:
    """Returns a new dict of the buyer's highest values. The lowest kept takes the others'
    chance."""
    kept = sorted(buyer)[-size:]
    higher = {value: buyer[value] for value in kept[1:]}
    return {kept[0]: 1 - sum(higher.values(), Fraction(0)), **higher}


def _exact(number: Any) -> Fraction:
    """Returns a Fraction. A float stands for the decimal that it prints as."""
    exact = Fraction(str(number)) if isinstance(number, float) else Fraction(number)
    return Fraction(int(exact.numerator), int(exact.denominator))  # not NumPy's integers


def _in_fractions(buyers: Buyers) -> list[Buyer]:
    return [{_exact(value): _exact(chance) for value, chance in one.items()} for one in buyers]
