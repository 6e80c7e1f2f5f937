"""Where several answers are right, floats give the one that fractions do. Which is only noted."""

from fractions import Fraction as F

import pytest

import kspm
from proofs_tests.examples.model import instance
from proofs_tests.regression.checking import check_market
from proofs_tests.regression.contract import compare_with_the_proved, note_unless
from proofs_tests.regression.test_floats import in_floats
from proofs_tests.regression.testcase import case_of
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.regression, pytest.mark.contract]

TINY = F(1, 10**30)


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


@pytest.mark.parametrize(
    "market",
    [
        instance(1, "1: 3/5, 2: 2/5", "0: 1/2, 2/3: 1/2"),
        instance(20, *["1: 1", "2: 1"] * 10),
        instance(1, "1: 1/2, 2: 1/2"),
    ],
    ids=["both roundings earn alike", "equal prices", "two prices earn alike"],
)
def test_a_tie_may_go_either_way(market):
    check_market(market)
    compare_with_the_proved(case_of(kspm.Market(market.buyers), market, F), market)


def test_any_multiplier_that_certifies_the_value_will_do():
    tau = kspm.solve_lp(kspm.Market([{1: 1}, {5: 1}]), 1).tau
    assert 1 <= tau <= 5
    note_unless(tau == 1, "`solve_lp` finds another multiplier than the proved search")


def test_a_tiny_gap_is_no_tie_in_fractions():
    market = kspm.Market([{1 + TINY: F(1, 2), 2: F(1, 2)}])
    assert kspm.solve_lp(market, 1).value == 1 + TINY
    assert kspm.improve(market, 1, [(0, 2)]).revenue == 1 + TINY


def test_improve_need_not_take_a_gain_that_could_be_rounding():
    offers = [(0, 1 - 1e-12)]
    better = kspm.improve(kspm.Market([{1.0: 1}]), 1, offers)
    assert offers[0][1] <= better.revenue <= 1
    note_unless(better.offers == offers, "`improve` takes gains that could be rounding")
