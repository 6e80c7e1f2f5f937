"""c(K) ≥ 1 − 1/√(2πK), with Wallis's product for π/2.

The claim is t(K) ≤ 1, for t(K) = 2πK·Pr[P = K]². Wallis's product gives t(K) ≤ 2 and t(K)² ≤ t(2K).
An excess over 1 would so double again and again, and pass 2.
"""

from typing import Any

from proofs_tests.algebra import archimedes, between, division, enough, larger, multiply
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    definition,
    exp_of_a_sum,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part5_poisson_limit.poisson_identity import (
    next_poisson_mass,
    poisson_is_positive,
    the_constant_rises,
)
from proofs_tests.statement import c, poisson, stirlings_form, wallis


@definition
def even_split(j: Int) -> Real:
    """The chance that 2j tosses of a coin give j heads."""
    return when(j <= 0, 1, even_split(j - 1) * (1 - 1 / (2 * j)))


def t(m: Any, K: Any) -> Any:
    return 4 * wallis(m) * K * poisson(K, K) * poisson(K, K)


@lemma
def one_more_factor(j: Int) -> Proof:
    """The two products' recursions, with the divisions undone."""
    pair = 4 * j * j
    yield Claim(
        given=[j >= 1],
        shows=[
            2 * j * even_split(j) == (2 * j - 1) * even_split(j - 1),
            (pair - 1) * wallis(j) == pair * wallis(j - 1),
        ],
    )
    yield unfold(even_split(j), wallis(j))
    yield multiply(division(1, 2 * j), even_split(j - 1))
    yield multiply(division(pair, (2 * j - 1) * (2 * j + 1)), wallis(j - 1))


@lemma
def wallis_by_coins(j: Int) -> Proof:
    """(2j + 1)·W(j) is 1 over the square of that chance."""
    even, before = even_split(j), even_split(j - 1)
    whole = (2 * j + 1) * wallis(j) * even * even
    yield Claim(given=[j >= 0], shows=[whole == 1, wallis(j) > 0, even > 0], induction=j)
    pair = 4 * j * j
    yield multiply(one_more_factor(j), 2 * j * even + (2 * j - 1) * before, wallis(j - 1))
    yield (
        multiply((pair - 1) * wallis(j) == pair * wallis(j - 1), even * even),
        multiply(j - 1, j + 1),
    )
    yield multiply(wallis_by_coins(j - 1), 2 * j - 1), multiply(whole == 1, 2 * j - 1)


@lemma
def wallis_closes_in(j: Int, n: Int) -> Proof:
    """W(n) rises with n, and W(n)·(2n + 1)/(2n) falls."""
    early, late, before = (2 * j + 1) * wallis(j), (2 * n + 1) * wallis(n), wallis(n - 1)
    yield Claim(
        given=[between(0, j, n)], shows=[wallis(j) <= wallis(n), j * late <= n * early], induction=n
    )
    odd, recursion = 2 * n - 1, (4 * n * n - 1) * wallis(n) == 4 * n * n * before
    yield wallis_closes_in(j, n - 1), one_more_factor(n), wallis_by_coins(j), wallis_by_coins(n)
    yield (
        multiply(before <= wallis(n), n * n),
        multiply(j == n, late),
        multiply(j == n, n * wallis(j)),
    )
    yield multiply(wallis(j) == wallis(n), n * (2 * n + 1)), multiply(recursion, j * odd)
    yield multiply(j * odd * before <= (n - 1) * early, n * n), multiply(n, early)
    yield multiply(j * late <= n * early, odd * odd)


@lemma
def even_splits_are_rare(m: Int, K: Int) -> Proof:
    """πK times the square of that chance is at most 1."""
    even, n = even_split(K), m + K
    yield Claim(given=[m >= 0, K >= 1], shows=[2 * K * wallis(m) * even * even <= 1])
    upper = (2 * K + 1) * wallis(K)
    yield multiply(wallis_closes_in(m, n), K), wallis_closes_in(K, n), wallis_by_coins(n)
    yield multiply(K, wallis(n)), multiply(2 * K * wallis(n) <= upper, n)
    yield wallis_by_coins(K), multiply(2 * K * wallis(m) <= upper, even * even)


@lemma
def twice_the_mean(j: Int, mean: Real) -> Proof:
    """Two Poisson variables are both j exactly if their sum is 2j and splits evenly."""
    each, both = poisson(j, mean), even_split(j) * poisson(2 * j, 2 * mean)
    yield Claim(given=[j >= 0], shows=[each * each == both], induction=j)
    yield exp_of_a_sum(-mean, -mean), implies(j == 0, each * each == both)
    yield multiply(next_poisson_mass(j, mean), j * each + mean * poisson(j - 1, mean))
    yield multiply(twice_the_mean(j - 1, mean), mean * mean)
    yield multiply(one_more_factor(j), j * poisson(2 * j, 2 * mean))
    for count, factor in (2 * j, 2 * j - 1), (2 * j - 1, mean):
        yield multiply(next_poisson_mass(count, 2 * mean), factor * even_split(j - 1))
    yield multiply(each * each == both, j * j)


@lemma
def more_units_lose_less(K: Int, more: Int) -> Proof:
    """c(K) ≤ c(K + more)."""
    yield Claim(given=[K >= 1, more >= 0], shows=[c(K) <= c(K + more)], induction=more)
    yield more_units_lose_less(K, more - 1), the_constant_rises(K + more - 1)


@lemma
def an_excess_doubles(m: Int, K: Int) -> Proof:
    """t(K) ≤ 2, and t(K)² ≤ t(2K)."""
    yield Claim(given=[m >= 0, K >= 1], shows=[t(m, K) <= 2, t(m, K) * t(m, K) <= t(m, 2 * K)])
    loss, later, even = poisson(K, K), poisson(2 * K, 2 * K), even_split(K)
    scale = wallis(m) * K
    yield wallis_by_coins(m), wallis_by_coins(K), poisson_is_positive(K, K)
    yield more_units_lose_less(K, K), unfold(c(K), c(K + K)), twice_the_mean(K, K)
    yield multiply(later <= loss, even), multiply(loss <= even, loss), loss <= even
    yield multiply(loss <= even, loss + even, scale)
    yield multiply(even_splits_are_rare(m, K), later * later, scale)
    yield multiply(loss * loss == even * later, loss * loss + even * later, scale * scale)


@lemma
def the_excess_is_small(m: Int, K: Int, n: Int) -> Proof:
    """t(K) ≤ 1 + 1/n."""
    over = t(m, K) - 1
    yield Claim(given=[m >= 0, K >= 1, n >= 1], shows=[n * over <= 1], induction=n)
    yield an_excess_doubles(m, K), the_excess_is_small(m, 2 * K, n - 1), multiply(over, over)
    yield multiply(2 * over <= t(m, 2 * K) - 1, n - 1), multiply(over, n - 2), multiply(over, n - 1)


@lemma
def stirling(K: Int, m: Int) -> Proof:
    """2πK·(1 − c(K))² ≤ 1, with any Wallis product for π/2."""
    yield stirlings_form(K, m)
    pairs = larger(m, 0)
    limit = t(pairs, K) - 1, 1, 0
    yield archimedes(*limit), the_excess_is_small(pairs, K, enough(*limit))
    yield unfold(c(K), wallis(m), wallis(pairs)), wallis(pairs) == wallis(m)
    yield multiply(wallis(pairs) == wallis(m), K * poisson(K, K) * poisson(K, K))
