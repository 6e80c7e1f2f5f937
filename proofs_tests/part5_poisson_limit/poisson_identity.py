"""E[min(P, K)] = K·c(K), and c(K) lies between 0 and 1."""

from proofs_tests.algebra import between, exp_is_above_its_tangent, exp_is_positive, multiply
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    exp,
    exp_of_a_sum,
    exp_tangent,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.statement import c, poisson


@definition
def poisson_below(j: Int, mean: Real) -> Real:
    """Pr[P < j]."""
    return when(j <= 0, 0, poisson_below(j - 1, mean) + poisson(j - 1, mean))


@definition
def poisson_head(j: Int, mean: Real) -> Real:
    """Σ_{i<j} i·Pr[P = i]."""
    return when(j <= 0, 0, poisson_head(j - 1, mean) + (j - 1) * poisson(j - 1, mean))


@lemma
def next_poisson_mass(j: Int, mean: Real) -> Proof:
    """j·Pr[P = j] = λ·Pr[P = j − 1]."""
    yield Claim(given=[j >= 1], shows=[j * poisson(j, mean) == mean * poisson(j - 1, mean)])
    yield unfold(poisson(j, mean)), multiply(mean / j * j == mean, poisson(j - 1, mean))


@lemma
def the_sum_telescopes(j: Int, mean: Real) -> Proof:
    """Σ_{i<j} i·Pr[P = i] = λ·Pr[P < j] − j·Pr[P = j]."""
    yield Claim(
        given=[j >= 0],
        shows=[poisson_head(j, mean) == mean * poisson_below(j, mean) - j * poisson(j, mean)],
        induction=j,
    )
    yield the_sum_telescopes(j - 1, mean), next_poisson_mass(j, mean)


@lemma
def poisson_identity(K: Int) -> Proof:
    """E[min(P, K)], which is Σ_{j<K} j·Pr[P = j] + K·Pr[P ≥ K], equals K·c(K)."""
    capped = poisson_head(K, K) + K * (1 - poisson_below(K, K))
    yield Claim(given=[K >= 1], shows=[capped == K * c(K)])
    yield the_sum_telescopes(K, K), unfold(c(K))


@lemma
def poisson_is_positive(j: Int, mean: Real) -> Proof:
    """Pr[P = j] > 0."""
    yield Claim(given=[j >= 0, mean > 0], shows=[poisson(j, mean) > 0], induction=j)
    yield poisson_is_positive(j - 1, mean), exp_is_positive(-mean)


@lemma
def a_larger_mean(j: Int, mean: Real, d: Real) -> Proof:
    """Raising λ to λ·(1 + d) multiplies Pr[P = j] by exp((j − λ)·d) at most; less, if j ≥ 1."""
    more, bound = mean + mean * d, poisson(j, mean) * exp((j - mean) * d)
    yield Claim(
        given=[j >= 0, mean > 0, d >= 0],
        shows=[poisson(j, more) <= bound, implies(all_of(j >= 1, d > 0), poisson(j, more) < bound)],
        induction=j,
    )
    before = (j - 1 - mean) * d
    factor, ratio_at_j = exp(before), mean / j
    yield exp_of_a_sum(-mean, (j - mean) * d), multiply(j == 0, d)
    yield multiply(ratio_at_j * j == mean, 1 + d), multiply(more / j == ratio_at_j * (1 + d), j)
    yield multiply(more / j == ratio_at_j * (1 + d), poisson(j - 1, more))
    yield multiply(a_larger_mean(j - 1, mean, d), ratio_at_j, 1 + d)
    yield poisson_is_positive(j, mean), exp_is_positive(before)
    yield multiply(exp_tangent(d), poisson(j, mean), factor), exp_is_above_its_tangent(d)
    yield multiply(exp_of_a_sum(before, d), poisson(j, mean))


@lemma
def the_constant_rises(K: Int) -> Proof:
    """c(K) < c(K + 1)."""
    yield Claim(given=[K >= 1], shows=[c(K) < c(K + 1)])
    yield unfold(c(K), c(K + 1)), next_poisson_mass(K + 1, K + 1), a_larger_mean(K, K, 1 / K)
    yield multiply(poisson(K + 1, K + 1) == poisson(K, K + 1), K + 1)
    yield exp_is_positive(0), multiply(exp(0) == 1, poisson(K, K))


@lemma
def the_constant_is_a_share(K: Int) -> Proof:
    """0 ≤ c(K) ≤ 1."""
    yield Claim(given=[K >= 1], shows=[between(0, c(K), 1)], induction=K)
    yield the_constant_is_a_share(K - 1), the_constant_rises(K - 1), poisson_is_positive(K, K)
    yield unfold(poisson(0, 1)), next_poisson_mass(1, 1), exp_is_positive(-1)
    yield exp_of_a_sum(1, -1), multiply(exp_tangent(1), exp(-1))
