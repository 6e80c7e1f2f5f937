"""Values that were worked out elsewhere, or with a pencil."""

from fractions import Fraction as F

import pytest

import kspm
from proofs_tests.examples import markets
from proofs_tests.examples.model import parse_buyer
from proofs_tests.oracles.posted_prices import best_spm
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.regression, pytest.mark.promise]

NEEDS_IRONING = parse_buyer("2: 1/2, 3: 1/6, 5: 1/3")
UNIFORM = parse_buyer("1: 1/3, 2: 1/3, 3: 1/3")


@pytest.mark.parametrize(
    ("buyers", "units", "expected"),
    [
        ([NEEDS_IRONING] * 2, 1, 3),
        ([NEEDS_IRONING] * 3, 2, F(16, 3)),
        ([NEEDS_IRONING] * 4, 2, F(58, 9)),
        ([NEEDS_IRONING] * 5, 2, F(22, 3)),
        ([UNIFORM] * 3, 1, F(64, 27)),
    ],
)
def test_optimal_auction(buyers, units, expected):
    assert kspm.optimal_revenue(kspm.Market(buyers), units) == expected
    in_floats = kspm.Market({float(v): float(p) for v, p in buyer.items()} for buyer in buyers)
    assert float_agrees(kspm.optimal_revenue(in_floats, units), expected)


def test_lp_values():
    assert kspm.solve_lp(kspm.Market([NEEDS_IRONING] * 2), 1).value == F(7, 2)
    assert kspm.solve_lp(kspm.Market([UNIFORM] * 3), 1).value == 3


def test_best_spm_of_three_uniform_buyers():
    market = kspm.Market([UNIFORM] * 3)
    assert best_spm([UNIFORM] * 3, 1) == F(61, 27)
    assert kspm.improve(market, 1, kspm.design(market, 1)).revenue == F(61, 27)


def test_the_optimum_that_needs_two_prices():
    lp = kspm.solve_lp(kspm.Market(markets.TWO_PRICES.buyers), 1)
    assert (lp.value, lp.tau) == (F(13, 6), F(2, 3))
    assert lp.offers == [(0, 1, F(1, 3)), (0, 2, F(2, 3)), (1, 3, 1)]


@pytest.mark.parametrize(
    ("instance", "fixed_rule", "earns", "optimal"),
    [
        (markets.AGAINST_HIGHER_PRICE, [(1, 3), (0, 2)], F(12, 25), F(6, 5)),
        (markets.AGAINST_LOWER_PRICE, [(0, 1), (1, 1)], 1, F(41, 25)),
        (markets.AGAINST_LIKELIER_PRICE, [(0, 2), (1, 1)], F(1129, 2000), F(2011, 2000)),
    ],
)
def test_rounding_markets(instance, fixed_rule, earns, optimal):
    market = kspm.Market(instance.buyers)
    assert kspm.expected_revenue(market, 1, fixed_rule) == earns
    assert kspm.optimal_revenue(market, 1) == optimal
    assert earns < kspm.guarantee(1) * optimal < kspm.design(market, 1).revenue


def test_a_thousand_identical_buyers_leave_one_mixing():
    lp = kspm.solve_lp(kspm.Market([{2: F(4, 7), 3: F(3, 7)}] * 1000), 501)
    assert len({buyer for buyer, _, weight in lp.offers if weight < 1}) == 1
    assert lp.value == F(3000 * 3, 7) + (501 - F(3000, 7)) * F(5, 4)


@pytest.mark.parametrize(
    ("units", "printed"),
    [(1, 0.632121), (2, 0.729329), (3, 0.775958), (4, 0.804633), (5, 0.824533), (10, 0.874890)],
)
def test_the_guarantee(units, printed):
    assert round(kspm.guarantee(units), 6) == printed


def test_the_guarantee_beyond_the_range_of_floats():
    assert kspm.guarantee(10**400) == 1
