"""The LP's optimum as the lemmas build it, by the search and the walk of `kspm.lp`.

A choice for one buyer is the list of its values from the chosen price up. So `total` is the chance
of a sale, and the empty list is no offer.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from proofs_tests.algebra import larger, ratio, smaller
from proofs_tests.kernel import Int, Real, all_of, any_of, definition, when
from proofs_tests.statement import Buyer, Lottery, Market, Point, length, total

LOW, HIGH = 0, 1


@definition
def earnings(choice: Buyer) -> Real:
    """v·q(v)."""
    return when(choice.empty, 0, choice.value * total(choice))


@definition
def gain(choice: Buyer, tau: Real) -> Real:
    """(v − τ)·q(v)."""
    return when(choice.empty, 0, (choice.value - tau) * total(choice))


@definition
def most_gain(buyer: Buyer, tau: Real) -> Real:
    """max(0, max_v (v − τ)·q(v)), over the buyer's values."""
    return when(buyer.empty, 0, larger(gain(buyer, tau), most_gain(buyer.rest, tau)))


@definition
def surplus(market: Market, tau: Real) -> Real:
    """The sum of the buyers' best gains."""
    return when(market.empty, 0, most_gain(market.buyer, tau) + surplus(market.rest, tau))


def lagrangian(market: Any, K: Any, tau: Any) -> Any:
    """L(τ)."""
    return K * tau + surplus(market, tau)


@definition
def best(buyer: Buyer, tau: Real) -> Buyer:
    """The choice with the best gain. A tie goes to the higher price, or to no offer."""
    is_best = any_of(buyer.empty, gain(buyer, tau) > most_gain(buyer.rest, tau))
    return when(is_best, buyer, best(buyer.rest, tau))


@definition
def sales_at(market: Market, at: Real) -> Real:
    """What the best choices at this multiplier sell."""
    return when(market.empty, 0, total(best(market.buyer, at)) + sales_at(market.rest, at))


@definition
def earnings_at(market: Market, at: Real) -> Real:
    """What they earn."""
    return when(market.empty, 0, earnings(best(market.buyer, at)) + earnings_at(market.rest, at))


@definition
def line(market: Market, at: Real, tau: Real) -> Real:
    """What they gain at another multiplier, τ."""
    return when(market.empty, 0, gain(best(market.buyer, at), tau) + line(market.rest, at, tau))


@definition
def rank(market: Market, at: Real) -> Int:
    """How many values, in all, are at or above their prices."""
    return when(market.empty, 0, length(best(market.buyer, at)) + rank(market.rest, at))


def extra_sales(market: Any, low: Any, high: Any) -> Any:
    return sales_at(market, low) - sales_at(market, high)


@definition
def crossing(market: Market, low: Real, high: Real) -> Real:
    """The multiplier at which the lines of two sets of choices cross."""
    extra_earnings = earnings_at(market, low) - earnings_at(market, high)
    return ratio(extra_earnings, extra_sales(market, low, high))


def this_end(low: Any, high: Any, end: Any) -> Any:
    return when(end == LOW, low, high)


def one_round(
    further: Callable[..., Any], market: Any, low: Any, high: Any, K: Any, end: Any
) -> Any:
    """If the crossing brings new choices, one end moves there, and the search goes further."""
    tau = crossing(market, low, high)
    is_new = all_of(rank(market, low) > rank(market, tau), rank(market, tau) > rank(market, high))
    upwards, downwards = further(market, tau, high, K, end), further(market, low, tau, K, end)
    return when(
        is_new, when(sales_at(market, tau) > K, upwards, downwards), this_end(low, high, end)
    )


@partial(definition, decreases=lambda market, low, high, *_: rank(market, low) - rank(market, high))
def narrowed(market: Market, low: Real, high: Real, K: Int, end: Int) -> Real:
    """One end of the bracket, after as many rounds as bring new choices."""
    return one_round(narrowed, market, low, high, K, end)


@definition
def top_value(buyer: Buyer) -> Real:
    """The buyer's largest value."""
    return when(buyer.empty, 0, larger(buyer.value, top_value(buyer.rest)))


@definition
def top(market: Market) -> Real:
    """The market's largest value."""
    return when(market.empty, 0, larger(top_value(market.buyer), top(market.rest)))


@definition
def bracket(market: Market, K: Int, end: Int) -> Real:
    """One end of the final bracket. Both are 0 if the stock does not bind."""
    return when(sales_at(market, 0) <= K, 0, narrowed(market, 0, top(market), K, end))


def best_tau(market: Any, K: Any) -> Any:
    """τ*."""
    return crossing(market, bracket(market, K, LOW), bracket(market, K, HIGH))


@definition
def mix(cheap: Buyer, dear: Buyer, weight: Real) -> Lottery:
    """The cheap choice with this weight, and otherwise the dear one."""

    def offering(lottery: Any, choice: Buyer, x: Any) -> Any:
        longer = lottery.plus(choice.value, x, total(choice) * x)
        return when(any_of(choice.empty, x == 0), lottery, longer)

    return offering(offering(Lottery.EMPTY, dear, 1 - weight), cheap, weight)


@definition
def lowering(market: Market, low: Real, high: Real, room: Real) -> Real:
    """The last buyer's weight on its cheap choice: it takes the room that the others leave."""
    before, after = extra_sales(market.rest, low, high), extra_sales(market, low, high)
    return when(
        market.empty, 0, ratio(smaller(room, after) - smaller(room, before), after - before)
    )


@definition
def walk(market: Market, low: Real, high: Real, room: Real) -> Point:
    """The buyers move in turn from their choices at `high` to those at `low`, while room lasts."""
    cheap, dear = best(market.buyer, low), best(market.buyer, high)
    own = mix(cheap, dear, lowering(market, low, high, room))
    return when(market.empty, Point.EMPTY, walk(market.rest, low, high, room).plus(own))


def final_walk(market: Any, K: Any) -> tuple[Any, Any, Any, Any]:
    """The arguments of `walk` once the search has ended."""
    high = bracket(market, K, HIGH)
    return market, bracket(market, K, LOW), high, K - sales_at(market, high)


def optimum(market: Any, K: Any) -> Any:
    """The structured solution."""
    return walk(*final_walk(market, K))
