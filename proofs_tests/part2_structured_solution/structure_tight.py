"""Lemma 5.2.1(1): the optimum has y = q·x."""

from proofs_tests.constructions.optimum import final_walk, optimum, walk
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    unfold,
)
from proofs_tests.part2_structured_solution.choices import best_is_a_price
from proofs_tests.part2_structured_solution.lagrangian import an_optimum, walk_is_optimal
from proofs_tests.part2_structured_solution.walking import last_lottery
from proofs_tests.statement import Buyer, Lottery, Market, Point, accepts, is_market


@definition
def sells_its_chance(lottery: Lottery, buyer: Buyer) -> Bool:
    """y = q·x at each price."""
    here = lottery.y == accepts(buyer, lottery.price) * lottery.x
    return any_of(lottery.empty, all_of(here, sells_its_chance(lottery.rest, buyer)))


@definition
def is_tight(market: Market, point: Point) -> Bool:
    """So it is for each buyer."""
    here = all_of(sells_its_chance(point.lottery, market.buyer), is_tight(market.rest, point.rest))
    return any_of(market.empty, point.empty, here)


@lemma
def walk_is_tight(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """The walk has y = q·x throughout."""
    yield Claim(
        given=[is_market(market)],
        shows=[is_tight(market, walk(market, low, high, room))],
        induction=market,
    )
    yield unfold(last_lottery(market, low, high, room)), walk_is_tight(market.rest, low, high, room)
    yield best_is_a_price(market.buyer, low), best_is_a_price(market.buyer, high)


@lemma
def an_optimum_is_tight(market: Market, K: Int, rival: Point) -> Proof:
    """The LP has an optimum in which y = q·x throughout."""
    yield an_optimum(market, K, rival, is_tight(market, optimum(market, K)))
    yield walk_is_optimal(market, K, rival), walk_is_tight(*final_walk(market, K))
