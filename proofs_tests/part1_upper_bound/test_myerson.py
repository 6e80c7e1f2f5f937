"""Myerson's formula, which stands for the optimal auction in exact checks, is the true optimum."""

import pytest

import kspm
from proofs_tests.examples.inputs import on_markets, on_small_markets, on_solver_markets
from proofs_tests.examples.lottery import built
from proofs_tests.harness import near_miss
from proofs_tests.oracles.auction import optimal_auction, optimal_auction_by_highs
from proofs_tests.oracles.revenue_curve import ironed_virtual_values, raw_virtual_values
from proofs_tests.tolerances import solver_agrees

pytestmark = [pytest.mark.step("myerson"), pytest.mark.contract]


@on_solver_markets
@near_miss("ironing is not needed", virtual_values=raw_virtual_values)
def test_formula_is_the_mechanism_design_optimum(market, virtual_values=ironed_virtual_values):
    """It agrees with HiGHS's optimum over all truthful, voluntary mechanisms."""
    assert solver_agrees(
        optimal_auction(*market, virtual_values), optimal_auction_by_highs(*market)
    )


@on_small_markets
@on_markets
@near_miss("one more unit changes nothing", extra_units=1)
def test_kspm_computes_the_formula(market, extra_units=0):
    """kspm's polynomial-time integral equals the formula summed over all profiles."""
    buyers, K = market
    assert kspm.optimal_revenue(built(buyers), K) == optimal_auction(buyers, K + extra_units)
