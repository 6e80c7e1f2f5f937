from fractions import Fraction as F
from random import Random
from statistics import mean

import pytest

import kspm
from proofs_tests.harness.numbers.tolerances import float_agrees
from tests.random_markets import log_normal, shares_of_the_best_spm, small_market


def test_the_market_where_the_theorem_is_poor():
    market = kspm.Market([{100: F(19, 20), 101: F(1, 20)}] * 20)
    spm = kspm.design(market, 1)
    better = kspm.improve(market, 1, spm)
    assert spm.revenue == 101 * (1 - F(19, 20) ** 20)
    assert better.revenue == 101 - F(19, 20) ** 19
    assert (type(better), better.upper_bound) == (type(spm), spm.upper_bound)


def test_comes_near_the_best_spm():
    random = Random(0)
    shares = [shares_of_the_best_spm(small_market(random))[1] for _ in range(100)]
    assert max(shares) == 1
    assert mean(shares) >= 0.998


def test_neighbours_trade_places_where_no_single_price_gains():
    market = kspm.Market([{2: F(1, 2), 3: F(1, 2)}, {1: F(1, 2), 3: F(1, 2)}])
    assert kspm.improve(market, 1, [(0, 3), (1, 3)]).offers == [(1, 3), (0, 2)]


def test_stops_at_its_own_result():
    market = kspm.Market.from_arrays(*log_normal(60))
    better = kspm.improve(market, 6, kspm.design(market, 6))
    assert kspm.improve(market, 6, better) == better
    assert float_agrees(better.revenue, kspm.expected_revenue(market, 6, better.offers))


@pytest.mark.parametrize("offers", [[], [(0, 1)], [(1, 9), (0, 1)]])
def test_starts_from_any_offers(offers):
    assert kspm.improve(kspm.Market([{1: 1}, {2: 1}]), 1, offers).revenue == 2


def test_trusts_no_stated_revenue():
    boast = kspm.SPM([(0, 1)], revenue=100, upper_bound=100)
    assert kspm.improve(kspm.Market([{1: 1}, {2: 1}]), 1, boast) == kspm.SPM([(1, 2)], 2, 2)
