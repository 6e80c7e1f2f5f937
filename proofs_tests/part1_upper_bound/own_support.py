"""No price gains more than the best of the buyer's own values, so some optimum uses only those."""

from proofs_tests.constructions.optimum import best, final_walk, optimum, walk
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
from proofs_tests.part2_structured_solution.lagrangian import an_optimum, walk_is_optimal
from proofs_tests.part2_structured_solution.walking import last_lottery
from proofs_tests.statement import Buyer, Lottery, Market, Point


@definition
def is_value(buyer: Buyer, price: Real) -> Bool:
    """The price is one of the buyer's values."""
    return all_of(~buyer.empty, any_of(buyer.value == price, is_value(buyer.rest, price)))


@definition
def uses_values(lottery: Lottery, buyer: Buyer) -> Bool:
    """So is each price of the lottery."""
    here = all_of(is_value(buyer, lottery.price), uses_values(lottery.rest, buyer))
    return any_of(lottery.empty, here)


@definition
def uses_own_values(market: Market, point: Point) -> Bool:
    """So it is for each buyer."""
    here = all_of(
        uses_values(point.lottery, market.buyer), uses_own_values(market.rest, point.rest)
    )
    return any_of(market.empty, point.empty, here)


@lemma
def best_price_is_a_value(buyer: Buyer, tau: Real) -> Proof:
    """A best choice is no offer, or one of the buyer's values."""
    choice = best(buyer, tau)
    yield Claim(
        given=[], shows=[any_of(choice.empty, is_value(buyer, choice.value))], induction=buyer
    )
    yield best_price_is_a_value(buyer.rest, tau)


@lemma
def walk_uses_own_values(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """The walk offers only best choices."""
    yield Claim(
        given=[], shows=[uses_own_values(market, walk(market, low, high, room))], induction=market
    )
    yield unfold(last_lottery(market, low, high, room))
    yield best_price_is_a_value(market.buyer, low), best_price_is_a_value(market.buyer, high)
    yield walk_uses_own_values(market.rest, low, high, room)


@lemma
def own_values_suffice(market: Market, K: Int, rival: Point) -> Proof:
    """A point that offers each buyer only its own values is optimal among those with any prices."""
    yield an_optimum(market, K, rival, uses_own_values(market, optimum(market, K)))
    yield walk_is_optimal(market, K, rival), walk_uses_own_values(*final_walk(market, K))
