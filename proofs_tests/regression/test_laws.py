"""Markets from SciPy's distributions: any offers are judged as the distributions would judge."""

import copy
from random import Random

import pytest

import kspm
from proofs_tests.oracles.posted_prices import before_offer

pytestmark = [pytest.mark.regression, pytest.mark.promise]

MARKETS, LISTS_OF_OFFERS = 3, 12
PROMISED = 0.005  # by docs/api.md, of a revenue
POINTS = 40  # on so coarse a grid, a price that is judged by its neighbour shows


def random_law(random):
    from scipy import stats  # slow to load

    scale = 10 ** random.uniform(-1, 2)
    return random.choice(
        [
            lambda: stats.lognorm(random.uniform(0.3, 3), scale=scale),
            lambda: stats.uniform(scale, 3 * scale),
            lambda: stats.expon(scale=scale),
            lambda: stats.pareto(random.uniform(1.5, 4), scale=scale),
            lambda: stats.poisson(random.uniform(5, 500)),
        ]
    )()


def revenue_of(laws, K, offers):
    ahead = [0.0] * (K + 1)
    for buyer, price in reversed(offers):
        law = laws[buyer]
        at_the_price = law.pmf(price) if hasattr(law, "pmf") else 0
        ahead = before_offer(price, law.sf(price) + at_the_price, ahead)
    return ahead[-1]


@pytest.mark.parametrize("turn", range(MARKETS))
def test_offers_in_any_order_to_any_of_the_buyers(turn, seed):
    random = Random(seed)
    kinds = [random_law(random) for _ in range(3)]
    laws = [*kinds, *random.choices(kinds, k=3)]
    market = kspm.Market.from_distributions(laws, points=POINTS)
    for _ in range(LISTS_OF_OFFERS):
        K, asked = random.randint(1, 4), random.sample(range(6), random.randint(1, 6))
        offers = [(i, float(laws[i].isf(10 ** random.uniform(-4, -0.1)))) for i in asked]
        found = kspm.expected_revenue(random.choice([market, copy.deepcopy(market)]), K, offers)
        assert found == pytest.approx(revenue_of(laws, K, offers), rel=PROMISED)
    for spm in kspm.design(market, K), kspm.improve(market, K, offers):
        assert spm.revenue == pytest.approx(revenue_of(laws, K, list(spm.offers)), rel=PROMISED)
