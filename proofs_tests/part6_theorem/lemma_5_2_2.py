"""Lemma 5.2.2: level the prices, split the chances into pieces of size h, and let h shrink."""

from typing import Any

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    demand,
    earned,
    falls_to,
    mean_z,
    mean_z_prime,
    size,
    sold,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, floor, implies, lemma
from proofs_tests.part4_bernoulli.binomial_limit import (
    binomial_sales,
    binomial_sells_least,
    pieces,
    pieces_cover_the_demand,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance, z_prime_by_reach
from proofs_tests.part4_bernoulli.smoothing import first_k_are_reached
from proofs_tests.part4_bernoulli.smoothing_limit import chebyshev
from proofs_tests.part5_poisson_limit.binomials import fewer_variables_sell_more_each
from proofs_tests.part5_poisson_limit.poisson_identity import the_constant_is_a_share
from proofs_tests.part6_theorem.de_moivre import a_full_crowd_sells
from proofs_tests.statement import c


@lemma
def within_a_small_error(s: Variables, K: Int, N: Int, h: Real) -> Proof:
    """If Σ u ≤ K = N·h, then Σ f·u ≥ c(K)·Σ u − (n + K²)·h."""
    yield Claim(
        given=[are_chances(s), K >= 1, demand(s) <= K, h > 0, K * h <= 1, N * h == K],
        shows=[sold(s, K) >= c(K) * demand(s) - (size(s) + K * K) * h],
    )
    m, share = pieces(s, h), c(K) - K * h
    yield pieces_cover_the_demand(s, h), multiply(m <= N, h), multiply(K >= 1, h)
    yield all_of(between(0, m, N), N > 0, h <= 1)
    yield fewer_variables_sell_more_each(m, N, h, K), multiply(a_full_crowd_sells(N, h, K), m)
    yield multiply(N * h == K, share * m), multiply(share * m * h <= binomial_sales(m, h, K), N)
    yield share * m * h <= binomial_sales(m, h, K)
    yield binomial_sells_least(s, h, K), the_constant_is_a_share(K)
    yield multiply(c(K) <= 1, m * h <= demand(s)), multiply(m * h <= K, K * h)


def enough_pieces(gap: Any, error: Any, K: Any) -> Any:
    return floor(error * K / gap) + K * K + 1


@lemma
def the_error_vanishes(gap: Real, error: Real, K: Int) -> Proof:
    """Some h = K/N has K·h ≤ 1 and brings error·h below any positive gap."""
    N = enough_pieces(gap, error, K)
    h = K / N
    yield Claim(
        given=[gap > 0, error >= 0, K >= 1],
        shows=[N >= 1, all_of(h > 0, K * h <= 1, N * h == K), error * h < gap],
    )
    least = error * K / gap
    yield all_of(least >= 0, N >= K * K, N > least, N >= 1)
    yield multiply(K * K <= N, h), multiply(K * h <= 1, K)
    yield multiply(least <= N, gap, h), multiply(least * gap == error * K, h)
    yield multiply(N * h == K, gap), multiply(error * h <= gap, K)


@lemma
def bernoulli_bound(s: Variables, K: Int) -> Proof:
    """If Σ u ≤ K, then E[min(Z, K)] ≥ c(K)·E[Z] for prices 1: any gap would exceed some error."""
    yield Claim(
        given=[are_chances(s), K >= 1, demand(s) <= K], shows=[sold(s, K) >= c(K) * demand(s)]
    )
    gap, error = c(K) * demand(s) - sold(s, K), size(s) + K * K
    N = enough_pieces(gap, error, K)
    yield first_k_are_reached(s, K), the_error_vanishes(gap, error, K)
    yield within_a_small_error(s, K, N, K / N)


@lemma
def nothing_is_negative(s: Variables, K: Int, least: Real) -> Proof:
    """With prices of at least 0 no sum is negative, and without demand E[Z] is 0."""
    yield Claim(
        given=[are_chances(s), falls_to(s, least), least >= 0],
        shows=[
            all_of(demand(s) >= 0, mean_z(s) >= 0, earned(s, K) >= 0),
            implies(demand(s) == 0, mean_z(s) == 0),
        ],
        induction=s,
    )
    yield nothing_is_negative(s.rest, K, s.z), reach_is_a_chance(s.rest, K)


@lemma
def lemma_5_2_2(s: Variables, K: Int) -> Proof:
    """If Σ u ≤ K, then E[Z′] ≥ c(K)·E[Z]."""
    yield Claim(
        given=[are_chances(s), falls_to(s, 0), K >= 1, demand(s) <= K],
        shows=[mean_z_prime(s, K) >= c(K) * mean_z(s)],
    )
    yield z_prime_by_reach(s, K), nothing_is_negative(s, K, 0), chebyshev(s, K, 0)
    yield multiply(bernoulli_bound(s, K), mean_z(s))
    yield multiply(c(K) * mean_z(s) <= earned(s, K), demand(s))
