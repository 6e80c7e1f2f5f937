"""Lotteries, prices by stock, and a user's own claim. tests/release runs whole searches."""

from fractions import Fraction
from itertools import permutations, product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.examples import strategies
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.markets import TWO_PRICES
from proofs_tests.examples.model import Instance, instance, profiles
from proofs_tests.guard.claims import LP, THEOREM, ShareClaim
from proofs_tests.guard.failures import counterexample_of
from proofs_tests.guard.outcomes import Failure
from proofs_tests.guard.schedule import ROWS_FOR_CLAIMS
from proofs_tests.guard.under_test.trial import CLAIM, InProcess
from proofs_tests.oracles.crowds import prophet_welfare
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.tolerances import float_agrees
from tests.algorithms import known
from tests.searching import checker, pasted, searched, shrunk

HALF = Fraction(1, 2)


@st.composite
def markets_with_policies(draw):
    market, offers = draw(strategies.markets_with_offers())

    def lottery(buyer):
        asked = st.sampled_from(list(buyer)) | strategies.amounts
        prices = draw(st.lists(asked, max_size=2, unique=True))
        return dict(zip(prices, draw(strategies.distributions(len(prices) + 1)), strict=False))

    stocks = [draw(st.integers(0, most)) for most in (3, 2, 1)]
    policy = [
        (i, [lottery(market.buyers[i]) for _ in range(count)] if count else price)
        for (i, price), count in zip(offers, draw(st.permutations(stocks)), strict=False)
    ]
    return market._replace(K=draw(st.integers(1, 5))), policy


def by_enumeration(buyers, K, policy):
    """Returns the revenue, by running the offers on every draw of the lotteries and the values."""
    rules = [[{rule: Fraction(1)}] if isinstance(rule, Fraction) else rule for _, rule in policy]
    lotteries = {
        (place, entry): [*lottery.items(), (None, 1 - sum(lottery.values()))]
        for place, rule in enumerate(rules)
        for entry, lottery in enumerate(rule)
    }
    revenue = Fraction(0)
    for draws in product(*([one for one in own if one[1]] for own in lotteries.values())):
        prices = {where: price for where, (price, _) in zip(lotteries, draws, strict=True)}
        for values, chance in profiles(buyers):
            stock, paid = K, Fraction(0)
            for place, (i, _) in enumerate(policy):
                price = prices[place, min(stock, len(rules[place])) - 1] if stock else None
                if price is not None and values[i] >= price:
                    stock, paid = stock - 1, paid + price
            revenue += prod(p for _, p in draws) * chance * paid
    return revenue


@given(markets_with_policies())
def test_the_oracle_agrees_with_every_profile_and_draw(case):
    market, policy = case
    right = by_enumeration(*market, policy)
    assert spm_revenue(*market, policy) == right
    assert float_agrees(spm_revenue(*market, policy, float), right)


@pytest.mark.parametrize(
    ("units", "price", "revenue"),
    [
        (1, {}, 0),
        (1, {2: HALF}, Fraction(7, 8)),
        (1, {2: 0.5, 1: 0.5}, Fraction(5, 4)),
        (1, [1, 3], 1),
        (2, [1, 3], 0),
        (2, [0, 2], Fraction(3, 2)),
        (2, np.array([0.0, 2.0]), Fraction(3, 2)),
        (2, (1, 2), 2),
        (2, (0.5, 0.25), Fraction(3, 4)),
        (9, [1, {}], 0),
        (3, [1, {}, 2], Fraction(3, 2)),
    ],
)
def test_each_form_by_hand(units, price, revenue):
    """Two buyers, worth 1 or 2 at even chances."""
    market = instance(units, *["1: 1/2, 2: 1/2"] * 2)
    trial = InProcess(lambda *_: [(0, price), (1, price)]).run(market)
    assert THEOREM.earned(trial, Fraction) == revenue


def test_float_prices_and_chances_mean_what_they_stand_for():
    lottery = {0.1: 0.1, Fraction(1, 10): 0.2, 0.05: 0.7, 9: 1 - 0.9 - 0.1}
    trial = InProcess(lambda *_: [(0, lottery)]).run(instance(1, "1/10: 1"))
    assert trial.answer.offers[0][1][0][Fraction(1, 10)] == Fraction(3, 10)


def claim_of(share):
    return ShareClaim("mine.py:share", InProcess(share, CLAIM))


@pytest.mark.parametrize(
    ("chance", "share", "passes"),
    [
        (HALF, HALF, True),
        (HALF - Fraction(1, 10**30), HALF, False),
        (HALF - Fraction(1, 10**30), 0.5, False),
        (Fraction(1, 10), 0.1, True),
        (1 / 3, Fraction(1, 3), True),
        (Fraction(2**0.5) / 2 - Fraction(1, 10**16), 2**0.5 / 2, True),
        (Fraction(7, 10), 2**0.5 / 2, False),
    ],
)
def test_a_close_call(chance, share, passes):
    tester = checker(lambda *_: [(0, {1: chance})], LP, claim_of(lambda *_: share))
    if passes:
        assert tester.test(instance(1, "1: 1"))
    else:
        with pytest.raises(Failure):
            tester.test(instance(1, "1: 1"))


@pytest.mark.parametrize(
    ("algorithm", "claim"),
    [
        (known.lp_lotteries, ShareClaim()),
        (known.half_chances, ShareClaim("1/4", Fraction(1, 4))),
        (known.best_price_by_stock, ShareClaim()),
    ],
)
def test_known_mechanisms_keep_their_claims_on_the_landmarks(algorithm, claim):
    assert all(map(checker(algorithm, LP, claim).test, LANDMARKS))


