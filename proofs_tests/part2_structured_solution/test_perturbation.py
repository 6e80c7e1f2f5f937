"""Perturbing the data does not break the tie at τ*, because τ* moves with it."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.lottery import solve
from proofs_tests.examples.markets import near_two_prices
from proofs_tests.examples.model import Instance, instance
from proofs_tests.examples.strategies import (
    amounts,
    chances,
    markets,
    positive_chances,
    small_shifts,
)
from proofs_tests.harness import Lemmas, Sharper, counterexample, near_miss, sampled
from proofs_tests.oracles.lp import gains
from proofs_tests.part2_structured_solution import continuity, perturbation
from proofs_tests.statement import population

pytestmark = [pytest.mark.step("perturbation"), pytest.mark.contract]

test_lemmas = Lemmas(
    [perturbation, continuity],
    whole=[perturbation.a_buyer_has_two_best_prices, continuity.the_lp_is_continuous],
    near_misses={
        continuity.the_lp_is_continuous: [
            Sharper(
                "only a change of the chances can add to the LP",
                lambda moved, market, K, epsilon, eta, V: (
                    continuity.growth(moved, market, K) <= population(moved) * eta * V
                ),
                witness=[market_term([{2: 1}]), market_term([{1: 1}]), 1, 1, 0, 2],
            )
        ],
        perturbation.the_tie_is_forced: [
            Sharper(
                "the tie is forced even if the higher prices oversell",
                without=1,
                witness=[2, Fraction(3, 4), 3, Fraction(1, 2), 1, 2],
            )
        ],
    },
)


@counterexample
def test_tie_in_general_position():
    """No two values or probabilities of this market coincide, yet buyer 0 has two best prices."""
    market = instance(1, "101/100: 8/11, 2: 3/11", "1/97: 6/13, 3: 7/13")
    first, second = gains(market.buyers[0], solve(market).tau).values()
    assert first == second > 0


@sampled(shifts=small_shifts)
@near_miss("τ* stays where it was", tau_of=lambda market: Fraction(2, 3))
def test_tie_survives_perturbation(shifts, tau_of=lambda market: solve(market).tau):
    """Move each datum of the two-price market by up to 1/100: buyer 0 is still tied at τ*."""
    market = near_two_prices(shifts)
    first, second = gains(market.buyers[0], tau_of(market)).values()
    assert first == second > 0


@sampled(
    market=markets(), shifts=st.lists(chances, min_size=6, max_size=6), epsilon=positive_chances
)
@near_miss("the value moves by a tenth of that at most", constant=Fraction(1, 10))
def test_value_is_continuous_in_the_values(market, shifts, epsilon, constant=1):
    """Raising each value by its own amount, at most ε, raises the LP by at most K·ε."""
    buyers, K = market
    moved = [
        [(v + epsilon * shifts[(i + j) % 6], p) for j, (v, p) in enumerate(buyer.items())]
        for i, buyer in enumerate(buyers)
    ]
    merged = [{v: sum(p for w, p in pairs if w == v) for v, _ in pairs} for pairs in moved]
    assert 0 <= solve(Instance(merged, K)).value - solve(market).value <= constant * K * epsilon


@sampled(market=markets(), epsilon=chances, target=amounts)
@near_miss("the value moves by a tenth of that at most", constant=Fraction(1, 10))
def test_value_is_continuous_in_the_probabilities(market, epsilon, target, constant=1):
    """Moving ε of one buyer's mass changes the LP by at most ε times its largest value."""
    (first, *others), K = market
    moved = {v: p * (1 - epsilon) for v, p in first.items()}
    moved[target] = moved.get(target, 0) + epsilon
    change = solve(Instance([moved, *others], K)).value - solve(market).value
    assert abs(change) <= constant * epsilon * max(moved)
