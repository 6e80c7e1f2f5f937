"""Each fault raises an error that names the buyer and the cause."""

from decimal import Decimal
from fractions import Fraction as F
from math import inf, nan

import numpy as np
import pytest

import kspm

pytestmark = [pytest.mark.regression, pytest.mark.promise("kspm/inputs/")]

MARKET = kspm.Market([{1: 1}, {2: 1}], names=["Ann", "Bo"])
TAKING_OFFERS = [kspm.expected_revenue, kspm.improve]
TAKING_A_MARKET = [
    kspm.solve_lp,
    kspm.design,
    kspm.optimal_revenue,
    lambda market, units: kspm.expected_revenue(market, units, []),
    lambda market, units: kspm.improve(market, units, []),
]


@pytest.mark.parametrize(
    ("buyer", "error", "cause"),
    [
        ({-1: 1}, ValueError, "value -1 is negative"),
        ({1: 2, 2: -1}, ValueError, "probability -1 is negative"),
        ({nan: 1}, ValueError, "value is NaN"),
        ({1: nan}, ValueError, "probability is NaN"),
        ({inf: 1}, ValueError, "value is infinite"),
        ({10**400: 1.0}, ValueError, "too large for a float"),
        ({Decimal("NaN"): 1}, ValueError, "not a finite number"),
        ({Decimal("1e999999999"): 1}, ValueError, "at most 1,000 digits"),
        ({1: F(1, 3), 2: F(1, 3)}, ValueError, "sum to 2/3"),
        ({1: 1 - F(1, 10**30)}, ValueError, "not 1"),
        ({1: 0.5, 2: 0.499999}, ValueError, "not 1"),
        ({}, ValueError, "no values"),
        ({"1": 1}, TypeError, "value must be a number"),
        ({1: None}, TypeError, "probability must be a number"),
        ({1: True}, TypeError, "bool"),
        ({1j: 1}, TypeError, "complex"),
        ([1, 2], TypeError, "expected {value: probability}"),
    ],
)
def test_bad_buyer(buyer, error, cause):
    with pytest.raises(error, match=r"^buyer 1 \('Bo'\): ") as raised:
        kspm.Market([{1: F(1, 2), 2: F(1, 2)}, buyer, {1: 1}], names=["Ann", "Bo", "Cy"])
    assert cause in str(raised.value)


@pytest.mark.parametrize("buyers", [None, 3, "ab", {1: 1}])
def test_not_a_list_of_buyers(buyers):
    with pytest.raises(TypeError, match="iterable of"):
        kspm.Market(buyers)


def test_revenue_that_would_overflow():
    with pytest.raises(ValueError, match=r"buyer 0: .* overflows"):
        kspm.Market([{1e308: 1}] * 2)


def test_bad_names():
    with pytest.raises(ValueError, match="2 names were given for 1 buyers"):
        kspm.Market([{1: 1}], names=["a", "b"])
    with pytest.raises(TypeError, match="one name per buyer"):
        kspm.Market([{1: 1}], names="a")


@pytest.mark.parametrize(
    ("values", "probabilities", "error", "cause"),
    [
        ([[1, 2]], [[1]], ValueError, "shape"),
        ([1, 2], [0.5, 0.5], ValueError, "n×m"),
        ([[1, 2], [1]], [[1, 0], [1]], ValueError, "n×m"),
        (np.array([[1.0], [nan]]), np.ones((2, 1)), ValueError, "buyer 1: value is NaN"),
        (np.ones((2, 2)), [[0.5, 0.5], [0.5, 0.4]], ValueError, "buyer 1: probabilities sum"),
        (np.ma.masked_equal([[1, 2]], 2), [[1, 0]], ValueError, "masked"),
        (np.array([["1"]]), [[1]], TypeError, "buyer 0: value must be a number"),
    ],
)
def test_bad_arrays(values, probabilities, error, cause):
    with pytest.raises(error, match=cause):
        kspm.Market.from_arrays(values, probabilities)


@pytest.mark.parametrize(
    ("units", "error"),
    [(bad, ValueError) for bad in (0, -1, 1.5, 2.0, nan, inf, F(1, 2))]
    + [(bad, TypeError) for bad in ("1", None, True)],
)
def test_bad_units(units, error):
    for function in [*TAKING_A_MARKET, lambda _, units: kspm.guarantee(units)]:
        with pytest.raises(error, match="units must be a positive integer"):
            function(MARKET, units)


@pytest.mark.parametrize("function", TAKING_A_MARKET)
def test_not_a_market(function):
    with pytest.raises(TypeError, match=r"must be a kspm\.Market"):
        function([{1: 1}], 1)


@pytest.mark.parametrize("function", TAKING_OFFERS)
@pytest.mark.parametrize(
    ("offers", "error", "cause"),
    [
        ([(1, 1), (1, 2)], ValueError, r"buyer 1 \('Bo'\): offered a price twice"),
        ([(2, 1)], ValueError, "buyer 2 is not in this market"),
        ([(-1, 1)], ValueError, "buyer -1 is not in this market"),
        ([(10**30, 1)], ValueError, "is not in this market"),
        ([(1, -1)], ValueError, "buyer 1 .*price -1 is negative"),
        ([(1, nan)], ValueError, "buyer 1 .*price is NaN"),
        ([(1, inf)], ValueError, "buyer 1 .*price is infinite"),
        ([(1, "2")], TypeError, "buyer 1 .*price must be a number"),
        ([("Ann", 1)], TypeError, "buyer must be an integer"),
        ([(True, 1)], TypeError, "buyer must be an integer"),
        ([{0, 1}], TypeError, "offer 0 must be a"),
        ([{0: 1, 1: 2}], TypeError, "offer 0 must be a"),
        ([(0, 1, 1)], TypeError, "offer 0 must be a"),
        ({0: 1}, TypeError, "pairs in order"),
        (None, TypeError, "pairs in order"),
    ],
)
def test_bad_offers(function, offers, error, cause):
    with pytest.raises(error, match=cause):
        function(MARKET, 1, offers)


@pytest.mark.parametrize("buyer", [2, -3])
def test_a_buyer_outside_the_market_is_refused(buyer):
    with pytest.raises(IndexError, match="not in this market of 2 buyers"):
        kspm.Market([{1: 1}, {2: 1}])[buyer]
