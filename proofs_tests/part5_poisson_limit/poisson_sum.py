"""The Poisson masses sum to 1, so E[min(P, K)] is the limit of its series.

The axioms give no series for exp. The facts come from binomials, in the limit.
"""

from proofs_tests.algebra import archimedes, between, enough, multiply, smaller
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    exp,
    exp_tangent,
    lemma,
    unfold,
    when,
)
from proofs_tests.part4_bernoulli.binomial_limit import binomial_below, binomial_sales
from proofs_tests.part5_poisson_limit.binomial_masses import (
    binomial,
    binomial_is_nearly_poisson,
    often_nobody_buys,
    poisson_is_nearly_binomial,
)
from proofs_tests.part5_poisson_limit.binomials import binomial_chances, later_variables_add_less
from proofs_tests.part5_poisson_limit.poisson_identity import (
    poisson_below,
    poisson_head,
    poisson_identity,
    poisson_is_positive,
)
from proofs_tests.statement import c, poisson


@definition
def poisson_sales(K: Int, mean: Real) -> Real:
    """E[min(P, K)], as Pr[P ≥ 1] + … + Pr[P ≥ K]."""
    return when(K <= 0, 0, poisson_sales(K - 1, mean) + 1 - poisson_below(K, mean))


@definition
def capped_series(j: Int, K: Int, mean: Real) -> Real:
    """Σ_{i<j} min(i, K)·Pr[P = i]."""
    term = smaller(j - 1, K) * poisson(j - 1, mean)
    return when(j <= 0, 0, capped_series(j - 1, K, mean) + term)


@lemma
def sales_by_masses(K: Int, mean: Real) -> Proof:
    """It is Σ_{j<K} j·Pr[P = j] + K·Pr[P ≥ K], which lies between K·Pr[P ≥ K] and K·Pr[P ≥ 1]."""
    sells, below = poisson_sales(K, mean), poisson_below(K, mean)
    yield Claim(
        given=[K >= 0, mean > 0],
        shows=[
            sells == poisson_head(K, mean) + K * (1 - below),
            below >= when(K >= 1, exp(-mean), 0),
            between(K * (1 - below), sells, K * (1 - exp(-mean))),
        ],
        induction=K,
    )
    last_mass = poisson(K - 1, mean)
    yield sales_by_masses(K - 1, mean), poisson_is_positive(K - 1, mean), unfold(last_mass)
    yield multiply(K - 1, last_mass)


@lemma
def poisson_leaves_units_unsold(m: Int, h: Real, K: Int, share: Real) -> Proof:
    """It has a unit left, and leaves units unsold, at least 1 − K·h as much as a binomial does."""
    yield Claim(
        given=[m >= 0, K >= 0, between(0, h, 1), between(0, share, 1 - K * h)],
        shows=[
            share * binomial_below(m, h, K) <= poisson_below(K, m * h),
            share * (K - binomial_sales(m, h, K)) <= K - poisson_sales(K, m * h),
        ],
        induction=K,
    )
    last_unit = binomial_sales(m, h, K) - binomial_sales(m, h, K - 1)
    yield poisson_leaves_units_unsold(m, h, K - 1, share), binomial_is_nearly_poisson(m, h, K - 1)
    yield binomial_chances(m, h, K), multiply(last_unit == 1 - binomial_below(m, h, K), share)
    yield multiply(share <= 1 - (K - 1) * h, binomial(m, h, K - 1))


@lemma
def sales_stay_below_the_mean(K: Int, mean: Real) -> Proof:
    """E[min(P, K)] ≤ λ, as it is for each Binomial(m, λ/m)."""
    yield Claim(given=[K >= 1, mean > 0], shows=[poisson_sales(K, mean) <= mean])
    gap = poisson_sales(K, mean) - mean
    limit = gap, K * K * mean, K * mean
    m = enough(*limit)
    h = mean / m
    share = 1 - K * h
    yield archimedes(*limit), multiply(h * m == mean, K), multiply(share, m), multiply(K >= 1, h)
    yield all_of(h > 0, h <= 1, share >= 0, m * h == mean)
    yield later_variables_add_less(0, m, h, K), unfold(binomial_sales(0, h, K))
    yield unfold(binomial_below(0, h, K)), poisson_leaves_units_unsold(m, h, K, share)
    yield multiply(binomial_sales(m, h, K) <= mean, share), multiply(K * h, mean)
    yield multiply(gap <= K * K * h, m), multiply(h * m == mean, K * K)


@lemma
def masses_stay_below_one(j: Int, mean: Real) -> Proof:
    """Pr[P < j] ≤ 1, since a share of it that tends to 1 is below a binomial's chance."""
    below = poisson_below(j, mean)
    yield Claim(given=[j >= 0, mean > 0], shows=[below <= 1])
    limit = below - 1, j * mean * below, 0
    n = enough(*limit)
    m, odds = n + j, mean / n
    yield archimedes(*limit), all_of(odds > 0, odds * n == mean)
    yield poisson_is_nearly_binomial(m, odds, j, mean), often_nobody_buys(m, odds)
    yield binomial_chances(m, odds / (1 + odds), j), multiply(exp_tangent(mean - m * odds), below)
    yield multiply(odds * n == mean, below), multiply(below - 1 <= j * odds * below, n)
    yield multiply(odds * n == mean, j * below)


@lemma
def masses_sum_to_one(j: Int, mean: Real) -> Proof:
    """1 − λ/j ≤ Pr[P < j] ≤ 1."""
    below = poisson_below(j, mean)
    yield Claim(given=[j >= 1, mean > 0], shows=[between(1 - mean / j, below, 1)])
    yield masses_stay_below_one(j, mean), sales_stay_below_the_mean(j, mean)
    yield sales_by_masses(j, mean), multiply(1 - below <= mean / j, j)


@lemma
def the_series_lacks_its_tail(j: Int, K: Int, mean: Real) -> Proof:
    """Up to K it has all its terms uncapped; later it lacks K·Pr[P ≥ j]."""
    whole = poisson_head(K, mean) + K * (poisson_below(j, mean) - poisson_below(K, mean))
    yield Claim(
        given=[j >= 0, K >= 0],
        shows=[capped_series(j, K, mean) == when(j <= K, poisson_head(j, mean), whole)],
        induction=j,
    )
    yield the_series_lacks_its_tail(j - 1, K, mean)
    yield multiply(poisson_below(j - 1, mean) == poisson_below(K, mean), K)


@lemma
def the_series_tends_to_its_sum(K: Int, j: Int) -> Proof:
    """Σ_{i<j} min(i, K)·Pr[P = i] is within K²/j of K·c(K), so E[min(P, K)] = K·c(K)."""
    yield Claim(
        given=[K >= 1, j > K],
        shows=[
            between(K * (c(K) - K / j), capped_series(j, K, K), K * c(K)),
            poisson_sales(K, K) == K * c(K),
        ],
    )
    yield the_series_lacks_its_tail(j, K, K), poisson_identity(K), sales_by_masses(K, K)
    yield masses_sum_to_one(j, K), multiply(poisson_below(j, K) <= 1, K)
    yield multiply(1 - K / j <= poisson_below(j, K), K)
