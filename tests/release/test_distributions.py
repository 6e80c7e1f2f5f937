"""Markets from scipy.stats distributions. tests/release tries every family."""

import copy
import math
import pickle

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import kspm
from kspm import Market
from kspm.inputs import distributions

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def own(base=stats.rv_continuous, **formulas):
    methods = {f"_{name}": staticmethod(formula) for name, formula in formulas.items()}
    return type("Own", (base,), methods)


def exponential(mean, part=1.0):
    """The rest of the chance is wherever the support begins."""
    return {
        "cdf": lambda x: 1 - part * np.exp(-x / mean),
        "pdf": lambda x: part * np.exp(-x / mean) / mean,
    }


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


SMALL = 1 / 100_000.5
NORMAL = stats.Normal(mu=60, sigma=25)
PEAKS = [stats.Normal(mu=10, sigma=1), stats.Normal(mu=1e6, sigma=1)]
CONTINUOUS = {
    "only a density": (with_density(bell(120, 18), a=0), 96.41, 87.25),
    "only a narrow density": (with_density(bell(1e5, 10), a=0), 99_959, 99_957),
    "a density for scalars": (with_density(lambda x: math.exp(-x), a=0), 1, 1 / math.e),
    "a density with a jump": (with_density(lambda x: (x < 7.3) / 7.3, a=0), 3.65, 1.825),
    "only a cdf": (OnlyCdf(a=0), None, 1),
    "a tail that levels off": (WrongTail(a=0)(20, 1e-9), 1, 1 / math.e),
    "truncated": (stats.truncate(NORMAL, lb=0), 48.04, 33.122),
    "folded": (stats.abs(stats.Normal()), 0.7518, 0.33994),
    "exponentiated": (stats.exp(stats.Normal()), 1.3534, 0.51577),
    "made": (3 * stats.make_distribution(stats.gamma)(a=1), 3, 3 / math.e),
    "a rare narrow peak": (stats.Mixture(PEAKS, weights=[0.999, 0.001]), 1e6, 1000),
    "a median of 1e-301": (stats.gamma(0.001), 0.4348, 0.00028178),
    "almost never positive": (stats.norm(-10, 1), 0.0981, 2.7625e-25),
    "some pay nothing": (own(**exponential(25, 0.6))(a=0), 25, 15 / math.e),
    "most pay nothing": (own(**exponential(25, 0.001))(a=0), 25, 0.025 / math.e),
    "a floor": (own(**exponential(40))(a=60), 60, 60),
    "a cap": (own(**exponential(40))(a=0, b=25), 25, 25 * math.exp(-25 / 40)),
    "a cap, moved": (own(**exponential(1))(a=0, b=0.5)(loc=3, scale=10), 8, 8 * math.exp(-0.5)),
    "a floor and a cap": (own(**exponential(40))(a=10, b=90), 40, 40 / math.e),
    "poles at both ends": (stats.beta(0.01, 0.01, scale=100), 98.99, 47.2844),
    "a pole in the middle": (stats.dgamma(0.2, loc=20), 19.1, 18.5158),
    "a density with a pole": (with_density(lambda x: 0.5 / np.sqrt(x), a=0, b=1), 4 / 9, 4 / 27),
    "a density at 1e20": (with_density(bell(1e20, 1e19), a=0), 8.4e19, 7.9398e19),
    "a density at 1e-10": (with_density(bell(1e-10, 1e-11), a=0), 8.4e-11, 7.9398e-11),
    "a narrow density by its end": (with_density(bell(1e6 + 1, 0.01), a=1e6), 1e6, 1e6 + 1),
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
        (stats.geom(SMALL), 100_000, 1e5 * (1 - SMALL) ** 99_999),
        (stats.dlaplace(math.log(2), loc=0.3), 1.3, 1.3 / 3),
        (with_masses(lambda k: 0.3 * 0.7**k), 3, 3 * 0.7**3),
        (with_masses(lambda k: (1 - SMALL) ** k * SMALL), 100_000, 1e5 * (1 - SMALL) ** 1e5),
        (stats.zipf(2), 1, 1),
    ],
)
def test_the_best_price_of_a_discrete_distribution(law, price, revenue):
    for points in 2, 500:
        assert offer_to(law, points=points) == (price, pytest.approx(revenue, rel=1e-6))


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        (stats.pareto(0.8), "no price is best"),
        (stats.pareto(0.99), "no price is best"),
        (stats.pareto(0.999), "no price is best"),
        (stats.zipf(1.9), "no price is best"),
        (with_masses(lambda k: 0.9 * stats.zipf.pmf(k, 2), a=1), "add up to 0.8999"),
        (with_density(lambda x: 0.9999 * np.exp(-x), a=0), "adds up to 0.9999"),
        (with_density(lambda x: 0.9 * np.exp(-x), a=0), "adds up to 0.9"),
        (with_masses(lambda k: 0.1 + 0 * k, b=8), "add up to 0.9"),
        (stats.norm(0, -1), "parameters are not valid"),
    ],
)
def test_what_cannot_be_verified_is_refused(law, cause):
    with pytest.raises(ValueError, match=rf"buyer 1 \('B'\): .*{cause}.*from_samples"):
        Market.from_distributions({"A": stats.expon(), "B": law})


