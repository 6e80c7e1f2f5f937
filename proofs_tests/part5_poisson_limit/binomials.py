"""Among binomials, sales per unit of mean fall as the variables grow in number or in chance."""

from proofs_tests.algebra import between, multiply
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, implies, lemma, unfold
from proofs_tests.part4_bernoulli.bernoulli import has_unit, no_units_no_sales, one_more_unit
from proofs_tests.part4_bernoulli.binomial_limit import (
    binomial_below,
    binomial_sales,
    crowd,
    crowd_is_binomial,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance


@lemma
def binomial_chances(m: Int, h: Real, K: Int) -> Proof:
    """Pr[B < K] is a probability that grows with K. It and the sales are 0 without units."""
    below = binomial_below(m, h, K)
    yield Claim(
        given=[m >= 0, between(0, h, 1)],
        shows=[
            between(0, binomial_below(m, h, K - 1), below, 1),
            implies(K <= 0, all_of(below == 0, binomial_sales(m, h, K) == 0)),
            binomial_sales(m, h, K) - binomial_sales(m, h, K - 1) == has_unit(K) - below,
        ],
    )
    s = crowd(m, h)
    yield crowd_is_binomial(m, h, K - 1), crowd_is_binomial(m, h, K)
    yield reach_is_a_chance(s, K), no_units_no_sales(s, K), one_more_unit(s, K)


@lemma
def later_variables_add_less(m: Int, N: Int, h: Real, K: Int) -> Proof:
    """From m variables to N, each adds between what the next would add at N, and at m."""
    at_m, at_n = binomial_below(m, h, K), binomial_below(N, h, K)
    added = binomial_sales(N, h, K) - binomial_sales(m, h, K)
    yield Claim(
        given=[between(0, m, N), between(0, h, 1)],
        shows=[at_n <= at_m, between((N - m) * h * at_n, added, (N - m) * h * at_m)],
        induction=N,
    )
    before = binomial_below(N - 1, h, K)
    yield later_variables_add_less(m, N - 1, h, K), binomial_chances(N - 1, h, K)
    yield multiply(binomial_below(N - 1, h, K - 1) <= before, h)
    yield multiply(at_n <= before, h, N - m), multiply(before <= at_m, h)


@lemma
def fewer_variables_sell_more_each(m: Int, N: Int, h: Real, K: Int) -> Proof:
    """E[min(Binomial(m, h), K)]/m does not rise with m."""
    few, many = binomial_sales(m, h, K), binomial_sales(N, h, K)
    yield Claim(given=[between(0, m, N), between(0, h, 1)], shows=[m * many <= N * few])
    rate = h * binomial_below(m, h, K)
    yield later_variables_add_less(0, m, h, K), unfold(binomial_sales(0, h, K))
    yield later_variables_add_less(m, N, h, K)
    yield multiply(m * rate <= few, m <= N), multiply(many - few <= (N - m) * rate, m)


@lemma
def likelier_variables_sell_less_each(m: Int, low: Real, high: Real, K: Int) -> Proof:
    """E[min(Binomial(m, h), K)]/h does not rise with h, since each is reached less often."""
    yield Claim(
        given=[m >= 0, between(0, low, high, 1)],
        shows=[
            binomial_below(m, high, K) <= binomial_below(m, low, K),
            low * binomial_sales(m, high, K) <= high * binomial_sales(m, low, K),
        ],
        induction=m,
    )
    fewer, same = (likelier_variables_sell_less_each(m - 1, low, high, k) for k in (K - 1, K))
    yield multiply(fewer, high), multiply(same, 1 - high), multiply(same, low, high)
    yield binomial_chances(m - 1, low, K)
    yield multiply(binomial_below(m - 1, low, K - 1) <= binomial_below(m - 1, low, K), low <= high)
