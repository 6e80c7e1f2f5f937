"""What is proved is about the right things. These ties are tested, not proved."""

from collections import defaultdict
from fractions import Fraction

import pytest

from proofs_tests import statement
from proofs_tests.constructions import optimum
from proofs_tests.examples import lottery
from proofs_tests.examples.encoding import auction_term, market_term, offers_term, point_term
from proofs_tests.examples.inputs import on_markets, on_solver_markets
from proofs_tests.examples.lottery import proved_offers
from proofs_tests.examples.model import profiles, q, support
from proofs_tests.examples.strategies import markets_with_offers
from proofs_tests.harness import exhaustive, near_miss, sampled
from proofs_tests.harness.evidence.evaluation import Evaluation, evaluate
from proofs_tests.harness.numbers.enclosures import agree, enclose, exp, precision
from proofs_tests.markets import corpus
from proofs_tests.oracles import auction, poisson
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.regression.contract import design_keeps_the_contract
from proofs_tests.regression.testcase import case_of
from proofs_tests.tolerances import solver_agrees

pytestmark = [pytest.mark.step("theorem-14"), pytest.mark.contract]

MOST_VALUES = 100  # for time; tests/release goes on to thousands
SMALL_STORED = [
    stored.market for stored in corpus.load() if sum(map(len, stored.market.buyers)) <= MOST_VALUES
]


def at_lower_prices(market):
    return lottery.highest_first([(i, min(x)) for i, x in lottery.weights(market).items()])


@exhaustive(
    f"the guard's stored markets with at most {MOST_VALUES} values in all", market=SMALL_STORED
)
@on_markets
@near_miss("the mixing buyer may get its lower price", offers_of=at_lower_prices)
def test_the_proved_design_and_kspms_keep_one_contract(
    market, offers_of=lambda market: lottery.design(market).offers
):
    """The proved `design` passes the check that `kspm.design` is held to, and so does that."""
    case = case_of(lottery.built(market.buyers), market, Fraction)
    assert evaluate(statement.is_market(market_term(market.buyers)))
    for offers in map(case.read, (proved_offers(market), offers_of(market))):
        design_keeps_the_contract(case, offers, case.revenue(offers))


@sampled(case=markets_with_offers())
@near_miss("one more unit changes nothing", extra_units=1)
def test_revenue_is_the_oracles(case, extra_units=0):
    """The statement's revenue is what the offers earn when run on every profile."""
    (buyers, K), offers = case
    stated = statement.revenue(offers_term(offers), market_term(buyers), K + extra_units)
    assert evaluate(stated) == revenue_by_profiles(buyers, K, offers)


@on_markets
@near_miss("one more unit changes nothing", extra_units=1)
def test_the_lp_is_the_oracles(market, extra_units=0):
    """The proved optimum and kspm's are both feasible as stated, with an exact oracle's value."""
    (buyers, K), x, value = market, lottery.weights(market), Evaluation()
    ours = [[(v, w, q(b, v) * w) for v, w in x.get(i, {}).items()] for i, b in enumerate(buyers)]
    for point in optimum.optimum(market_term(buyers), K), point_term(ours):
        assert value(statement.is_feasible(market_term(buyers), point, K))
        assert value(statement.objective(point)) == lp_by_knapsack(buyers, K + extra_units)


@exhaustive("K up to 60", K=range(1, 61))
@near_miss("it is c(K + 1)", shift=1)
def test_the_constant_is_the_oracles(K, shift=0):
    """The statement's c(K) is 1 − K^K/(K!·e^K), to 50 decimals."""
    with precision():
        stated = sum(enclose(a) * exp(r) for r, a in evaluate(statement.c(K)).terms)
        assert agree(stated, poisson.c(K + shift))


def averaged(buyers, outcomes):
    """Each buyer's chance to win and mean payment at each of its values."""
    rules = [defaultdict(lambda: (0, 0)) for _ in buyers]
    for bids, chance in profiles(buyers):
        for i, bid in enumerate(bids):
            others, (win, pay) = chance / buyers[i][bid], outcomes[i, bids]
            rules[i][bid] = rules[i][bid][0] + others * win, rules[i][bid][1] + others * pay
    return rules


def stated_revenue(market, rules):
    term, own, value = market_term(market.buyers), auction_term(rules), Evaluation()
    assert value(statement.all_truthful(term, own))
    assert value(statement.auction_sales(term, own)) <= market.K
    return value(statement.auction_revenue(term, own))


@on_markets
@near_miss("it may charge 1% more", markup=Fraction(101, 100))
def test_myersons_auction_is_an_auction(market, markup=1):
    """It meets the statement's definition, and earns the optimal revenue there."""
    outcomes = auction.myersons_auction(*market)
    charged = {key: (win, markup * pay) for key, (win, pay) in outcomes.items()}
    earned = stated_revenue(market, averaged(market.buyers, charged))
    assert earned == markup * auction.optimal_auction(*market)


def without_rounding_error(buyer, rule):
    """The nearby rule whose chances rise within [0, 1], and whose extra wins have fair prices."""
    exact, low, win, pay = {}, 0, 0, 0
    for value in support(buyer):
        extra = min(max(rule[value][0], win), 1) * (1 - Fraction(1, 10**12)) - win
        extra = max(extra, 0)
        floor = pay + low * extra if exact else rule[value][1]
        low, win, pay = value, win + extra, min(max(rule[value][1], floor), pay + value * extra)
        exact[value] = win, pay
    return exact


@on_solver_markets
@near_miss("it may charge 1% more", markup=Fraction(101, 100))
def test_the_best_mechanism_by_highs_is_an_auction(market, markup=1):
    """HiGHS's optimum is within its tolerance of an exact auction, rule by rule and in revenue."""
    most, outcomes = auction.best_mechanism_by_highs(*market)
    charged = {key: (win, markup * pay) for key, (win, pay) in outcomes.items()}
    rules = averaged(market.buyers, charged)
    exact = list(map(without_rounding_error, market.buyers, rules))
    for found, nearby in zip(rules, exact, strict=True):
        for value in found:
            assert all(map(solver_agrees, found[value], nearby[value]))
    assert solver_agrees(stated_revenue(market, exact), markup * most)
