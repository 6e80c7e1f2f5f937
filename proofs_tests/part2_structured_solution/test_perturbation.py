"""Perturbing the data does not break the tie at τ*, because τ* moves with it."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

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
from proofs_tests.harness import counterexample, follows, maximum, near_miss, proved, sampled
from proofs_tests.oracles.lp import gains

pytestmark = pytest.mark.step("perturbation")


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


@proved
@near_miss("the tie is forced even if the higher prices oversell", stock=2)
def test_tie_is_forced_on_an_open_set(a, b, p, d, r, tie, tau, stock=1):
    """Let K = 1, one buyer be worth a, or b with chance p, and another 0, or d with chance r.

    If p + r < 1 and the first buyer's prices tie at some point between 0 and d, then L is larger
    everywhere else, so τ* is that point.
    """

    def lagrangian(t):
        return t + maximum(0, maximum(a - t, (b - t) * p)) + maximum(0, (d - t) * r)

    market = [a > 0, a < b, p > 0, p < 1, r > 0, r < 1, p + r < stock]
    tied = [a - tie == (b - tie) * p, tie > 0, tie < d]
    assert follows([*market, *tied, tau >= 0, tau != tie], lagrangian(tau) > lagrangian(tie))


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
