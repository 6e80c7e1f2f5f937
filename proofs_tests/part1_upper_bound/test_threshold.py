"""A truthful auction faces each buyer with a price, or a lottery over prices."""

from fractions import Fraction

import pytest

from proofs_tests import statement
from proofs_tests.examples.auctions import (
    Allocation,
    is_lottery_over_prices,
    is_truthful,
    losers_pay_nothing,
    nobody_pays_above_bid,
    rule_for,
)
from proofs_tests.examples.model import profiles
from proofs_tests.examples.strategies import auctions
from proofs_tests.harness import Lemmas, Sharper, counterexample, exhaustive, near_miss, sampled
from proofs_tests.part1_upper_bound import threshold

pytestmark = pytest.mark.step("threshold")

SURE = statement.Buyer.EMPTY.plus(1, 1)
test_lemmas = Lemmas(
    [threshold],
    whole=[threshold.a_rule_is_a_lottery],
    near_misses={
        threshold.a_rule_is_a_lottery: [
            Sharper(
                "losers may be paid for taking part",
                without=3,
                witness=[SURE, statement.Rule.EMPTY.plus(0, -1), 1, 0, -1],
            )
        ]
    },
)

OUTCOMES = [Allocation(Fraction(win, 2), Fraction(pay, 2)) for win in range(3) for pay in range(7)]


@exhaustive(
    "all rules for the values 1, 2, 3 with chances and payments (up to 3) in halves",
    one=OUTCOMES,
    two=OUTCOMES,
    three=OUTCOMES,
)
@near_miss("winners may be charged more than their bid", voluntary=lambda rule: True)
def test_every_truthful_rule_is_a_lottery(one, two, three, voluntary=nobody_pays_above_bid):
    """Whatever rule a buyer faces, if it is truthful and voluntary, it is a lottery over prices."""
    rule = {1: one, 2: two, 3: three}
    if losers_pay_nothing(rule) and voluntary(rule) and is_truthful(rule):
        assert is_lottery_over_prices(rule)


@sampled(auction=auctions())
def test_auctions_post_prices(auction):
    """In a random truthful auction, each buyer faces such a lottery whatever the others bid."""
    for bids, _ in profiles(auction.market.buyers):
        for i in range(len(bids)):
            rule = rule_for(auction, i, bids)
            assert is_truthful(rule)
            assert is_lottery_over_prices(rule)


@counterexample
def test_losers_paying_nothing_is_not_enough():
    """Always selling at 2 to a buyer worth 1 is truthful and has no losers, yet is no price."""
    rule = {1: Allocation(win=Fraction(1), pay=Fraction(2))}
    assert is_truthful(rule)
    assert losers_pay_nothing(rule)
    assert not is_lottery_over_prices(rule)