def test_the_algorithm_is_not_shown_what_the_claim_leaves_out():
    tester = checker(lambda *_: 1 / 0, LP, claim_of(known.nothing))
    assert tester.test(TWO_PRICES) is None
    assert (tester.coverage.tried, tester.coverage.outside) == (0, 1)


def test_the_search_and_the_shrinker_stay_where_the_claim_applies():
    claim = claim_of(known.two_thirds_if_alike_and_regular)
    text = searched(checker(known.lp_lotteries, LP, claim), ROWS_FOR_CLAIMS[:2])
    assert known.two_thirds_if_alike_and_regular(*pasted(text))
    assert len(pasted(text).buyers) <= 8
    assert "less than the share that mine.py:share names of the LP" in text


def test_the_worst_share_is_the_one_with_least_slack():
    tester = checker(known.half_chances, LP, claim_of(lambda buyers, units: Fraction(units, 5)))
    roomy, tight = instance(1, "1: 1/2, 0: 1/2", "1: 1/2, 0: 1/2"), instance(2, "1: 1")
    assert all(map(tester.test, [roomy, tight]))
    assert tester.coverage.worst[1].market == tight


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (lambda *_: 1 / 0, "The claim raised an exception"),
        (lambda *_: True, "The claim returned True"),
        (lambda *_: -1, "The claim returned -1"),
        (lambda *_: float("nan"), "or None where the claim says nothing"),
    ],
)
def test_a_fault_of_the_claim_is_not_put_on_the_algorithm(share, words):
    text = shrunk(checker(known.lp_lotteries, LP, claim_of(share)), TWO_PRICES)
    assert words in text
    assert "The algorithm" not in text


@given(markets_with_policies(), st.booleans())
def test_a_random_and_the_worst_order_are_those_of_all_permutations(case, welfare):
    market, policy = case
    policy = [(i, rule[:1] if isinstance(rule, list) else rule) for i, rule in policy]
    each = [spm_revenue(*market, own, welfare=welfare) for own in permutations(policy)]
    assert spm_revenue(*market, policy, order="random", welfare=welfare) == sum(each) / len(each)
    assert spm_revenue(*market, policy, order="worst", welfare=welfare) == min(each)
    assert float_agrees(
        spm_revenue(*market, policy, float, "random", welfare), sum(each) / len(each)
    )


@given(strategies.markets_with_offers())
def test_welfare_and_the_prophet_on_every_profile(case):
    (buyers, K), offers = case
    sold = best = 0
    for values, chance in profiles(buyers):
        sold += chance * sum([values[i] for i, price in offers if values[i] >= price][:K])
        best += chance * sum(sorted(values, reverse=True)[:K])
    assert spm_revenue(buyers, K, offers, welfare=True) == sold
    assert prophet_welfare(buyers, K) == best
    assert float_agrees(prophet_welfare(buyers, K, float), best)


def test_prices_by_stock_are_refused_in_an_order_that_is_not_chosen():
    def by_stock(buyers, units):
        return [(buyer, [1, 2]) for buyer in range(len(buyers))]

    tester = checker(by_stock, LP, ShareClaim(order="random"))
    text = shrunk(tester, instance(2, "2: 1", "2: 1"))
    assert "in the random order, a price may not depend on the stock" in text


@pytest.mark.parametrize("share", [lambda buyers, _: None if buyers else 1, lambda *_: 0])
def test_a_market_counts_only_if_something_is_due_on_it(share):
    tester = checker(lambda *_: [], LP, claim_of(share))
    for market in instance(1), instance(1, "0: 1"), TWO_PRICES:
        tester.test(market)
    assert (tester.coverage.tried, tester.coverage.outside) == (0, 3)


def test_a_float_that_rounds_to_a_short_fraction_is_still_a_float():
    """Alaei's magician meets its share exactly, and here its second chance rounds to 1/2."""
    rare = {Fraction(0): 1 - Fraction(1, 10**17), Fraction(1): Fraction(1, 10**17)}
    tester = checker(known.magician, LP, claim_of(known.magicians_share))
    assert all(map(tester.test, [Instance([rare] * 2, 1), *LANDMARKS]))


def test_a_failure_shows_enough_digits():
    chance = HALF - Fraction(1, 10**30)
    text = shrunk(
        checker(lambda *_: [(0, {1: chance})], LP, ShareClaim("1/2", HALF)), instance(1, "1: 1")
    )
    assert f"earned: 0.4{'9' * 29}" in text
    assert "due:    0.5" in text


@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_narrow_floats_stand_for_their_decimals(kind):
    thirds = {kind(0.1): kind(1 / 3), kind(1 / 3): kind(1 / 3), kind(24.9): kind(1 / 3)}
    market = instance(1, "1/10: 1/4, 1/3: 1/4, 249/10: 1/2")
    trial = InProcess(lambda *_: [(0, thirds)]).run(market)
    assert list(trial.answer.offers[0][1][0]) == list(market.buyers[0])
    assert THEOREM.earned(trial) == pytest.approx((0.1 + 0.25 + 12.45) / 3, rel=1e-3)
    assert "sum to" in InProcess(lambda *_: [(0, {1: kind(0.6), 2: kind(0.5)})]).run(market).detail


@pytest.mark.parametrize(
    ("share", "has_a_hint"), [(Fraction(9, 10), True), (Fraction(1), True), (2, False)]
)
def test_a_claim_that_fails_only_on_the_lp_names_the_auction(share, has_a_hint):
    tester = checker(lambda *_: [(0, 1), (1, 1)], LP, ShareClaim("share", Fraction(share)))
    with pytest.raises(Failure) as caught:
        tester.test(instance(1, *["0: 1/2, 1: 1/2"] * 2))
    assert ("--against=auction" in counterexample_of(caught.value, True)["text"]) == has_a_hint
