from fractions import Fraction as F
from random import Random
from statistics import mean

import pytest

import kspm
from proofs_tests.markets.plain import small_market
from proofs_tests.tolerances import float_agrees
from tests.random_markets import log_normal, shares_of_the_best_spm

pytestmark = pytest.mark.promise


def test_the_market_where_the_theorem_is_poor():
    """Its algorithm asks everyone for 101."""
    market = kspm.Market([{100: F(19, 20), 101: F(1, 20)}] * 20)
    better = kspm.improve(market, 1, [(buyer, 101) for buyer in range(20)])
    assert (type(better), better.revenue, better.upper_bound) == (
        kspm.SPM,
        101 - F(19, 20) ** 19,
        101,
    )


def test_comes_near_the_best_spm():
    """The seed is fixed: this is a mean, which some draws would miss by chance."""
    random = Random(0)
    shares = [shares_of_the_best_spm(small_market(random))[1] for _ in range(100)]
    assert max(shares) == 1
    assert mean(shares) >= 0.998


def test_stops_at_its_own_result():
    market = kspm.Market.from_arrays(*log_normal(60))
    better = kspm.improve(market, 6, kspm.design(market, 6))
    assert kspm.improve(market, 6, better) == better
    assert float_agrees(better.revenue, kspm.expected_revenue(market, 6, better.offers))


def test_floats_break_near_ties_as_fractions_do():
    buyers = [{3: 0.5, 5: 0.5}, {4: 1.0}, {1: 0.2, 2: 0.6, 6: 0.2}]
    exact = [{value: F(str(chance)) for value, chance in one.items()} for one in buyers]
    rough, right = (kspm.improve(kspm.Market(own), 2, []).revenue for own in (buyers, exact))
    assert rough == pytest.approx(right, rel=1e-9)
