"""Lemma 5.2.1(2) gives each buyer exactly one price. A buyer can have none, or need two."""

from fractions import Fraction

import pytest

from proofs_tests.constructions.optimum import optimum
from proofs_tests.examples.inputs import buyers_on_grid, on_markets, on_small_markets
from proofs_tests.examples.lottery import solve, weights
from proofs_tests.examples.markets import TWO_PRICES, near_two_prices
from proofs_tests.examples.model import Instance, instance
from proofs_tests.examples.strategies import small_shifts
from proofs_tests.harness import Lemmas, Sharper, counterexample, exhaustive, near_miss, sampled
from proofs_tests.oracles.lp import L, gains, lp_with_one_price_each
from proofs_tests.part2_structured_solution import structure_one_price

pytestmark = [pytest.mark.step("structure-one-price"), pytest.mark.contract]

test_lemmas = Lemmas(
    [structure_one_price],
    whole=[structure_one_price.an_optimum_has_one_mixer],
    near_misses={
        structure_one_price.an_optimum_has_one_mixer: [
            Sharper(
                "no buyer mixes",
                lambda market, K, rival: structure_one_price.mixers(optimum(market, K)) == 0,
            )
        ]
    },
)


@counterexample
def test_a_buyer_can_need_two_prices():
    """The LP reaches 13/6, and no solution with one price per buyer exceeds 2."""
    assert solve(TWO_PRICES).value == Fraction(13, 6)
    assert lp_with_one_price_each(*TWO_PRICES) == 2
    assert weights(TWO_PRICES) == {0: {1: Fraction(1, 3), 2: Fraction(2, 3)}, 1: {3: 1}}


@counterexample
def test_a_buyer_can_have_no_price():
    """Between sure values of 2 and 1, τ* ≥ 1 and the unit must go to the first buyer in full."""
    market = instance(1, "2: 1", "1: 1")
    assert weights(market) == {0: {2: 1}}
    assert L(*market, tau=Fraction(3, 2)) == solve(market).value
    assert max(gains(market.buyers[1], tau=Fraction(3, 2)).values()) < 0


@sampled(shifts=small_shifts)
@near_miss("one price each loses a tenth of the LP", share=Fraction(9, 10))
def test_two_prices_are_needed_after_perturbation(shifts, share=1):
    """Move each datum of the counterexample by up to 1/100: one price each still falls short."""
    market = near_two_prices(shifts)
    assert lp_with_one_price_each(*market) < share * solve(market).value


@exhaustive(
    "one buyer on {0, 1, 2, 3} with probabilities in quarters, beside one sure value up to 4",
    buyer=buyers_on_grid([0, 1, 2, 3], 4),
    sure=range(5),
)
def test_no_smaller_market_needs_two_prices(buyer, sure):
    """The counterexample has two buyers of two values each; with any fewer, one price is enough."""
    market = Instance([buyer, {Fraction(sure): Fraction(1)}], 1)
    assert lp_with_one_price_each(*market) == solve(market).value


@on_small_markets
@on_markets
@near_miss("no buyer has two prices", extra_prices=0)
def test_at_most_one_buyer_has_two_prices(market, extra_prices=1):
    """kspm's optimum has at most one price more than it has buyers with a price."""
    offers = solve(market).offers
    assert len(offers) <= len({buyer for buyer, _, _ in offers}) + extra_prices
