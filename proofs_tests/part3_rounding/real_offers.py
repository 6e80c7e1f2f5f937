"""Offers in a market, as variables. So what holds of Σ f·z·u holds of the statement's revenue."""

from proofs_tests.constructions.variables import Variables, are_chances, earned, reach
from proofs_tests.kernel import Claim, Int, Proof, all_of, definition, lemma, when
from proofs_tests.part2_structured_solution.choices import a_name_has_a_chance
from proofs_tests.statement import (
    Market,
    Offers,
    accepts,
    buyer_named,
    is_market,
    revenue,
    unit_left,
)


@definition
def with_chances(offers: Offers, market: Market) -> Variables:
    """Each offer's price, with its buyer's chance to accept it."""
    q = accepts(buyer_named(market, offers.name), offers.price)
    longer = with_chances(offers.rest, market).plus(offers.name, offers.price, q)
    return when(offers.empty, Variables.EMPTY, longer)


@lemma
def revenue_is_the_sum(offers: Offers, market: Market, K: Int) -> Proof:
    """The revenue of any offers is Σ f·z·u."""
    s = with_chances(offers, market)
    yield Claim(
        given=[is_market(market)],
        shows=[
            all_of(are_chances(s), unit_left(offers, market, K) == reach(s, K)),
            revenue(offers, market, K) == earned(s, K),
        ],
        induction=offers,
    )
    yield [revenue_is_the_sum(offers.rest, market, k) for k in (K - 1, K)]
    yield a_name_has_a_chance(market, offers.name, offers.price)
