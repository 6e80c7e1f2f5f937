"""A binomial with mean K sells nearly K·c(K). This stands in for the text's Poisson limit.

De Moivre's identity gives its unsold units from the one mass Pr[B = K], and that mass is hardly
more than Poisson's. No infinite sum and no total variation is needed.
"""

from proofs_tests.algebra import between, multiply
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma, unfold
from proofs_tests.part4_bernoulli.binomial_limit import binomial_below, binomial_sales
from proofs_tests.part5_poisson_limit.binomial_masses import (
    binomial,
    binomial_is_nearly_poisson,
    next_binomial_mass,
)
from proofs_tests.part5_poisson_limit.binomials import binomial_chances
from proofs_tests.statement import c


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
