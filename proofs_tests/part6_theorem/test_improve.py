"""`kspm.improve` never earns less than its input, so the guarantee stays."""

import operator
from fractions import Fraction

import pytest

import kspm
from proofs_tests import statement
from proofs_tests.constructions import rounding
from proofs_tests.constructions.sweeps import best_so_far, cost_of_a_sale
from proofs_tests.constructions.variables import Variables
from proofs_tests.examples.encoding import listed, market_term
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import built, revenue, rounded
from proofs_tests.examples.model import support
from proofs_tests.examples.strategies import markets_with_offers
from proofs_tests.harness import Change, Lemmas, Sharper, near_miss, sampled
from proofs_tests.kernel import when
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part6_theorem import improving

pytestmark = [pytest.mark.step("improve"), pytest.mark.contract]


test_lemmas = Lemmas(
    [improving],
    whole=[
        improving.a_sweep_never_loses,
        improving.keeping_the_better_never_loses,
        improving.improving_keeps_the_guarantee,
    ],
    near_misses={
        improving.a_sweep_never_loses: [
            Change(
                "a price may be chosen as if a sale cost the later offers nothing",
                cost_of_a_sale,
                lambda later, s, K: when(later.empty, 0, 0 * later.z),
                witness=[
                    listed(Variables, [(0, 8, Fraction(1, 2)), (1, 6, 1)]),
                    market_term([{5: Fraction(1, 2), 8: Fraction(1, 2)}, {6: 1}]),
                    1,
                    0,
                ],
            )
        ],
        improving.improving_keeps_the_guarantee: [
            Sharper(
                "it reaches the LP",
                lambda proposals, market, K, point: (
                    statement.revenue(
                        best_so_far(proposals, rounding.design(market, K), market, K), market, K
                    )
                    >= statement.objective(point)
                ),
            )
        ],
    },
)


def improved(market, offers):
    return kspm.improve(built(market.buyers), market.K, offers)


@sampled(case=markets_with_offers())
@near_miss("it never changes the revenue", at_least=operator.eq)
def test_never_earns_less(case, at_least=operator.ge):
    """From any offers, in any order, with both revenues found by running every profile."""
    market, offers = case
    better = improved(market, offers)
    assert better.revenue == revenue_by_profiles(*market, better.offers)
    assert at_least(better.revenue, revenue_by_profiles(*market, offers))


@on_small_markets
@on_markets
@near_miss("it reaches the LP", share=lambda K: 1)
def test_keeps_the_guarantee(market, share=c_above):
    """From the theorem's SPM, it earns c(K) of the LP."""
    better = improved(market, rounded(market))
    assert better.upper_bound == lp_by_knapsack(*market)
    assert revenue_by_profiles(*market, better.offers) >= share(market.K) * better.upper_bound


@on_markets
@near_miss("the theorem's SPM is such a local optimum too", finish=lambda market, spm: spm)
def test_ends_at_a_local_optimum(market, finish=improved):
    """No buyer's offer can be changed, withdrawn, or added at the end, for a gain."""
    spm = finish(market, rounded(market))
    for i, buyer in enumerate(market.buyers):
        for price in [*support(buyer), max(buyer) + 1]:
            changed = {**dict(spm.offers), i: price}
            assert revenue(market, changed.items()) <= spm.revenue
