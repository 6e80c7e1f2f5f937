"""LP ≥ optimal auction ≥ best adaptive SPM ≥ best SPM."""

from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_markets, on_small_markets, on_solver_markets
from proofs_tests.examples.lottery import rounded, solve
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.oracles.auction import optimal_auction, optimal_auction_by_highs
from proofs_tests.oracles.lp import lp_by_highs
from proofs_tests.oracles.posted_prices import best_adaptive_spm, best_spm
from proofs_tests.part1_upper_bound import adaptive, fixed_order, upper_bound
from proofs_tests.tolerances import solver_agrees, solver_at_least

pytestmark = [pytest.mark.step("upper-bound"), pytest.mark.contract]

test_lemmas = Lemmas(
    [upper_bound, adaptive, fixed_order],
    whole=[
        upper_bound.lp_bounds_auctions,
        adaptive.a_policy_is_an_auction,
        fixed_order.fixed_offers_are_a_policy,
    ],
    near_misses={
        upper_bound.lp_bounds_auctions: [
            Sharper("the LP bounds auctions that sell more than K units too", without=3)
        ],
        adaptive.a_policy_is_an_auction: [
            Sharper("a policy sells at most K units even if K is negative", without=1)
        ],
        fixed_order.fixed_offers_are_a_policy: [
            Sharper("the offers may ask a buyer twice", without=0)
        ],
    },
)


@on_small_markets
@on_markets
@near_miss("99% of the LP is a bound too", share=Fraction(99, 100))
def test_chain_of_bounds(market, share=1):
    """The whole chain in exact arithmetic, from kspm's LP value down to the algorithm's SPM."""
    assert (
        share * solve(market).value
        >= optimal_auction(*market)
        >= best_adaptive_spm(*market)
        >= best_spm(*market)
        >= rounded(market).revenue
    )


@on_solver_markets
@near_miss("the LP is worth no more than the optimal auction", related=solver_agrees)
def test_bounds_by_highs(market, related=solver_at_least):
    """kspm's value is HiGHS's for the LP as written, and bounds the mechanism-design LP."""
    lp, auction = solve(market).value, optimal_auction_by_highs(*market)
    assert solver_agrees(lp, lp_by_highs(*market))
    assert related(lp, auction)
    assert solver_at_least(auction, best_adaptive_spm(*market))
