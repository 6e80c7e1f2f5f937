"""kspm earns exactly what the proved `design` does, on markets too large for the default run."""

from fractions import Fraction
from random import Random

import pytest

import kspm
from proofs_tests.examples.model import Instance, q
from proofs_tests.guard.built_in import proved_offers
from proofs_tests.guard.generators import corpus
from proofs_tests.oracles.posted_prices import revenue_backwards
from proofs_tests.regression.test_corpus import MOST_VALUES

LARGER_STORED = [
    stored for stored in corpus.load() if sum(map(len, stored.market.buyers)) > MOST_VALUES
]


def assert_same_revenue(buyers, K):
    offers = proved_offers(Instance(buyers, K))
    sales = [(price, q(buyers[buyer], price)) for buyer, price in offers]
    assert revenue_backwards(sales, K) == kspm.design(kspm.Market(buyers), K).revenue


@pytest.mark.parametrize("stored", LARGER_STORED)
def test_stored_markets(stored):
    assert_same_revenue(*stored.market)


@pytest.mark.parametrize(
    ("n", "m", "K"), [(200, 10, 1), (200, 10, 60), (20, 100, 5), (300, 2, 140)]
)
def test_random_markets(n, m, K):
    random = Random(n + K)

    def buyer():
        weights = {value: random.randint(1, 9) for value in random.sample(range(5 * m), m)}
        return {value: Fraction(own, sum(weights.values())) for value, own in weights.items()}

    assert_same_revenue([buyer() for _ in range(n)], K)
