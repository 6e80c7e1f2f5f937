"""Markets from mappings and samples; narrow floats; results as JSON."""

import json
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kspm
from kspm import Market

pytestmark = pytest.mark.promise


def test_a_mapping_names_its_buyers():
    market = Market({"A": {1: 1}, 7: {2: F(1, 2), 0: F(1, 2)}})
    assert (market.names, market[1]) == (("A", "7"), {0: F(1, 2), 2: F(1, 2)})
    with pytest.raises(TypeError, match="no other names"):
        Market({"A": {1: 1}}, names=["B"])


def test_samples():
    exact = Market.from_samples(
        [[3, 1, 3], np.array([5]), iter([F(1, 2), 2])], names=["A", "B", "C"], known=True
    )
    assert list(exact) == [{1: F(1, 3), 3: F(2, 3)}, {5: 1}, {F(1, 2): F(1, 2), 2: F(1, 2)}]
    assert exact.exact
    assert list(Market.from_samples(np.array([[1.5, 2], [4, 4]]), known=True)) == [
        {1.5: 0.5, 2: 0.5},
        {4: 1},
    ]
    assert Market.from_samples({"A": [1]}).names == ("A",)
    assert len(Market.from_samples([])) == 0


@pytest.mark.parametrize(
    ("samples", "error", "cause"),
    [
        ([1, 2], TypeError, "buyer 0: expected a sequence"),
        ([[1], {1: 1}], TypeError, "buyer 1: expected a sequence"),
        ([[1, True]], TypeError, "must be a number"),
        ([[[1]]], TypeError, "must be a number"),
        ([[1.0], []], ValueError, "buyer 1: no values"),
        ([np.array([1, np.nan])], ValueError, "is NaN"),
        ([np.ma.array([1, 2], mask=[0, 1])], ValueError, "masked"),
    ],
)
def test_bad_samples(samples, error, cause):
    with pytest.raises(error, match=cause):
        Market.from_samples(samples)


@pytest.mark.parametrize("text", ["24.95", "24.96"])
@pytest.mark.parametrize("value_type", [float, np.float32, Decimal])
@pytest.mark.parametrize("price_type", [float, np.float32, lambda text: float(np.float32(text))])
def test_a_float32_stands_for_its_decimal(text, value_type, price_type):
    market, price = Market([{value_type(text): 1}]), price_type(text)
    is_told = np.float32 in (value_type, price_type) or price <= float(text)
    assert kspm.expected_revenue(market, 1, [(0, price)]) == pytest.approx(float(text) * is_told)
    assert kspm.expected_revenue(market, 1, [(0, np.float32(text) * np.float32(1.000001))]) == 0


@given(st.floats(0, 2.0**23, width=32))
@example(524288.9375)
def test_a_narrow_value_is_read_as_it_prints(number):
    value = np.float32(number)
    (read,) = Market.from_arrays(np.array([[value]]), [[1]])[0]
    assert np.float32(read) == value
    assert read == float(str(value))


def test_every_float16_is_read_as_it_prints_unless_it_is_whole():
    values = np.arange(np.float16("inf").view(np.uint16), dtype=np.uint16).view(np.float16)
    market = Market.from_arrays(values[:, None], np.ones((len(values), 1)))
    expected = [float(value) if value % 1 == 0 else float(str(value)) for value in values]
    assert [read for buyer in market for read in buyer] == expected


def test_to_dict_holds_every_offer():
    spm = kspm.design(Market([{F(1, 3): 1}] * 30), 30)
    record = json.loads(json.dumps(spm.to_dict()))
    offers = [{"buyer": buyer, "price": "1/3"} for buyer, _ in spm.offers]
    assert len(offers) == 30
    assert record == {"revenue": "10", "upper_bound": "10", "offers": offers}
    assert kspm.design(Market([{0.5: 1}]), 1).to_dict()["offers"] == [{"buyer": 0, "price": 0.5}]
    assert len(kspm.SPM([], F(1, 10**5000), F(1)).to_dict()["revenue"]) == 5003
