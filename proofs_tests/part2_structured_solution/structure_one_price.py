"""Lemma 5.2.1(2), corrected: one price or none for each buyer, except one who may get two."""

from proofs_tests.constructions.optimum import extra_sales, final_walk, optimum, walk
from proofs_tests.constructions.rounding import has_two_prices, is_pure
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part2_structured_solution.lagrangian import an_optimum, walk_is_optimal
from proofs_tests.part2_structured_solution.search import search_settles
from proofs_tests.part2_structured_solution.walking import last_lottery, lowering_takes_the_room
from proofs_tests.statement import Market, Point, is_market


@definition
def mixers(point: Point) -> Int:
    """How many buyers have neither one price with weight 1, nor none."""
    return when(point.empty, 0, when(is_pure(point.lottery), 0, 1) + mixers(point.rest))


@definition
def two_prices_at_most(point: Point) -> Bool:
    """No buyer has a third price."""
    here = implies(has_two_prices(point.lottery), point.lottery.rest.rest.empty)
    return any_of(point.empty, all_of(here, two_prices_at_most(point.rest)))


@lemma
def walk_has_one_mixer(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """Only the buyer within whose extra sales the room ends can mix."""
    point = walk(market, low, high, room)
    yield Claim(
        given=[is_market(market), low <= high],
        shows=[
            two_prices_at_most(point),
            mixers(point) <= when(room < extra_sales(market, low, high), 1, 0),
        ],
        induction=market,
    )
    yield unfold(last_lottery(market, low, high, room))
    yield lowering_takes_the_room(market, low, high, room)
    yield walk_has_one_mixer(market.rest, low, high, room)


@lemma
def an_optimum_has_one_mixer(market: Market, K: Int, rival: Point) -> Proof:
    """In that optimum all buyers but one have one price or none, and that one has two at most."""
    point = optimum(market, K)
    yield an_optimum(market, K, rival, mixers(point) <= 1, two_prices_at_most(point))
    yield walk_is_optimal(market, K, rival), search_settles(market, K)
    yield walk_has_one_mixer(*final_walk(market, K))
