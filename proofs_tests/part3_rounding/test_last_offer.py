"""An offer made last can only add."""

import pytest

from proofs_tests.constructions.lottery import revenue
from proofs_tests.constructions.markets import TWO_PRICES
from proofs_tests.harness import follows, near_miss, proved, sampled
from proofs_tests.oracles.posted_prices import before_offer
from proofs_tests.strategies import markets_with_offers

pytestmark = pytest.mark.step("last-offer")


@proved
@near_miss("the chance may be any number ≥ 0", most=2)
def test_earlier_offers_pass_a_gain_on(price, chance, kept, spent, more_kept, more_spent, most=1):
    """If what comes after an offer earns more, with or without the unit, so does the whole.

    Left to the reader: the last offer itself earns at least 0, and induction towards the front.
    """
    before = before_offer(price, chance, [spent, kept])[1]
    after = before_offer(price, chance, [more_spent, more_kept])[1]
    assert follows(
        [chance >= 0, chance <= most, more_kept >= kept, more_spent >= spent], after >= before
    )


@sampled([{"case": (TWO_PRICES, [(0, 1), (1, 3)])}], case=markets_with_offers())
@near_miss("an offer made first can only add", without_it=lambda offers: offers[1:])
def test_last_offer_only_adds(case, without_it=lambda offers: offers[:-1]):
    """By kspm's revenue."""
    market, offers = case
    assert revenue(market, offers) >= revenue(market, without_it(offers))
