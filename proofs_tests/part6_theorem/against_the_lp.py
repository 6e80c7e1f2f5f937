"""c(K) is tight against the LP too. Tight.v carries the bound on a binomial to every mechanism."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.rounding import proved_revenue
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, definition, lemma, unfold, when
from proofs_tests.part4_bernoulli.binomial_limit import binomial_below, binomial_sales
from proofs_tests.part5_poisson_limit.poisson_sum import the_series_tends_to_its_sum
from proofs_tests.part5_poisson_limit.tv_transfer import binomial_sales_are_nearly_poissons
from proofs_tests.part6_theorem.tightness import (
    alike,
    is_family,
    member,
    the_share_tends_to_the_constant,
)
from proofs_tests.statement import Lottery, Point, accepts, c, fits, is_feasible, objective, sales


@lemma
def no_stock_sells_nothing(n: Int, h: Real, K: Int) -> Proof:
    """No unit is left, so none is sold."""
    yield Claim(
        given=[K <= 0],
        shows=[binomial_below(n, h, K) == 0, binomial_sales(n, h, K) == 0],
        induction=n,
    )
    for k in K - 1, K:
        yield multiply(no_stock_sells_nothing(n - 1, h, k), h)


@lemma
def the_last_unit_is_left(n: Int, h: Real, K: Int) -> Proof:
    """The K-th unit is sold exactly when at least K buyers accept."""
    last_unit = binomial_sales(n, h, K) - binomial_sales(n, h, K - 1)
    yield Claim(given=[K >= 1], shows=[binomial_below(n, h, K) == 1 - last_unit], induction=n)
    yield multiply(the_last_unit_is_left(n - 1, h, K), h), unfold(binomial_sales(n, h, K - 1))


@lemma
def the_first_buyer_apart(n: Int, h: Real, K: Int) -> Proof:
    """E[min(Binomial, K)] by its first buyer, where the definition goes by the last."""
    fewer, same = binomial_sales(n, h, K - 1), binomial_sales(n, h, K)
    yield Claim(
        given=[n >= 0, K >= 0],
        shows=[binomial_sales(n + 1, h, K) == when(K <= 0, 0, h * (1 + fewer) + (1 - h) * same)],
    )
    yield no_stock_sells_nothing(n + 1, h, K), unfold(binomial_sales(n + 1, h, K))
    yield multiply(the_last_unit_is_left(n, h, K), h)


@lemma
def a_binomial_sells_little_more(n: Int, h: Real, K: Int) -> Proof:
    """With the mean K, E[min(Binomial(n, h), K)] ≤ (c(K) + h)·K."""
    yield Claim(
        given=[K >= 1, n >= K, n * h == K], shows=[binomial_sales(n, h, K) <= (c(K) + h) * K]
    )
    yield multiply(h, n), multiply(h <= 1, n), all_of(h > 0, h <= 1)
    yield binomial_sales_are_nearly_poissons(n, h, K), the_series_tends_to_its_sum(K, K + 1)


@definition
def all_offered(n: Int, price: Real, h: Real) -> Point:
    """The point at which each of n buyers gets this price, and pays it with chance h."""
    return when(
        n <= 0, Point.EMPTY, all_offered(n - 1, price, h).plus(Lottery.EMPTY.plus(price, 1, h))
    )


@lemma
def all_can_be_offered_more(n: Int, h: Real, delta: Real) -> Proof:
    """In the family, the price 1 + δ to all sells n·h."""
    point, buyer = all_offered(n, 1 + delta, h), member(h, delta)
    yield Claim(
        given=[n >= 0, is_family(h, delta)],
        shows=[
            fits(alike(n, buyer), point),
            sales(point) == n * h,
            objective(point) == n * h * (1 + delta),
        ],
        induction=n,
    )
    yield unfold(accepts(buyer, 1 + delta)), multiply(accepts(buyer, 1 + delta) == h, 1)
    yield all_can_be_offered_more(n - 1, h, delta)


@lemma
def the_lps_share_tends_to_the_constant(K: Int, n: Int, delta: Real) -> Proof:
    """On the family, `design` earns at most c(K) + K/n of a feasible point, whatever δ is."""
    h = K / n
    market, point = alike(n, member(h, delta)), all_offered(n, 1 + delta, h)
    yield Claim(
        given=[K >= 1, n > K, delta > 0],
        shows=[
            all_of(is_feasible(market, point, K), objective(point) == (1 + delta) * K),
            proved_revenue(market, K) <= (c(K) + h) * ((1 + delta) * K),
        ],
    )
    yield multiply(h < 1, n), all_of(is_family(h, delta), n * h == K), multiply(n * h == K, delta)
    yield all_can_be_offered_more(n, h, delta), unfold(is_feasible(market, point, K))
    yield the_share_tends_to_the_constant(K, n, delta, 0)
