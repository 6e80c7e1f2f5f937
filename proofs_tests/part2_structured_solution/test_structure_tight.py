"""Lemma 5.2.1(1): some optimum has y = q·x."""

import operator
from fractions import Fraction

import pytest

from proofs_tests.constructions.lottery import sales, solve, weights
from proofs_tests.harness import follows, near_miss, proved, sampled
from proofs_tests.inputs import on_markets, on_small_markets
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.strategies import chances, positive_chances, ratios

pytestmark = pytest.mark.step("structure-tight")


@proved
@sampled(q=positive_chances, x=chances, y=ratios(0, 30, 60))
@near_miss("x always falls", falls=operator.lt)
def test_lowering_x_keeps_feasibility(q, x, y, falls=operator.le):
    """Putting y/q in place of x makes y = q·x and does not raise x; y and the objective stay.

    Left to the reader: where q = 0, y is 0 already.
    """
    lowered = y / q
    assert follows([q > 0, y >= 0, y <= q * x], lowered >= 0, falls(lowered, x), y == q * lowered)


@on_small_markets
@on_markets
@near_miss("the optimum fits in a little less stock", spare=Fraction(1, 1000))
def test_kspm_weights_are_such_an_optimum(market, spare=0):
    """With y = q·x, kspm's weights are feasible and reach the value of an exact oracle."""
    x, y = weights(market), sales(market)
    assert all(weight > 0 for _, _, weight in solve(market).offers)
    assert all(sum(x[i].values()) <= 1 for i in x)
    assert sum(sum(y[i].values()) for i in y) <= market.K - spare
    objective = sum(v * sold for i in y for v, sold in y[i].items())
    assert objective == solve(market).value == lp_by_knapsack(*market)
