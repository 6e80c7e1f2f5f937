"""Lemma 5.2.1(3): at most one buyer has a weight strictly between 0 and 1."""

from fractions import Fraction

import pytest

from proofs_tests.constructions.optimum import best_tau, optimum
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import solve, weights
from proofs_tests.examples.model import instance
from proofs_tests.harness import Lemmas, Sharper, counterexample, near_miss
from proofs_tests.oracles.lp import gains
from proofs_tests.part2_structured_solution import structure_fractional

pytestmark = [pytest.mark.step("structure-fractional"), pytest.mark.contract]

test_lemmas = Lemmas(
    [structure_fractional],
    whole=[structure_fractional.an_optimum_is_structured],
    near_misses={
        structure_fractional.an_optimum_is_structured: [
            Sharper(
                "no price is below τ* + 1/100",
                lambda market, K, rival: structure_fractional.all_simple(
                    optimum(market, K), best_tau(market, K) + Fraction(1, 100)
                ),
            )
        ]
    },
)


@counterexample
def test_many_buyers_can_have_weight_one():
    """As our copy reads, at most one buyer has x = 1. Two sure buyers and two units need two."""
    market = instance(2, "1: 1", "1: 1")
    assert solve(market).value == 2
    assert weights(market) == {0: {1: 1}, 1: {1: 1}}


@counterexample
def test_the_mixing_buyer_need_not_have_the_lowest_price():
    """Even with "x < 1": buyer 0 mixes 4 and 8 while buyer 1 is offered 3, and nothing else is
    optimal, since these are the only best prices at τ*."""
    market = instance(1, "4: 3/4, 8: 1/4", "0: 1/2, 3: 1/2")
    assert weights(market) == {0: {4: Fraction(1, 3), 8: Fraction(2, 3)}, 1: {3: 1}}
    assert gains(market.buyers[1], solve(market).tau)[3] > 0


@on_small_markets
@on_markets
@near_miss("no buyer mixes", most=0)
def test_at_most_one_buyer_mixes(market, most=1):
    """Ties or not, all other buyers' weights are 0 or 1."""
    assert len({buyer for buyer, _, weight in solve(market).offers if weight != 1}) <= most


@on_small_markets
@on_markets
@near_miss("the same holds for a buyer who mixes two prices", weight_of=max)
def test_mixing_with_no_offer_happens_at_the_lowest_price(market, weight_of=sum):
    """A buyer whose weights sum to less than 1 has the single price τ*, and no price is lower."""
    lp = solve(market)
    for x in weights(market).values():
        if weight_of(x.values()) < 1:
            assert list(x) == [lp.tau] == [min(price for _, price, _ in lp.offers)]