EXPON, POISSON = type(stats.expon), type(stats.poisson)
HALVED = {"cdf": lambda x: 1 - np.exp(-2 * x), "pdf": lambda x: 2 * np.exp(-2 * x)}
WITH_A_SPIKE = {
    "cdf": lambda x: 0.7 * stats.expon.cdf(x / 40) + 0.3 * (x >= 50),
    "pdf": exponential(40, 0.7)["pdf"],
}
DISAGREEMENTS = {
    "a new cdf": (own(EXPON, cdf=HALVED["cdf"])(a=0), "the cdf", 0.5 / math.e),
    "a new tail": (own(EXPON, sf=lambda x: 0.7 * np.exp(-x))(a=0), "the cdf", 0.7 / math.e),
    "a slightly new tail": (own(EXPON, sf=lambda x: 0.999 * np.exp(-x))(a=0), "the cdf", 0.36751),
    "a new density": (own(EXPON, pdf=HALVED["pdf"])(a=0), "the latter", 0.5 / math.e),
    "a slightly new density": (
        own(EXPON, pdf=exponential(1.01)["pdf"])(a=0),
        "the latter",
        1.01 / math.e,
    ),
    "a new cdf on the integers": (
        own(POISSON, cdf=lambda k, mu: 0.4 + 0.6 * stats.poisson.cdf(k, mu))()(8),
        "the cdf",
        2.91155,
    ),
    "a new cdf on a few integers": (
        own(type(stats.binom), cdf=lambda k, n, p: 0.5 + stats.binom.cdf(k, n, p) / 2)()(4, 0.5),
        "the cdf",
        11 / 16,
    ),
    "a point mass inside": (own(**WITH_A_SPIKE)(a=0), "the cdf", 25.0277),
    "a tail that stops short": (WrongTail(a=0)(0.5, 1e-300), "the latter", 1 / math.e),
    "a tail that misses the peak": (
        stats.norminvgauss(2, 0.5, loc=250, scale=4),
        "the latter",
        242.18,
    ),
}


@pytest.mark.parametrize("case", DISAGREEMENTS)
def test_a_choice_between_cdf_and_density_is_never_silent(case):
    law, used, best = DISAGREEMENTS[case]
    with pytest.warns(UserWarning, match=f"buyer 0: .* its cdf disagrees .*; {used} was") as caught:
        assert 0.995 * best < offer_to(law)[1] < 1.0001 * best
    assert [one.filename for one in caught] == [__file__]


@pytest.mark.parametrize("mean", [5e6, 1e10])
def test_rounding_in_scipys_own_masses_is_no_disagreement(mean):
    assert mean - 6 * math.sqrt(mean) < offer_to(stats.poisson(mean))[1] < mean


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", [stats.rv_histogram, own(stats.rv_histogram)], ids=["its", "own"])
def test_a_histogram_of_many_bins(kind, seed):
    sample = np.random.default_rng(seed).lognormal(3, 0.6, 10 ** (3 + seed))
    counts, edges = np.histogram(sample, 1000)
    best = (edges[:-1] * np.cumsum(counts[::-1])[::-1]).max() / len(sample)
    assert offer_to(kind((counts, edges), density=False))[1] == pytest.approx(best, rel=0.005)


def test_a_cap_is_itself_the_price():
    assert offer_to(own(**exponential(40))(a=0, b=25))[0] == 25


def test_a_long_tail_below_zero_is_no_disagreement():
    law = own(type(stats.gumbel_l), sf=stats.gumbel_l.sf)()
    assert offer_to(law) == pytest.approx(offer_to(stats.gumbel_l()), rel=0.005)


def test_a_density_of_many_steps():
    counts, edges = np.histogram(np.random.default_rng(0).lognormal(3, 0.6, 10**5), 300)
    steps = stats.rv_histogram((counts, edges), density=False)
    found = offer_to(with_density(steps.pdf, a=edges[0], b=edges[-1]))
    assert found[1] == pytest.approx(offer_to(steps)[1], rel=1e-4)


class Counted:
    """A formula that counts its calls, and the points that it is asked for."""

    def __init__(self, formula):
        self.formula, self.calls, self.points = formula, 0, 0

    def __call__(self, x):
        self.calls, self.points = self.calls + 1, self.points + np.size(x)
        return self.formula(x)


def noisy_past(start, formula):
    return lambda x: formula(x) * np.where(x < start, 1, 1 + np.sin(1e9 * x) / 2)


@pytest.mark.parametrize(
    ("tail", "density"),
    [
        (stats.lognorm(1).sf, stats.lognorm(1).pdf),
        (lambda x: 0.5 * np.exp(-x), exponential(1, 0.5)["pdf"]),
        (stats.lomax(2).sf, noisy_past(2000, stats.lomax(2).pdf)),
        (noisy_past(2000, stats.lomax(2).sf), noisy_past(1900, stats.lomax(2).pdf)),
    ],
    ids=["smooth", "some pay nothing", "a noisy far density", "both noisy far out"],
)
def test_checking_a_tail_takes_about_as_many_points_as_the_grid(tail, density):
    """One point of a density such as studentized_range's is a double integral."""
    tail, density = Counted(tail), Counted(density)
    law = own(sf=tail, pdf=density, ppf=lambda q: q)(a=0)
    offer_to(law)
    assert tail.points + density.points < 5 * distributions.DEFAULT_POINTS
    assert tail.calls < 100


