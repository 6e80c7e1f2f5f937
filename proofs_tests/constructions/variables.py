"""The variables Z(i) as the lemmas see them, and the sums that the text forms from them."""

from typing import Any

from proofs_tests.algebra import between, smaller
from proofs_tests.kernel import Bool, Int, List, Real, all_of, any_of, definition, when


class Variables(List):
    """Z(name) is z with chance u, else 0. They are independent, and the last is in front."""

    name: Int
    z: Real
    u: Real


class Outcome(List):
    """The prices of the variables that occurred, first in front."""

    price: Real


def last(s: Variables) -> tuple[Any, Any, Any]:
    return s.name, s.z, s.u


@definition
def size(s: Variables) -> Int:
    """n."""
    return when(s.empty, 0, 1 + size(s.rest))


@definition
def are_chances(s: Variables) -> Bool:
    """Each u is a probability."""
    return any_of(s.empty, all_of(between(0, s.u, 1), are_chances(s.rest)))


@definition
def falls_to(s: Variables, least: Real) -> Bool:
    """z(1) ≥ … ≥ z(n) ≥ least."""
    return any_of(s.empty, all_of(s.z >= least, falls_to(s.rest, s.z)))


@definition
def at_least(s: Variables, least: Real) -> Bool:
    """Each z is at least this, in any order."""
    return any_of(s.empty, all_of(s.z >= least, at_least(s.rest, least)))


@definition
def demand(s: Variables) -> Real:
    """Σ u."""
    return when(s.empty, 0, demand(s.rest) + s.u)


@definition
def mean_z(s: Variables) -> Real:
    """E[Z] = Σ z·u."""
    return when(s.empty, 0, mean_z(s.rest) + s.z * s.u)


@definition
def first_k_sum(outcome: Outcome, K: Int) -> Real:
    """Z′ in one outcome: the sum of its first K prices."""
    return when(any_of(outcome.empty, K <= 0), 0, outcome.price + first_k_sum(outcome.rest, K - 1))


@definition
def mean_before(s: Variables, later: Outcome, K: Int) -> Real:
    """Z′ averaged over all 2^n outcomes of these variables, with the later ones' outcome fixed."""
    occurs, fails = mean_before(s.rest, later.plus(s.z), K), mean_before(s.rest, later, K)
    return when(s.empty, first_k_sum(later, K), s.u * occurs + (1 - s.u) * fails)


def mean_z_prime(s: Any, K: Any) -> Any:
    """E[Z′], from its definition."""
    return mean_before(s, Outcome.EMPTY, K)


@definition
def capped_mean(s: Variables, K: Int, others: Int) -> Real:
    """E[min(others + the number that occur, K)], averaged over all 2^n outcomes."""
    occurs, fails = capped_mean(s.rest, K, others + 1), capped_mean(s.rest, K, others)
    return when(s.empty, smaller(others, K), s.u * occurs + (1 - s.u) * fails)


@definition
def reach(s: Variables, K: Int) -> Real:
    """The chance that fewer than K occur. It is f at the place after these variables."""
    after = s.u * reach(s.rest, K - 1) + (1 - s.u) * reach(s.rest, K)
    return when(s.empty, when(K >= 1, 1, 0), after)


@definition
def earned(s: Variables, K: Int) -> Real:
    """Σ f·z·u: what offers at the prices z earn, if accepted with the chances u."""
    return when(s.empty, 0, earned(s.rest, K) + s.z * s.u * reach(s.rest, K))


@definition
def sold(s: Variables, K: Int) -> Real:
    """Σ f·u: the units that those offers sell."""
    return when(s.empty, 0, sold(s.rest, K) + s.u * reach(s.rest, K))


@definition
def behind(later: Variables, s: Variables) -> Variables:
    """First s, and then the later variables."""
    return when(later.empty, s, behind(later.rest, s).plus(*last(later)))


@definition
def placed(s: Variables, name: Int, z: Real, u: Real) -> Variables:
    """With one more variable, which moves ahead of those with a lower price."""
    moved_ahead = placed(s.rest, name, z, u).plus(*last(s))
    return when(any_of(s.empty, z <= s.z), s.plus(name, z, u), moved_ahead)


@definition
def by_price(s: Variables) -> Variables:
    """Highest price first. Equal prices keep their order."""
    return when(s.empty, Variables.EMPTY, placed(by_price(s.rest), *last(s)))
