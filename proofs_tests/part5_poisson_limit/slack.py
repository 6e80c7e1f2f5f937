"""E[min(Poisson(λ), K)]/λ never rises with λ, because that is so for binomials."""

from proofs_tests.algebra import archimedes, between, enough, multiply, multiply_chain
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, lemma
from proofs_tests.part4_bernoulli.binomial_limit import binomial_sales
from proofs_tests.part5_poisson_limit.binomials import likelier_variables_sell_less_each
from proofs_tests.part5_poisson_limit.poisson_sum import poisson_sales, the_series_tends_to_its_sum
from proofs_tests.part5_poisson_limit.tv_transfer import binomial_sales_are_nearly_poissons
from proofs_tests.statement import c


@lemma
def a_larger_mean_sells_less_each(low: Real, high: Real, K: Int) -> Proof:
    """Compare Binomial(m, λ/m) at the two means, and let m grow."""
    at_low, at_high = poisson_sales(K, low), poisson_sales(K, high)
    yield Claim(given=[K >= 0, low > 0, low <= high], shows=[low * at_high <= high * at_low])
    gap = low * at_high - high * at_low
    limit = gap, 2 * K * low * high, high
    m = enough(*limit)
    small, large = low / m, high / m
    yield archimedes(*limit), multiply_chain([0, small, large, 1], m)
    yield all_of(small > 0, between(small, large, 1), m * small == low, m * large == high)
    few, many = binomial_sales(m, small, K), binomial_sales(m, large, K)
    yield likelier_variables_sell_less_each(m, small, large, K)
    yield multiply(small * many <= large * few, m)
    yield multiply(m * small == low, many), multiply(m * large == high, few)
    yield [binomial_sales_are_nearly_poissons(m, h, K) for h in (small, large)]
    yield multiply(few - K * small <= at_low, high), multiply(at_high <= many + K * large, low)
    yield multiply(gap <= K * (low * large + high * small), m)
    yield multiply(m * small == low, K * high), multiply(m * large == high, K * low)


@lemma
def a_full_stock_is_the_worst(mean: Real, K: Int) -> Proof:
    """So E[min(Poisson(λ), K)] ≥ c(K)·λ for each λ up to K."""
    sells = poisson_sales(K, mean)
    yield Claim(given=[mean > 0, mean <= K], shows=[sells >= c(K) * mean])
    yield K > 0, a_larger_mean_sells_less_each(mean, K, K), the_series_tends_to_its_sum(K, K + 1)
    yield multiply(poisson_sales(K, K) == K * c(K), mean), multiply(c(K) * mean <= sells, K)
