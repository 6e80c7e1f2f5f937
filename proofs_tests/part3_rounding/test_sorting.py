"""For fixed prices, highest first is a best order."""

from itertools import permutations

import pytest

from proofs_tests.examples.lottery import highest_first, revenue
from proofs_tests.examples.strategies import markets_with_offers
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part3_rounding import insertion, real_offers, sorting

pytestmark = [pytest.mark.step("sorting"), pytest.mark.contract]

test_lemmas = Lemmas(
    [real_offers, insertion, sorting],
    whole=[sorting.highest_first_earns_most],
    near_misses={
        sorting.highest_first_earns_most: [Sharper("the prices need not fall", without=1)]
    },
)


@sampled(case=markets_with_offers())
@near_miss("lowest first is a best order", arrange=lambda offers: highest_first(offers)[::-1])
def test_no_order_beats_highest_first(case, arrange=highest_first):
    """By kspm's revenue, which for each order is also the oracle's."""
    market, offers = case
    assert revenue(market, offers) == revenue_by_profiles(*market, offers)
    best = max(revenue(market, order) for order in permutations(offers))
    assert revenue(market, arrange(offers)) == best
