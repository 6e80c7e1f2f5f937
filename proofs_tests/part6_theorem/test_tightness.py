"""c(K) cannot be raised for this algorithm: n buyers worth 1 + δ with chance K/n, else 1."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

import kspm
from proofs_tests import statement
from proofs_tests.constructions.rounding import proved_revenue
from proofs_tests.examples.bernoulli import capped_mean
from proofs_tests.examples.lottery import rounded
from proofs_tests.examples.markets import tight
from proofs_tests.examples.strategies import positive_chances, stocks
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss, sampled
from proofs_tests.harness.numbers.enclosures import below, enclose
from proofs_tests.oracles.poisson import c
from proofs_tests.part6_theorem import against_the_lp, tightness

pytestmark = [pytest.mark.step("tightness"), pytest.mark.contract]


def earns_only_the_constant(K, n, delta, name):
    market = tightness.alike(n, tightness.member(K / n, delta))
    return proved_revenue(market, K) <= (1 + delta) * statement.c(K) * K


test_lemmas = Lemmas(
    [tightness, against_the_lp],
    whole=[
        tightness.the_share_tends_to_the_constant,
        tightness.no_larger_constant_holds,
        against_the_lp.the_lps_share_tends_to_the_constant,
    ],
    near_misses={
        against_the_lp.the_lps_share_tends_to_the_constant: [
            Sharper(
                "the share of the LP is c(K) already at finite n",
                lambda K, n, delta: earns_only_the_constant(K, n, delta, 0),
            )
        ],
        tightness.the_share_tends_to_the_constant: [
            Sharper("the share is c(K) already at finite n", earns_only_the_constant)
        ],
        tightness.no_larger_constant_holds: [
            Sharper("n → ∞ is enough at a fixed δ", without=3, witness=[1, 30, 1, Fraction(1, 10)])
        ],
    },
)


@sampled(K=stocks, more=st.integers(1, 25), delta=positive_chances)
@near_miss("the algorithm sells all K units", sells=lambda n, K: K)
def test_what_the_family_earns(
    K, more, delta, sells=lambda n, K: capped_mean([Fraction(K, n)] * n, K)
):
    """The algorithm asks everyone for 1 + δ, and so earns (1 + δ)·E[min(Binomial(n, K/n), K)].
    An auction earns at least K."""
    market = tight(K + more, K, delta)
    assert rounded(market).revenue == (1 + delta) * sells(K + more, K)
    assert kspm.optimal_revenue(kspm.Market(market.buyers), K) >= K


@interval("K in {1, 2, 3, 5}, by n/K in {4, 20, 100}", K=[1, 2, 3, 5], N=[4, 20, 100])
@near_miss("the share falls below c(K)", allowance=0)
def test_share_closes_in_on_the_constant(K, N, allowance=1):
    """With n = KN and δ = 1/N², the share of the optimal auction lies between c(K) and
    c(K) + 1/(2N)."""
    market = tight(K * N, K, Fraction(1, N**2))
    share = rounded(market).revenue / kspm.optimal_revenue(kspm.Market(market.buyers), K)
    assert below(c(K), share)
    assert below(share, c(K) + enclose(Fraction(allowance, 2 * N)))
