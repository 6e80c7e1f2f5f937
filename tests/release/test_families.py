"""Every family that SciPy ships, also shifted and scaled, against an answer found another way.

kspm walks a grid of prices along the tail, and checks it by Lobatto's rule. Here a continuous
distribution's density is integrated by QUADPACK between quantiles, and a discrete one's masses are
added up one by one.
"""

import warnings
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.stats._distr_params import distcont, distdiscrete

import kspm

pytestmark = pytest.mark.filterwarnings("ignore")

REFUSED = {
    "levy": "no price is best"  # its tail falls more slowly than 1/price
}
CONTINUOUS = [(name, shapes) for name, shapes in distcont if name != "vonmises"]  # tested apart
SLOW = {"levy_stable", "studentized_range"}  # each point of the density is an integral
QUANTILES = np.r_[1e-4, 0.003, np.linspace(0.02, 0.98, 25), 0.997, 0.999]


def offer_to(law):
    spm = kspm.design(kspm.Market.from_distributions([law]), 1)
    return (spm.offers[0].price if spm.offers else 0), spm.revenue


def chance_between(law, low, high):
    with warnings.catch_warnings(action="ignore"):
        return integrate.quad(law.pdf, low, high, epsabs=1e-12, epsrel=1e-6)[0]


def chance_above(law, low):
    def by_logarithm(t):
        return law.pdf(low * np.exp(t)) * low * np.exp(t)

    return integrate.quad(by_logarithm, 0, 40, epsabs=0)[0]


@pytest.mark.parametrize(("name", "shapes"), CONTINUOUS, ids=[name for name, _ in CONTINUOUS])
def test_a_continuous_family(name, shapes):
    family = getattr(stats, name)
    plain = family(*shapes)
    if name in REFUSED:
        with pytest.raises(ValueError, match=rf"buyer 0: .*{REFUSED[name]}.*from_samples"):
            offer_to(plain)
        return
    marks = plain.ppf(QUANTILES)
    cells = [chance_between(plain, *ends) for ends in pairwise(marks)]
    tails = 0.5 + sum(cells[: len(cells) // 2]) - np.cumsum([0, *cells])  # 1/2 at the median
    for loc, scale in [(1, 4)] if name in SLOW else [(0, 1), (250, 4), (-0.001, 0.003)]:
        price, revenue = offer_to(family(*shapes, loc=loc, scale=scale))
        at = (price - loc) / scale
        below = max(np.searchsorted(marks, at) - 1, 0)
        chance = tails[below] - chance_between(plain, marks[below], at)
        if at > 10 * abs(marks[-1]) and price:  # a tail like 1/price earns most at its far end
            assert revenue / price == pytest.approx(chance_above(plain, at), rel=1e-5, abs=0)
        else:
            assert revenue / (price or np.inf) == pytest.approx(chance * (price > 0), abs=2e-6)
        assert revenue >= 0.995 * ((loc + scale * marks) * tails).max()


@pytest.mark.parametrize(
    ("name", "shapes"), distdiscrete, ids=[str(n)[:20] for n, _ in distdiscrete]
)
@pytest.mark.parametrize("loc", [0, 0.9, 37.3, -1.7])
def test_a_discrete_family(name, shapes, loc):
    family = getattr(stats, name) if isinstance(name, str) else name
    points = np.arange(-1000, 20_000)
    masses = np.nan_to_num(family.pmf(points, *shapes))
    earnings = (points + loc) * (1 - np.cumsum(masses) + masses)
    price, revenue = offer_to(family(*shapes, loc=loc))
    assert revenue == pytest.approx(max(earnings.max(), 0), rel=1e-6, abs=1e-9)
    assert not price or price in points + loc


def test_a_median_that_scipy_fails_to_find():
    """It is all but normal."""
    found = offer_to(stats.norminvgauss(90_000, 400, scale=9))
    assert found == pytest.approx(offer_to(stats.norm(0.04, 0.03)), rel=0.005)


def test_a_density_that_repeats_along_the_whole_line():
    """It is refused, unless so little lies at the end of its first turn that it can stop there."""
    for law in stats.vonmises(0.5), stats.vonmises(4, loc=250, scale=4):
        with pytest.raises(ValueError, match=r"buyer 0: .*bears out no tail.*from_samples"):
            offer_to(law)
    assert offer_to(stats.vonmises(50))[1] == pytest.approx(
        offer_to(stats.vonmises_line(50))[1], rel=1e-4
    )
