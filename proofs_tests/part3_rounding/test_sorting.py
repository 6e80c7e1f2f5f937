"""For fixed prices, highest first is a best order."""

import operator
from itertools import permutations

import pytest

from proofs_tests.constructions.lottery import design, highest_first, revenue
from proofs_tests.harness import follows, near_miss, proved, sampled
from proofs_tests.inputs import on_markets
from proofs_tests.oracles.posted_prices import before_offer, revenue_by_profiles
from proofs_tests.strategies import amounts, chances, markets_with_offers

pytestmark = pytest.mark.step("sorting")


@proved
@sampled(low=amounts, gap=amounts, p=chances, r=chances, w1=amounts, w2=amounts, w3=amounts)
@near_miss("the exchange never matters", earns_more=operator.eq)
def test_exchange(low, gap, p, r, w1, w2, w3, earns_more=operator.ge):
    """Of two neighbouring offers, the higher price first earns no less, whatever comes later.

    w1, w2, w3 are what the later offers earn from 1, 2, 3 units. Left to the reader: any more
    units act as 3 do, and such exchanges sort any order.
    """
    high, ahead = low + gap, [0, w1, w2, w3]
    high_first = before_offer(high, p, before_offer(low, r, ahead))
    low_first = before_offer(low, r, before_offer(high, p, ahead))
    assert follows([gap >= 0, p >= 0, r >= 0], *map(earns_more, high_first, low_first))


@sampled(case=markets_with_offers())
@near_miss("lowest first is a best order", arrange=lambda offers: highest_first(offers)[::-1])
def test_no_order_beats_highest_first(case, arrange=highest_first):
    """By kspm's revenue, which for each order is also the oracle's."""
    market, offers = case
    assert revenue(market, offers) == revenue_by_profiles(*market, offers)
    best = max(revenue(market, order) for order in permutations(offers))
    assert revenue(market, arrange(offers)) == best


@on_markets
def test_design_offers_highest_first(market):
    """kspm's SPM is in that order."""
    prices = [price for _, price in design(market).offers]
    assert prices == sorted(prices, reverse=True)
