"""The better rounding of any feasible point with one mixer earns c(K) of that point's objective."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.algebra import smaller
from proofs_tests.examples.encoding import market_term, offers_term, point_term
from proofs_tests.examples.markets import AGAINST_HIGHER_PRICE
from proofs_tests.examples.model import instance, q, support
from proofs_tests.examples.strategies import markets
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part6_theorem import contract
from proofs_tests.statement import c, objective, revenue

pytestmark = pytest.mark.step("contract")

# Each is a market, and for each buyer its triples of price, x and y.
F = Fraction
MIXES = AGAINST_HIGHER_PRICE, [[(2, F(1, 9), F(1, 90)), (1, F(8, 9), F(8, 9))], [(3, 1, F(1, 10))]]
RARE_AND_DEAR = (
    instance(1, "1: 1", "0: 99/100, 100: 1/100"),
    [[(1, 1, F(99, 100))], [(100, 1, F(1, 100))]],
)
OVERSOLD = instance(1, "1: 1", "1: 1"), [[(1, 1, 1)], [(1, 1, 1)]]


def roundings(point, highest_first=True):
    """The mixer's price in front, and then its other price or no offer."""
    for way in 0, 1:
        chosen = [own[::-1][way * (own[-1][1] != 1) :] if own else [] for own in point]
        offers = [(buyer, own[0][0]) for buyer, own in enumerate(chosen) if own]
        yield sorted(offers, key=lambda offer: offer[1], reverse=highest_first)


def witness(market, point, highest_first=True):
    offers = map(offers_term, roundings(point, highest_first))
    return [market_term(market.buyers), market.K, point_term(point), *offers]


test_lemmas = Lemmas(
    [contract],
    whole=[contract.contract, contract.keeping_the_contract_gives_the_share],
    near_misses={
        contract.contract: [
            Sharper(
                "the worse rounding earns as much",
                lambda market, K, point, first, second: (
                    smaller(revenue(first, market, K), revenue(second, market, K))
                    >= c(K) * objective(point)
                ),
                witness=witness(*MIXES),
            ),
            Sharper(
                "the offers may come in rising order",
                without=3,
                witness=witness(*RARE_AND_DEAR, highest_first=False),
            ),
            Sharper("the point may sell more than K", without=1, witness=witness(*OVERSOLD)),
        ]
    },
)


@st.composite
def markets_with_points(draw):
    """Any prices, and one buyer who mixes. Sales are scaled down where they would exceed K."""
    market, point = draw(markets()), []
    mixer, weight = draw(st.integers(0, len(market.buyers))), F(draw(st.integers(1, 8)), 9)
    for i, buyer in enumerate(market.buyers):
        prices = draw(st.lists(st.sampled_from(support(buyer)), max_size=1 + (i == mixer)))
        weights = [weight, 1 - weight] if i == mixer else [1]
        point.append([(v, x, q(buyer, v) * x) for v, x in zip(prices, weights, strict=False)])
    excess = max(1, F(sum(y for own in point for _, _, y in own), market.K))
    return market, [[(v, x, y / excess) for v, x, y in own] for own in point]


@sampled([{"case": MIXES}, {"case": RARE_AND_DEAR}], case=markets_with_points())
@near_miss("the worse rounding earns as much", keep=min)
@near_miss("the offers may come in rising order", highest_first=False)
def test_the_better_rounding_earns_its_share(case, keep=max, highest_first=True):
    """Each rounding is run on every profile."""
    market, point = case
    earned = keep(revenue_by_profiles(*market, one) for one in roundings(point, highest_first))
    assert earned >= c_above(market.K) * sum(v * y for own in point for v, _, y in own)
