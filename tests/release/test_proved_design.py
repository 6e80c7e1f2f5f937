"""kspm and the proved `design` keep the contract, on markets too large for the default run."""

from fractions import Fraction
from random import Random

import pytest

import kspm
from proofs_tests.examples.lottery import proved_offers
from proofs_tests.examples.model import Instance
from proofs_tests.markets import corpus
from proofs_tests.regression.contract import design_keeps_the_contract
from proofs_tests.regression.test_corpus import MOST_VALUES
from proofs_tests.regression.testcase import case_of

LARGER_STORED = [
    stored for stored in corpus.load() if sum(map(len, stored.market.buyers)) > MOST_VALUES
]


def assert_both_keep_the_contract(buyers, K):
    market = Instance(buyers, K)
    case = case_of(kspm.Market(buyers), market, Fraction)
    for offers in map(case.read, (proved_offers(market), case.spm.offers)):
        design_keeps_the_contract(case, offers, case.revenue(offers))


@pytest.mark.parametrize("stored", LARGER_STORED)
def test_stored_markets(stored):
    assert_both_keep_the_contract(*stored.market)


@pytest.mark.parametrize(
    ("n", "m", "K"), [(200, 10, 1), (200, 10, 60), (20, 100, 5), (300, 2, 140)]
)
def test_random_markets(n, m, K, seed):
    random = Random(seed)

    def buyer():
        weights = {value: random.randint(1, 9) for value in random.sample(range(5 * m), m)}
        return {value: Fraction(own, sum(weights.values())) for value, own in weights.items()}

    assert_both_keep_the_contract([buyer() for _ in range(n)], K)
