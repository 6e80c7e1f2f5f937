"""With all prices 1, Z′ = min(Z, K), whose mean is Σ f·u in any order."""

from typing import Any

from proofs_tests.algebra import multiply, smaller
from proofs_tests.constructions.variables import (
    Outcome,
    Variables,
    behind,
    capped_mean,
    demand,
    first_k_sum,
    mean_z_prime,
    reach,
    sold,
)
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    when,
)
from proofs_tests.part4_bernoulli.reach import hits, z_prime_by_reach
from proofs_tests.part4_bernoulli.smoothing_limit import level_prices_factor_out, levelled


@definition
def all_ones(outcome: Outcome) -> Bool:
    """Each price is 1."""
    return any_of(outcome.empty, all_of(outcome.price == 1, all_ones(outcome.rest)))


def has_unit(K: Any) -> Any:
    return when(K >= 1, 1, 0)


@lemma
def z_prime_counts(outcome: Outcome, K: Int) -> Proof:
    """In every outcome, and so in every order, the first K of Z ones sum to min(Z, K)."""
    yield Claim(
        given=[all_ones(outcome), K >= 0],
        shows=[first_k_sum(outcome, K) == smaller(hits(outcome), K), hits(outcome) >= 0],
        induction=outcome,
    )
    yield z_prime_counts(outcome.rest, K - 1), z_prime_counts(outcome.rest, K)


@lemma
def one_more_unit(s: Variables, K: Int) -> Proof:
    """The K-th unit sells unless one is left."""
    yield Claim(
        given=[], shows=[sold(s, K) - sold(s, K - 1) == has_unit(K) - reach(s, K)], induction=s
    )
    yield one_more_unit(s.rest, K)


@lemma
def one_more_variable(s: Variables, u: Real, K: Int) -> Proof:
    """A variable adds as much at the end as in front, where it takes a unit or does not."""
    in_front = u * (has_unit(K) + sold(s, K - 1)) + (1 - u) * sold(s, K)
    yield Claim(given=[], shows=[sold(s, K) + u * reach(s, K) == in_front])
    yield multiply(one_more_unit(s, K), u)


@lemma
def no_units_no_sales(s: Variables, K: Int) -> Proof:
    """Without units, f and Σ f·u are 0."""
    yield Claim(given=[K <= 0], shows=[sold(s, K) == 0, reach(s, K) == 0], induction=s)
    yield no_units_no_sales(s.rest, K), no_units_no_sales(s.rest, K - 1)


@lemma
def capped_mean_by_reach(s: Variables, K: Int, others: Int) -> Proof:
    """E[min(Z, K)] = Σ f·u, also beside some others that surely occur."""
    yield Claim(
        given=[],
        shows=[capped_mean(s, K, others) == smaller(others, K) + sold(s, K - others)],
        induction=s,
    )
    yield multiply(capped_mean_by_reach(s.rest, K, others + 1), s.u)
    yield multiply(capped_mean_by_reach(s.rest, K, others), 1 - s.u)
    yield one_more_variable(s.rest, s.u, K - others)
    yield multiply(smaller(others + 1, K) - smaller(others, K) == has_unit(K - others), s.u)


def mean_count(s: Any, K: Any) -> Any:
    """E[min(Z, K)] for prices 1, from its definition."""
    return capped_mean(s, K, 0)


@lemma
def z_prime_is_the_count(s: Variables, K: Int) -> Proof:
    """With all prices 1, E[Z′] = E[min(Z, K)]."""
    ones = levelled(s, 1)
    yield Claim(given=[K >= 0], shows=[mean_z_prime(ones, K) == mean_count(s, K)])
    yield z_prime_by_reach(ones, K), level_prices_factor_out(s, 1, K), capped_mean_by_reach(s, K, 0)


@lemma
def any_variable_may_come_last(
    later: Variables, s: Variables, name: Int, z: Real, u: Real, K: Int
) -> Proof:
    """Moving one variable to the end changes neither Σ u, nor the last f, nor Σ f·u."""
    inside, others = behind(later, s.plus(name, z, u)), behind(later, s)
    at_the_end = others.plus(name, z, u)
    yield Claim(
        given=[],
        shows=[
            reach(inside, K) == reach(at_the_end, K),
            sold(inside, K) == sold(at_the_end, K),
            demand(inside) == demand(at_the_end),
        ],
        induction=later,
    )
    yield multiply(any_variable_may_come_last(later.rest, s, name, z, u, K - 1), later.u)
    yield multiply(any_variable_may_come_last(later.rest, s, name, z, u, K), later.u)
