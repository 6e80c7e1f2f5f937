"""Markets from SciPy's distributions: any offers are evaluated on the distributions themselves."""

import copy
import pickle
from random import Random

import numpy as np
import pytest
from scipy import stats

import kspm
from proofs_tests.examples.model import q
from proofs_tests.oracles.revenue import Response, in_turn

pytestmark = [
    pytest.mark.regression,
    pytest.mark.promise("kspm/inputs/distributions.py, true_tail.py"),
]

MARKETS, LISTS_OF_OFFERS = 3, 12
PROMISED = 0.005  # by docs/api.md, of a revenue
POINTS = 40  # on so coarse a grid, a price that is taken for its neighbour shows


def random_law(random):
    scale = 10 ** random.uniform(-1, 2)
    return random.choice(
        [
            lambda: stats.lognorm(random.uniform(0.3, 3), scale=scale),
            lambda: stats.uniform(scale, 3 * scale),
            lambda: stats.expon(scale=scale),
            lambda: stats.norm(scale, scale),
            lambda: stats.pareto(random.uniform(1.5, 4), scale=scale),
            lambda: stats.poisson(random.uniform(5, 500)),
        ]
    )()


def revenue_of(laws, K, offers):
    responses = []
    for buyer, price in offers:
        law = laws[buyer]
        chance = law.sf(price) + (law.pmf(price) if hasattr(law, "pmf") else 0)
        responses.append([Response(price * chance, chance, 1 - chance)])
    return in_turn(responses, K)


@pytest.mark.parametrize("turn", range(MARKETS))
def test_offers_in_any_order_to_any_of_the_buyers(turn, seed):
    random = Random(seed)
    kinds = [random_law(random) for _ in range(3)]
    laws = [*kinds, *random.choices(kinds, k=3)]
    market = kspm.Market.from_distributions(laws, points=POINTS)
    before, copies = (
        list(market),
        [market, copy.deepcopy(market), pickle.loads(pickle.dumps(market))],
    )
    for _ in range(LISTS_OF_OFFERS):
        K, asked = random.randint(1, 4), random.sample(range(6), random.randint(1, 6))
        offers = [(i, abs(float(laws[i].isf(10 ** random.uniform(-4, -0.1))))) for i in asked]
        found = kspm.expected_revenue(random.choice(copies), K, offers)
        assert found == pytest.approx(revenue_of(laws, K, offers), rel=PROMISED)
    for spm in kspm.design(market, K), kspm.improve(market, K, offers):
        assert spm.revenue == pytest.approx(revenue_of(laws, K, list(spm.offers)), rel=PROMISED)
    assert list(market) == before, "a call has changed the market"


@pytest.mark.parametrize("turn", range(MARKETS))
def test_a_grid_has_true_chances_and_nearly_the_best_price(turn, seed):
    random = Random(seed)
    law, points = random_law(random), random.randint(2, 60)
    (coarse,), (usual,) = (kspm.Market.from_distributions([law], None, n) for n in (points, 500))
    assert len(coarse) <= points or hasattr(law, "pmf")
    assert min(coarse) >= 0
    for price in filter(None, coarse):
        assert price * q(coarse, price) == pytest.approx(revenue_of([law], 1, [(0, price)]), 1e-6)
    best = max(
        revenue_of([law], 1, [(0, price)]) for price in law.isf(np.geomspace(1e-9, 0.99, 60))
    )
    assert max(price * q(usual, price) for price in usual) >= best * (1 - PROMISED)


# Laws of one class, which differ only by an argument, a keyword, a shift or their own data.
SIMILAR_LAWS = {
    "argument": lambda j: stats.binom(4, (1 + j) / 8),
    "keyword": lambda j: stats.binom(n=4, p=(1 + j) / 8),
    "shift": lambda j: stats.binom(4, 0.5, loc=j),
    "class": lambda j: [stats.uniform, stats.expon, stats.halfnorm][j](1, 2),
    "scale": lambda j: stats.uniform(scale=1 + j),
    "a tiny gap": lambda j: stats.uniform(0, 1 + j * 1e-9),
    "table": lambda j: stats.rv_discrete(values=([1, 2], [(1 + j) / 8, (7 - j) / 8])),
    "frozen table": lambda j: stats.rv_discrete(values=([1, 2 + j], [0.5, 0.5]))(),
    "histogram": lambda j: stats.rv_histogram(([1 + j, 1], [0, 1, 2]), density=False)(),
    "newer kind": lambda j: stats.Uniform(a=0, b=1 + j),
}


@pytest.mark.parametrize("difference", SIMILAR_LAWS)
def test_similar_distributions_side_by_side(difference):
    """Each keeps its own chances: in a list, and made one by one at the same address."""
    law, turns = SIMILAR_LAWS[difference], [0, 1, 0, 2]
    laws = list(map(law, turns))
    for given_laws in laws, map(law, turns):
        built = kspm.Market.from_distributions(given_laws, points=12)
        assert built[0] == built[2] != built[1]
        for own, buyer in zip(laws, built, strict=True):
            is_discrete = isinstance(getattr(own, "dist", own), stats.rv_discrete)
            above = getattr(own, "sf", None) or own.ccdf
            for value in buyer:
                accepts = sum(p for v, p in buyer.items() if v >= value)
                right = above(value - 0.5 if is_discrete else value)
                assert accepts == pytest.approx(right, abs=1e-12)
