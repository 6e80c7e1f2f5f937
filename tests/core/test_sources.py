"""Markets from mappings, samples and distributions; narrow floats; results as JSON."""

import json
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import kspm
from kspm import Market


def test_a_mapping_names_its_buyers():
    market = Market({"A": {1: 1}, 7: {2: F(1, 2), 0: F(1, 2)}})
    assert (market.names, market[1]) == (("A", "7"), {0: F(1, 2), 2: F(1, 2)})
    with pytest.raises(TypeError, match="no other names"):
        Market({"A": {1: 1}}, names=["B"])


def test_samples():
    exact = Market.from_samples(
        [[3, 1, 3], np.array([5]), iter([F(1, 2), 2])], names=["A", "B", "C"]
    )
    assert list(exact) == [{1: F(1, 3), 3: F(2, 3)}, {5: 1}, {F(1, 2): F(1, 2), 2: F(1, 2)}]
    assert exact.exact
    assert list(Market.from_samples(np.array([[1.5, 2], [4, 4]]))) == [{1.5: 0.5, 2: 0.5}, {4: 1}]
    assert Market.from_samples({"A": [1]}).names == ("A",)
    assert len(Market.from_samples([])) == 0


@pytest.mark.parametrize(
    ("samples", "error", "cause"),
    [
        ([1, 2], TypeError, "buyer 0: expected a sequence"),
        ([[1], {1: 1}], TypeError, "buyer 1: expected a sequence"),
        ([[1, True]], TypeError, "must be a number"),
        ([[[1]]], TypeError, "must be numbers"),
        ([[1.0], []], ValueError, "buyer 1: no values"),
        ([np.array([1, np.nan])], ValueError, "is NaN"),
        ([np.ma.array([1, 2], mask=[0, 1])], ValueError, "masked"),
    ],
)
def test_bad_samples(samples, error, cause):
    with pytest.raises(error, match=cause):
        Market.from_samples(samples)


def test_three_uniform_buyers():
    for law in stats.uniform(), stats.Uniform(a=0, b=1):
        assert 0.995 < kspm.optimal_revenue(Market.from_distributions([law] * 3), 1) * 32 / 17 <= 1


@pytest.mark.parametrize(
    "law",
    [
        stats.expon(),
        stats.lognorm(1),
        stats.lognorm(3),
        stats.lomax(1.1),
        stats.norm(1000, 1),
        stats.gamma(0.01),
        stats.norm(-1, 2),
    ],
    ids=[
        "exponential",
        "log-normal",
        "wide log-normal",
        "Pareto",
        "narrow",
        "mostly near 0",
        "mostly negative",
    ],
)
def test_long_tails_come_out_as_well(law):
    """Against Myerson's formula for three alike buyers, integrated over log(quantile)."""

    def alone(log_q):
        return np.exp(log_q) * law.isf(np.exp(log_q))

    best = optimize.minimize_scalar(lambda at: -alone(at), bounds=(-30, -1e-9), method="bounded").x
    inner = integrate.quad(lambda at: alone(at) * 6 * -np.expm1(at) * np.exp(at), -60, best)[0]
    truth = inner + 3 * alone(best) * np.expm1(best) ** 2
    assert 0.995 < kspm.optimal_revenue(Market.from_distributions([law] * 3), 1) / truth < 1 + 1e-6


@pytest.mark.parametrize("points", [2, 7, 200])
@pytest.mark.parametrize(
    "law",
    [stats.norm(-1, 2), stats.pareto(1.5), stats.poisson(4), stats.zipf(2.5), stats.skellam(3, 2)],
    ids=lambda law: law.dist.name,
)
def test_each_price_has_its_true_chance(law, points):
    (buyer,) = Market.from_distributions([law], points=points)
    assert len(buyer) <= points
    prices, tails = np.array(list(buyer)), np.cumsum(list(buyer.values())[::-1])[::-1]
    truth = law.sf(prices) + (law.pmf(prices) if hasattr(law.dist, "pmf") else 0)
    assert tails[prices > 0] == pytest.approx(truth[prices > 0], rel=1e-9, abs=1e-15)


def test_a_finite_distribution_is_kept():
    listed = stats.rv_discrete(values=([2.5, 0.5, 40], [0.25, 0.5, 0.25]))
    market = Market.from_distributions([listed, listed(loc=1), stats.randint(1, 901)], points=2)
    assert market[0] == {0.5: 0.5, 2.5: 0.25, 40: 0.25}
    assert market[1] == {1.5: 0.5, 3.5: 0.25, 41: 0.25}
    assert market[2] == pytest.approx(dict.fromkeys(range(1, 901), 1 / 900))


@pytest.mark.parametrize(
    ("laws", "error"),
    [
        (stats.norm(), TypeError),
        ([stats.lognorm], TypeError),
        ([stats.norm([1, 2])], TypeError),
        ([{1: 1}], TypeError),
        ([stats.norm(0, -1)], ValueError),
        ([stats.randint(0, 10**12)], ValueError),
    ],
)
def test_bad_distributions(laws, error):
    with pytest.raises(error):
        Market.from_distributions(laws)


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
    offers = [{"buyer": buyer, "price": "1/3"} for buyer in range(30)]
    assert record == {"revenue": "10", "upper_bound": "10", "offers": offers}
    assert kspm.design(Market([{0.5: 1}]), 1).to_dict()["offers"] == [{"buyer": 0, "price": 0.5}]
    assert len(kspm.SPM([], F(1, 10**5000), F(1)).to_dict()["revenue"]) == 5003
