"""Theorem 14: the repaired algorithm earns at least c(K) of the LP, and of the optimal auction."""

import pytest

from proofs_tests.examples.inputs import markets_on_grid, on_markets, on_solver_markets
from proofs_tests.examples.lottery import design, rounded
from proofs_tests.harness import Lemmas, exhaustive, near_miss
from proofs_tests.oracles.auction import optimal_auction, optimal_auction_by_highs
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part6_theorem import theorem_14
from proofs_tests.part6_theorem.near_misses import NEAR_MISSES
from proofs_tests.tolerances import solver_at_least

pytestmark = [pytest.mark.step("theorem-14"), pytest.mark.contract]

test_lemmas = Lemmas(
    [theorem_14],
    whole=Lemmas([theorem_14]).members(),  # the verdict holds them to statement.py
    near_misses={theorem_14.design_earns_its_share_of_the_lp: NEAR_MISSES},
)


@exhaustive(
    "all markets of up to 3 buyers with values in {0, 1, 2, 4}, probabilities in thirds and K ≤ 2, "
    "up to the buyers' order",
    market=markets_on_grid([0, 1, 2, 4], 3),
)
@on_markets
@near_miss("c(K + 1) may stand for c(K)", shift=1)
def test_share_of_the_lp(market, shift=0):
    """The algorithm's offers, run on every profile, earn c(K) of an exact oracle's LP value."""
    spm = rounded(market)
    assert len({buyer for buyer, _ in spm.offers}) == len(spm.offers)
    assert spm.revenue == revenue_by_profiles(*market, spm.offers)
    assert spm.upper_bound == lp_by_knapsack(*market)
    assert spm.revenue >= c_above(market.K + shift) * spm.upper_bound


@on_markets
@near_miss("c(K + 1) may stand for c(K)", shift=1)
def test_share_of_the_optimal_auction(market, shift=0):
    """They earn c(K) of Myerson's auction, in exact arithmetic."""
    earned = revenue_by_profiles(*market, rounded(market).offers)
    assert earned >= c_above(market.K + shift) * optimal_auction(*market)


@on_solver_markets
@near_miss("c(K + 1) may stand for c(K)", shift=1)
def test_share_of_the_best_mechanism_by_highs(market, shift=0):
    """They earn c(K) of HiGHS's optimum over all truthful mechanisms."""
    earned = revenue_by_profiles(*market, rounded(market).offers)
    assert solver_at_least(earned, c_above(market.K + shift) * optimal_auction_by_highs(*market))


@on_markets
def test_kspm_earns_the_share_too(market):
    """`kspm.design`, run on every profile, earns c(K) of the LP, whatever offers it makes."""
    earned = revenue_by_profiles(*market, design(market).offers)
    assert earned >= c_above(market.K) * lp_by_knapsack(*market)
