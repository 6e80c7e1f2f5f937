"""Where several answers are right, the same one comes back, in floats as in fractions."""

from fractions import Fraction as F

import pytest

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.harness.numbers.tolerances import float_agrees
from proofs_tests.regression.test_floats import in_floats

pytestmark = [pytest.mark.regression, pytest.mark.equality]

HAIR = F(1, 10**30)


@pytest.mark.parametrize(
    "market",
    [
        instance(1, "1/10: 1", "1/2: 1"),
        instance(1, "0: 1", "1/10: 1"),
        instance(1, "0: 1/2, 2/5: 1/4, 3/5: 1/4", "1/5: 1"),
        instance(1, "0: 1", *["0: 1/5, 4: 3/5, 6: 1/5"] * 2),
        instance(3, "1: 1", "1: 1", "2: 5/6, 6: 1/6", "6: 1"),
    ],
    ids=repr,
)
def test_floats_find_the_same_optimum(market):
    exact = kspm.solve_lp(kspm.Market(market.buyers), market.K)
    rough = kspm.solve_lp(in_floats(market.buyers), market.K)
    assert float_agrees(rough.tau, exact.tau)
    assert [(i, price) for i, price, _ in rough.offers] == [
        (i, float(price)) for i, price, _ in exact.offers
    ]


def test_prices_that_sell_exactly_the_stock_are_kept():
    """Any τ from 1 to 5 is a certificate, and the search goes on below the first that it meets."""
    assert kspm.solve_lp(kspm.Market([{1: 1}, {5: 1}]), 1).tau == 1


def test_the_higher_price_wins_when_both_roundings_earn_alike():
    market = kspm.Market([{1: F(3, 5), 2: F(2, 5)}, {0: F(1, 2), F(2, 3): F(1, 2)}])
    assert kspm.expected_revenue(market, 1, [(0, 1)]) == 1
    assert kspm.design(market, 1) == kspm.SPM([(0, 2), (1, F(2, 3))], 1, F(7, 6))


def test_a_hair_is_no_tie_in_fractions():
    market = kspm.Market([{1 + HAIR: F(1, 2), 2: F(1, 2)}])
    assert kspm.solve_lp(market, 1).value == 1 + HAIR
    assert kspm.improve(market, 1, [(0, 2)]).revenue == 1 + HAIR


def test_improve_takes_no_gain_that_could_be_rounding():
    offers = [(0, 1 - 1e-12)]
    assert kspm.improve(kspm.Market([{1.0: 1}]), 1, offers).offers == offers


def test_equal_prices_keep_the_buyers_order():
    assert kspm.design(kspm.Market([{1: 1}, {2: 1}] * 40), 80).offers == [
        *((i, 2) for i in range(1, 80, 2)),
        *((i, 1) for i in range(0, 80, 2)),
    ]


def test_a_tie_between_prices_goes_to_the_higher():
    assert kspm.design(kspm.Market([{1: F(1, 2), 2: F(1, 2)}]), 1).offers == [(0, 2)]
