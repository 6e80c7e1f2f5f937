"""Classes of markets, the optimiser's shapes, and the functions for a notebook."""

from fractions import Fraction
from random import Random

import pytest
from numpy.random import RandomState

from proofs_tests import guard
from proofs_tests.examples.markets import TWO_PRICES
from proofs_tests.examples.model import distinct_objects, instance
from proofs_tests.guard import shapes
from proofs_tests.guard.claims import LP, ShareClaim
from proofs_tests.guard.optimiser import Optimisation
from proofs_tests.guard.outcomes import Failure
from proofs_tests.guard.scope import Scope, is_regular, shared_grid
from proofs_tests.guard.tester import Clock
from proofs_tests.oracles.crowds import lp_value
from tests.algorithms import known, wrong
from tests.meta.test_schedule import FAMILIES, assert_valid
from tests.running import ROOT
from tests.searching import checker, pasted


@pytest.mark.parametrize(
    "scope", [Scope(3), Scope(alike=True), Scope(regular=True), Scope(1, True, True)]
)
def test_a_market_is_built_into_its_class_and_then_stays(scope, seed):
    for case in FAMILIES.recipes(10, 26, Random(seed)):
        market = scope.built(case.market())
        kinds = distinct_objects(market.buyers)
        assert_valid(market)
        assert scope.units in (None, market.K)
        assert not scope.alike or known.are_alike(kinds)
        for kind in kinds if scope.regular else []:
            assert is_regular(kind, shared_grid(kinds))
            assert known.is_regular(kind)
        assert scope.built(market) is market


def test_a_gap_in_the_shared_grid_is_not_regular():
    market = instance(1, "0: 1/2, 4: 1/2", "2: 1")
    assert all(map(known.is_regular, market.buyers))
    assert not is_regular(market.buyers[0], shared_grid(market.buyers))
    filled = Scope(regular=True).built(market).buyers[0]
    assert float(filled[4] + filled[2]) == pytest.approx(2 / 3, rel=1e-5)  # on the line to (1, 0)


@pytest.mark.parametrize("guess", [shapes.alike_buyers, shapes.mixed_buyers, shapes.tiers])
def test_a_shape_is_a_market_that_gives_the_shape_back(guess, seed):
    random = RandomState(list(seed.encode()))
    for _ in range(10):
        market = shapes.grown(guess(random, 2), random, stays_alike=False).market()
        assert_valid(market)
    again = shapes.shape_like(TWO_PRICES, random).market()
    assert float(lp_value(*again)) == pytest.approx(13 / 6 / 1.5, rel=1e-3)


def test_the_optimiser_alone_refutes_a_false_claim():
    claim = ShareClaim("0.52", Fraction("0.52"), Scope(1))
    tester = checker(known.best_prices_in_the_order_given, LP, claim)
    with pytest.raises(Failure):
        Optimisation(tester, "0", 2e6, Clock()).from_([])


def test_large_steps_alone_reach_the_limit_and_drop_an_idle_buyer():
    """The share tends to 1/2 as the second buyer gets rarer and dearer."""
    market = instance(1, "1: 1", "0: 3/4, 4: 1/4", "1/1000000: 1")
    tester = checker(known.best_prices_in_the_order_given, LP, ShareClaim("1/2", Fraction(1, 2)))
    optimisation, shape = (
        Optimisation(tester, "0", 1e6, Clock()),
        shapes.shape_like(market, RandomState(0)),
    )
    assert optimisation.margin(shape) > 1.1
    shape, margin = optimisation.after_large_steps(shape, optimisation.margin(shape))
    assert 1 <= margin < 1.001
    assert len(shape.kinds) == 2


def test_check_gives_a_counterexample_that_revenue_replays():
    verdict = guard.check(wrong.rounds_to_the_lower_price)
    assert not verdict
    assert pasted(repr(verdict)) == (verdict.buyers, verdict.units)
    earned = guard.revenue(verdict.buyers, verdict.units, wrong.rounds_to_the_lower_price)
    assert earned < 0.632 * lp_value(verdict.buyers, verdict.units)


@pytest.mark.usefixtures("counted_time")
def test_check_passes_a_true_claim_and_worst_case_prints_its_market():
    limits = {"units": 1, "max_buyers": 3, "max_values": 3, "max_exponent": 3, "search_time": 1}
    verdict = guard.check(known.best_prices_in_the_order_given, 0.5, **limits)
    assert verdict
    assert all(words in repr(verdict) for words in ("no proof", "worst share of the LP: 0.5"))

    path = ROOT / "docs/example.csv"
    worst = guard.worst_case(known.best_prices_in_the_order_given, market=path, **limits)
    assert pasted(repr(worst)) == (worst.buyers, 1)
    earned = guard.revenue(worst.buyers, 1, known.best_prices_in_the_order_given)
    assert worst.share == float(earned / lp_value(worst.buyers, 1)) >= 0.5


def test_revenue_takes_floats_lotteries_and_stocks():
    buyers = [{0.1: 0.3, 2: 0.7}] * 2
    assert guard.revenue(buyers, 1, [(0, {0.1: 0.5}), (1, [2])]) == Fraction("0.75")
    assert guard.revenue(buyers, 1, [(0, 2), (1, 0.1)], order="worst") == Fraction("0.1")
    assert guard.revenue(buyers, 1, [(0, 0.1)], welfare=True) == Fraction("1.43")
    with pytest.raises(ValueError, match="there is no buyer 2"):
        guard.revenue(buyers, 1, [(2, 1)])
