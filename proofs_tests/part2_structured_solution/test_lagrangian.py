"""L(τ) = Kτ + Σ_i max(0, max_v (v − τ)·q(i,v)) bounds the LP, and meets it at τ*."""

from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import sales, solve, weights
from proofs_tests.examples.strategies import amounts, markets
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.oracles.lp import L, gains
from proofs_tests.part2_structured_solution import choices, lagrangian, search, walking

pytestmark = [pytest.mark.step("lagrangian"), pytest.mark.contract]

test_lemmas = Lemmas(
    [choices, search, walking, lagrangian],
    whole=[
        lagrangian.lagrangian_bounds_the_lp,
        lagrangian.lagrangian_meets_the_lp,
        lagrangian.a_maximiser_is_optimal,
    ],
    near_misses={
        lagrangian.lagrangian_bounds_the_lp: [Sharper("a negative τ gives a bound too", without=2)]
    },
)


@sampled(market=markets(), tau=amounts)
@near_miss("K − 1 may stand for K", missing=1)
def test_every_multiplier_gives_a_bound(market, tau, missing=0):
    """L(τ) ≥ LP for τ ≥ 0."""
    buyers, K = market
    assert L(buyers, K - missing, tau) >= solve(market).value


@on_small_markets
@on_markets
@near_miss("a multiplier a little above τ* does as well", shift=Fraction(1, 1000))
def test_tau_is_a_certificate(market, shift=0):
    """L(τ*) = LP."""
    lp = solve(market)
    assert L(*market, lp.tau + shift) == lp.value


@on_small_markets
@on_markets
@near_miss("the stock always sells out", may_be_slack=False)
def test_kspm_returns_such_a_maximiser(market, may_be_slack=True):
    """Each buyer's weight lies on its best gains at τ*, and τ* = 0 or Σ y = K."""
    tau, x = solve(market).tau, weights(market)
    for i, buyer in enumerate(market.buyers):
        gain = gains(buyer, tau)
        assert sum(gain[v] * w for v, w in x.get(i, {}).items()) == max(0, *gain.values())
    sold = sum(sum(y.values()) for y in sales(market).values())
    assert sold == market.K or (may_be_slack and tau == 0)
