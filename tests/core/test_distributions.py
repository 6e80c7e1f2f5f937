"""Markets from scipy.stats distributions. tests/release tries every family."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import kspm
from kspm import Market


def with_density(density, **support):
    return type("Own", (stats.rv_continuous,), {"_pdf": lambda _, x: density(x)})(**support)


def with_masses(mass, **support):
    return type("Own", (stats.rv_discrete,), {"_pmf": lambda _, k: mass(k)})(**support)


def bell(mean, deviation):
    height = 1 / math.sqrt(math.tau) / deviation
    return lambda x: height * np.exp(-(((x - mean) / deviation) ** 2) / 2)


class WrongTail(stats.rv_continuous):
    """An exponential density, under a tail that is right only up to `start`."""

    def _pdf(self, x, start, level):
        return np.exp(-x)

    def _sf(self, x, start, level):
        return np.where(x < start, np.exp(-x), level)


class OnlyCdf(stats.rv_continuous):
    def _cdf(self, x):
        return x / (1 + x)


def offer_to(law, **options):
    spm = kspm.design(Market.from_distributions([law], **options), 1)
    return spm.offers[0].price, spm.revenue


NORMAL = stats.Normal(mu=60, sigma=25)
PEAKS = [stats.Normal(mu=10, sigma=1), stats.Normal(mu=1e6, sigma=1)]
CONTINUOUS = {
    "only a density": (with_density(bell(120, 18), a=0), 96.41, 87.25),
    "only a narrow density": (with_density(bell(1e5, 10), a=0), 99_959, 99_957),
    "a density for scalars": (with_density(lambda x: math.exp(-x), a=0), 1, 1 / math.e),
    "a density with a jump": (with_density(lambda x: (x < 7.3) / 7.3, a=0), 3.65, 1.825),
    "only a cdf": (OnlyCdf(a=0), None, 1),
    "a tail that misses the peak": (stats.norminvgauss(2, 0.5, loc=250, scale=4), None, 242.18),
    "a tail that levels off": (WrongTail(a=0)(20, 1e-9), 1, 1 / math.e),
    "a tail that stops short": (WrongTail(a=0)(0.5, 1e-300), 1, 1 / math.e),
    "truncated": (stats.truncate(NORMAL, lb=0), 48.04, 33.122),
    "folded": (stats.abs(stats.Normal()), 0.7518, 0.33994),
    "exponentiated": (stats.exp(stats.Normal()), 1.3534, 0.51577),
    "made": (3 * stats.make_distribution(stats.gamma)(a=1), 3, 3 / math.e),
    "a rare narrow peak": (stats.Mixture(PEAKS, weights=[0.999, 0.001]), 1e6, 1000),
    "a median of 1e-301": (stats.gamma(0.001), 0.4348, 0.00028178),
    "almost never positive": (stats.norm(-10, 1), 0.0981, 2.7625e-25),
}


@pytest.mark.parametrize("case", CONTINUOUS)
def test_the_best_price_of_a_continuous_distribution(case):
    law, best_price, best = CONTINUOUS[case]
    price, revenue = offer_to(law)
    assert 0.995 * best < revenue < 1.0001 * best
    assert price == pytest.approx(best_price or price, rel=0.02)


@pytest.mark.parametrize(
    ("law", "price", "revenue"),
    [
        (stats.binom(4, 0.5, loc=0.9), 2.9, 1.99375),
        (stats.binom(4, 0.5, 0.9), 2.9, 1.99375),
        (stats.logser(0.95), 8, 1.944179),
        (stats.geom(0.25, loc=0.1), 3.1, 3.1 * 0.75**2),
        (stats.geom(1 / 100_000.5), 100_000, 100_000 * (1 - 1 / 100_000.5) ** 99_999),
        (stats.dlaplace(math.log(2), loc=0.3), 1.3, 1.3 / 3),
        (with_masses(lambda k: 0.3 * 0.7**k), 3, 3 * 0.7**3),
    ],
)
def test_the_best_price_of_a_discrete_distribution(law, price, revenue):
    for points in 2, 500:
        assert offer_to(law, points=points) == (price, pytest.approx(revenue, rel=1e-6))


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (stats.pareto(0.8), "no price is best"),
        (with_density(lambda x: 0.9 * np.exp(-x), a=0), "adds up to 0.9"),
        (with_masses(lambda k: 0.1 + 0 * k, b=8), "add up to 0.9"),
        (stats.norm(0, -1), "parameters are not valid"),
    ],
)
def test_what_cannot_be_verified_is_refused(law, cause):
    with pytest.raises(ValueError, match=rf"buyer 1 \('B'\): .*{cause}.*from_samples"):
        Market.from_distributions({"A": stats.expon(), "B": law})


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
