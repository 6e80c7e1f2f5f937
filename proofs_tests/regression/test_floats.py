"""Floats agree with exact arithmetic, however far apart the magnitudes are."""

from fractions import Fraction as F
from random import Random

import numpy as np
import pytest
from hypothesis import given

import kspm
from proofs_tests.examples import strategies
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import Instance
from proofs_tests.markets.plain import extreme_buyers
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.regression.checking import QUICK_FUNCTIONS, assert_right
from proofs_tests.regression.promises import floats_agree_with_fractions
from proofs_tests.regression.testcase import case_of
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.regression, pytest.mark.promise]


def in_floats(buyers):
    return kspm.Market({float(v): float(p) for v, p in buyer.items()} for buyer in buyers)


def assert_floats_agree(buyers, units):
    market, rough = Instance(buyers, units), in_floats(buyers)
    assert_right(rough, market, float, QUICK_FUNCTIONS)
    exact = case_of(kspm.Market(buyers), market, F)
    floats_agree_with_fractions(case_of(rough, market, float), exact)


@given(strategies.markets())
def test_generated_markets(market):
    assert_floats_agree(*market)


@pytest.mark.parametrize("market", LANDMARKS, ids=range(len(LANDMARKS)))
def test_landmarks(market):
    assert_floats_agree(*market)


@pytest.mark.parametrize(("n", "units", "markets"), [(3, 1, 40), (6, 2, 20), (40, 18, 2)])
def test_extreme_magnitudes(n, units, markets, seed):
    random = Random(seed)
    for _ in range(markets):
        assert_floats_agree(extreme_buyers(random, n), units)


@pytest.mark.parametrize("parts", [3, 7, 10, 49])
def test_ties_are_still_ties_after_rounding(parts):
    """Demand is exactly K, or two prices earn exactly alike, but not in floats."""
    chance = F(1, parts)
    for buyer in (
        {1: 1 - chance, 2: chance},
        {0: 1 - chance, 1: chance},
        {1: 1 - chance, parts: chance},
    ):
        for n, units in [(parts, 1), (3 * parts, 3), (2 * parts + 1, 2), (2, 2)]:
            exact = kspm.solve_lp(kspm.Market([buyer] * n), units)
            rough = kspm.solve_lp(in_floats([buyer] * n), units)
            assert [offer[:2] for offer in rough.offers] == [offer[:2] for offer in exact.offers]


@pytest.mark.parametrize("crowd", [60, 100, 140, 200])
def test_a_huge_price_that_is_almost_never_reached(crowd):
    """The FFT's noise, times the huge price, would be more than all the rest earns."""
    buyers = [{F(0): F(1, 2), F(1, 10**9): F(1, 2)}] * crowd + [{F(10**12): F(1)}]
    offers = [(i, max(buyer)) for i, buyer in enumerate(buyers)]
    found = kspm.expected_revenue(in_floats(buyers), 30, offers)
    assert float_agrees(found, spm_revenue(buyers, 30, offers))


@pytest.mark.parametrize(
    ("units", "runs"),
    [
        (2_000, [(20_000, 1, 0.5), (1, 1e15, 0.5)]),
        (9_600, [(20_000, 1, 0.5), (1, 1e15, 0.5)]),
        (1_400, [(4_000, 1, 0.5), (1, 1e100, 0.5), (900, 1, 0.5), (1, 1e250, 1)]),
        (900, [(2_200, 0, 0.5), (1, 1, 0.5)]),
        (300, [(270, 1, 1), (9_000, 2, 0.01), (3, 1e12, 0.1)]),
        (3, [(5_000, 1, 0.01), (1, 1e20, 1)]),
        (700, [(1_000, 1, 0.5), (1, 1e15, 0.5)]),
        (2, [(1, 1, 1), (60, 1e-20, 0.5), (1, 1e15, 1)]),
    ],
    ids=["never", "rarely", "twice", "alone", "sure first", "few units", "surely", "after tiny"],
)
def test_huge_prices_in_a_crowd(units, runs):
    """Each run is copies, price and chance. The plain recursion adds no terms of opposite sign."""
    ahead = np.zeros(units + 1)
    for copies, price, chance in reversed(runs):
        for _ in range(copies):
            ahead[1:] = chance * (price + ahead[:-1]) + (1 - chance) * ahead[1:]
    prices, chances = (
        np.repeat([run[at] for run in runs], [run[0] for run in runs]) for at in (1, 2)
    )
    values = np.column_stack([np.zeros(len(prices)), prices + (prices == 0)])
    market = kspm.Market.from_arrays(values, np.column_stack([1 - chances, chances]))
    offers = list(enumerate(np.maximum(prices, 1e-300).tolist()))
    assert float_agrees(kspm.expected_revenue(market, units, offers), ahead[-1])


def test_a_refusal_too_rare_to_survive_subtraction():
    buyers = [{F(0): F(1, 10**12), F(1, 10**9): 1 - F(1, 10**12)}, {F(10**12): F(1)}]
    offers = [(0, F(1, 10**9)), (1, F(10**12))]
    found = kspm.expected_revenue(in_floats(buyers), 1, offers)
    assert float_agrees(found, spm_revenue(buyers, 1, offers))


@pytest.mark.parametrize("units", [2, 100])
def test_a_huge_price_that_only_one_rare_refusal_reaches(units):
    buyers = [{F(0): F(1, 10**20), F(1): 1 - F(1, 10**20)}]
    buyers += [{F(1): F(1)}] * (units - 1) + [{F(10**30): F(1)}]
    offers = [(i, max(buyer)) for i, buyer in enumerate(buyers)]
    assert float_agrees(kspm.expected_revenue(in_floats(buyers), units, offers), units + 10**10)


def test_many_negligible_chances_are_not_negligible_together():
    """Any one refusal lets the last buyer in, and all of them add 1e-11 of the revenue."""
    units = 20_000
    market = kspm.Market([{0.0: 1e-41, 1.0: 1.0}] * units + [{1e30: 1.0}])
    found = kspm.expected_revenue(market, units, enumerate([1.0] * units + [1e30]))
    assert found == pytest.approx(units * (1 + 1e-11), rel=1e-12)


def test_the_stock_binds_when_the_offers_would_earn_exactly_1():
    market = kspm.Market([{0.0: 0.5, 1.0: 0.5}] * 2)
    assert kspm.expected_revenue(market, 1, [(0, 1.0), (1, 1.0)]) == 0.75


def test_revenue_never_exceeds_its_bound(seed):
    random = np.random.default_rng(list(seed.encode()))
    for n in range(1, 60):
        market = kspm.Market.from_arrays(random.lognormal(size=(n, 1)), np.ones((n, 1)))
        for units in (n // 2 + 1, n):
            spm = kspm.design(market, units)
            assert spm.revenue <= spm.upper_bound
            assert float_agrees(spm.revenue, spm.upper_bound)


def test_gifts_take_the_stock_long_before_the_only_price_is_reached():
    market = kspm.Market([{1.0: 1.0}] * 3_000)
    assert kspm.expected_revenue(market, 1, enumerate([0.0] * 2_999 + [1.0])) == 0
