"""Lemma 5.2.1(1): some optimum has y = q·x."""

from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import sales, solve, weights
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.part2_structured_solution import structure_tight

pytestmark = [pytest.mark.step("structure-tight"), pytest.mark.contract]

test_lemmas = Lemmas(
    [structure_tight],
    whole=[structure_tight.an_optimum_is_tight],
    near_misses={
        structure_tight.an_optimum_is_tight: [
            Sharper("that optimum is also worth at least any point that is not feasible", without=2)
        ]
    },
)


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