def test_a_heavy_tail_of_masses_is_not_summed_to_millions():
    mass = Counted(lambda k: 6 / (np.pi * k) ** 2)
    assert offer_to(with_masses(mass, a=1)) == (1, pytest.approx(1))
    assert mass.points < 100_000


def test_a_tail_that_is_wrong_far_out_leaves_a_crowd_its_high_prices():
    crowd = Market.from_distributions([WrongTail(a=0)(12, 1e-300)])
    assert max(crowd[0]) > 30


def test_a_revenue_that_is_flat_on_the_integers_ends_the_search():
    tail = Counted(lambda k: 1 / (k + 1))
    law = own(stats.rv_discrete, sf=tail, pmf=lambda k: 1 / k / (k + 1.0))(a=1)
    assert offer_to(law)[1] == pytest.approx(1)
    assert tail.points < 200_000


@pytest.mark.parametrize("buyers", [1, 50, 2000])
def test_the_grid_suits_a_crowd_too(buyers):
    """With one unit, the best auction earns the highest value less 1, where that is positive."""
    truth = integrate.quad(lambda v: -np.expm1(buyers * np.log1p(-np.exp(-v))), 1, 60)[0]
    market = Market.from_distributions([stats.expon()] * buyers)
    assert 0.995 < kspm.optimal_revenue(market, 1) / truth < 1 + 1e-6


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


def test_too_many_points_are_refused_before_any_is_computed(monkeypatch):
    monkeypatch.setattr(distributions, "grid_for", None)
    with pytest.raises(ValueError, match="at most 50,000,000 values"):
        Market.from_distributions([stats.expon()], points=10**8)
    assert len(Market.from_distributions([stats.randint(1, 4)], points=10**8)[0]) == 3


@pytest.mark.parametrize("law", [stats.geom(1e-9), stats.nbinom(2, 1e-8), stats.yulesimon(1.2)])
def test_too_many_integers_are_refused_before_their_grid_is_built(law, monkeypatch):
    def small_grid(law, points, grid_for=distributions.grid_for):
        assert points <= distributions.DEFAULT_POINTS
        return grid_for(law, points)

    monkeypatch.setattr(distributions, "grid_for", small_grid)
    with pytest.raises(ValueError, match="at most 50,000,000 values"):
        Market.from_distributions([law], points=10**8)


def test_spare_points_are_not_held_against_a_short_tail():
    (buyer,) = Market.from_distributions([stats.geom(1e-3)], points=10**8)
    assert list(buyer)[:30_000] == list(range(1, 30_001))


def test_tables_are_not_read_on_past_the_limit(monkeypatch):
    monkeypatch.setattr("kspm.effort.limits.COPIED_VALUES", 250)
    with pytest.raises(ValueError, match="at most 250 values in all, and this is at least 300"):
        Market.from_distributions([stats.randint(0, 100) for _ in range(9)])


@pytest.mark.parametrize(
    "law",
    [
        stats.lognorm(3),
        stats.norm(1, 2),
        stats.uniform(2, 3),
        stats.pareto(1.5),
        stats.geom(1e-5, loc=0.9),
        stats.Normal(mu=5, sigma=1),
        stats.Normal(mu=0, sigma=15) + 100,
        stats.make_distribution(stats.gamma)(a=3.0),
    ],
)
def test_any_price_is_evaluated_by_the_distribution_itself(law):
    market = kspm.Market.from_distributions([stats.expon(), law])
    above = law.ccdf if hasattr(law, "ccdf") else law.sf
    for own in market, pickle.loads(pickle.dumps(market)), copy.deepcopy(market):
        for price in [*np.geomspace(1e-3, 1e6, 40).tolist(), 10.0]:
            truth = price * above(price * (1 - 1e-12))
            assert kspm.expected_revenue(own, 1, [(1, price)]) == pytest.approx(truth, rel=1e-6)
            assert kspm.improve(own, 1, [(1, price)]).revenue >= truth * (1 - 1e-6)
    both = kspm.expected_revenue(market, 1, [(1, 3.3), (0, 0.77)])
    assert both == pytest.approx(3.3 * above(3.3) + (1 - above(3.3)) * 0.77 * np.exp(-0.77))


@pytest.mark.parametrize("bug", ["undefined", "x.undefined", "len(2)"])
def test_a_bug_in_a_users_density_is_passed_on(bug):
    class Buggy(stats.rv_continuous):
        def _pdf(self, x):
            return eval(bug)

    with pytest.raises((NameError, AttributeError, TypeError), match=r"undefined|len\(\)"):
        kspm.Market.from_distributions([Buggy(a=0, b=1)])
