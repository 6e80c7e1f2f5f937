"""An offer made last can only add."""

import pytest

from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.lottery import revenue
from proofs_tests.examples.markets import TWO_PRICES
from proofs_tests.examples.strategies import markets_with_offers
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.part3_rounding import last_offer
from proofs_tests.statement import Offers

pytestmark = [pytest.mark.step("last-offer"), pytest.mark.contract]

test_lemmas = Lemmas(
    [last_offer],
    whole=[last_offer.last_offer_only_adds],
    near_misses={
        last_offer.last_offer_only_adds: [
            Sharper(
                "its price may be negative",
                without=1,
                witness=[market_term([{1: 1}]), Offers.EMPTY, 0, -1, 1],
            )
        ]
    },
)


@sampled([{"case": (TWO_PRICES, [(0, 1), (1, 3)])}], case=markets_with_offers())
@near_miss("an offer made first can only add", without_it=lambda offers: offers[1:])
def test_last_offer_only_adds(case, without_it=lambda offers: offers[:-1]):
    """By kspm's revenue."""
    market, offers = case
    assert revenue(market, offers) >= revenue(market, without_it(offers))
