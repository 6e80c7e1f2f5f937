"""A binomial with mean K sells nearly K·c(K). This stands in for the text's Poisson limit.

De Moivre's identity gives its unsold units from the one mass Pr[B = K], and that mass is hardly
more than Poisson's. No infinite sum and no total variation is needed.
"""

from typing import Any

from proofs_tests.algebra import between, exp_is_positive, multiply
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    exp,
    exp_of_a_sum,
    exp_tangent,
    implies,
    lemma,
    unfold,
)
from proofs_tests.part4_bernoulli.binomial_limit import binomial_below, binomial_sales
from proofs_tests.part5_poisson_limit.poisson_identity import next_poisson_mass
from proofs_tests.part5_poisson_limit.slack import binomial_chances
from proofs_tests.statement import c, poisson


def binomial(m: Any, h: Any, k: Any) -> Any:
    """Pr[Binomial(m, h) = k]."""
    return binomial_below(m, h, k + 1) - binomial_below(m, h, k)


@lemma
def next_binomial_mass(m: Int, h: Real, k: Int) -> Proof:
    """k·(1 − h)·Pr[B = k] = (m − k + 1)·h·Pr[B = k − 1]."""
    yield Claim(
        given=[m >= 0],
        shows=[k * (1 - h) * binomial(m, h, k) == (m - k + 1) * h * binomial(m, h, k - 1)],
        induction=m,
    )
    yield multiply(next_binomial_mass(m - 1, h, k), 1 - h)
    yield multiply(next_binomial_mass(m - 1, h, k - 1), h)


@lemma
def de_moivre(m: Int, h: Real, k: Int) -> Proof:
    """k − E[min(B, k)] = (k − m·h)·Pr[B < k] + k·(1 − h)·Pr[B = k]."""
    unsold = (k - m * h) * binomial_below(m, h, k) + k * (1 - h) * binomial(m, h, k)
    yield Claim(
        given=[m >= 0, k >= 0, between(0, h, 1)],
        shows=[k - binomial_sales(m, h, k) == unsold],
        induction=k,
    )
    yield de_moivre(m, h, k - 1), next_binomial_mass(m, h, k), binomial_chances(m, h, k)


@lemma
def nobody_buys(m: Int, h: Real) -> Proof:
    """(1 − h)^m ≤ exp(−m·h)."""
    yield Claim(
        given=[m >= 0, between(0, h, 1)],
        shows=[binomial_below(m, h, 1) <= exp(-m * h)],
        induction=m,
    )
    before = (1 - m) * h
    yield exp_tangent(-m * h), binomial_chances(m - 1, h, 0), multiply(nobody_buys(m - 1, h), 1 - h)
    yield exp_is_positive(before), multiply(exp_tangent(-h), exp(before)), exp_of_a_sum(before, -h)


@lemma
def binomial_is_nearly_poisson(m: Int, h: Real, k: Int) -> Proof:
    """(1 − k·h)·Pr[B = k] is at most the Poisson mass at k, for the same mean."""
    mass, before, mean = binomial(m, h, k), binomial(m, h, k - 1), m * h
    yield Claim(
        given=[m >= 0, k >= 0, between(0, h, 1), k * h <= 1],
        shows=[(1 - k * h) * mass <= poisson(k, mean)],
        induction=k,
    )
    yield binomial_chances(m, h, k), binomial_chances(m, h, k + 1)
    yield nobody_buys(m, h), multiply(k, h * mass)
    yield implies(k == 0, (1 - k * h) * mass <= poisson(k, mean))
    earlier = 1 - (k - 1) * h
    yield multiply(k - 1, h, h, k, mass), multiply(next_binomial_mass(m, h, k), earlier)
    yield (
        multiply(k - 1, h, before, earlier),
        multiply(binomial_is_nearly_poisson(m, h, k - 1), mean),
    )
    yield next_poisson_mass(k, mean), multiply((1 - k * h) * mass <= poisson(k, mean), k)


@lemma
def a_full_crowd_sells(N: Int, h: Real, K: Int) -> Proof:
    """If N·h = K, then E[min(B, K)] ≥ K·(c(K) − K·h)."""
    yield Claim(
        given=[K >= 1, N >= 0, between(0, h, 1), K * h <= 1, N * h == K],
        shows=[binomial_sales(N, h, K) >= K * (c(K) - K * h)],
    )
    mass = binomial(N, h, K)
    yield binomial_is_nearly_poisson(N, h, K), binomial_chances(N, h, K + 1)
    yield unfold(c(K)), multiply(mass <= 1, K * h)
    yield mass <= 1 - c(K) + K * h
    yield de_moivre(N, h, K), multiply(K, h, mass), multiply(mass <= 1 - c(K) + K * h, K)
