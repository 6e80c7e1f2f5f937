"""Lemma 5.2.1(3), corrected: the one mixer has two prices, or the lowest price τ* and no offer."""

from typing import Any

from proofs_tests.algebra import between
from proofs_tests.constructions.optimum import (
    best,
    best_tau,
    final_walk,
    gain,
    lowering,
    mix,
    most_gain,
    optimum,
    walk,
)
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
    when,
)
from proofs_tests.part2_structured_solution.choices import (
    best_has_most_gain,
    best_is_a_price,
    chance_of_a_choice,
)
from proofs_tests.part2_structured_solution.lagrangian import an_optimum, walk_is_optimal
from proofs_tests.part2_structured_solution.search import both_best, search_settles
from proofs_tests.part2_structured_solution.structure_one_price import mixers, walk_has_one_mixer
from proofs_tests.part2_structured_solution.structure_tight import is_tight, walk_is_tight
from proofs_tests.part2_structured_solution.walking import (
    lowering_takes_the_room,
    share_out,
    walk_fills_the_room,
)
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    fits,
    is_market,
    rises,
    sales,
    total,
)


@definition
def is_simple(lottery: Lottery, tau: Real) -> Bool:
    """No price is below τ. The lottery is pure, or mixes τ with no offer, or mixes two prices."""
    first, second = lottery, lottery.rest
    two_prices = all_of(
        all_of(second.rest.empty, second.price >= tau, second.price != first.price),
        all_of(second.x > 0, first.x + second.x == 1),
    )
    one_price = any_of(first.x == 1, all_of(first.x < 1, first.price == tau))
    shape = when(second.empty, one_price, two_prices)
    return any_of(lottery.empty, all_of(first.price >= tau, first.x > 0, shape))


@definition
def all_simple(point: Point, tau: Real) -> Bool:
    """So it is for each buyer."""
    return any_of(point.empty, all_of(is_simple(point.lottery, tau), all_simple(point.rest, tau)))


@lemma
def best_mix_is_simple(buyer: Buyer, low: Real, high: Real, weight: Real, tau: Real) -> Proof:
    """A price with the best gain is at least τ, and equals τ if no offer is as good."""
    cheap, dear = best(buyer, low), best(buyer, high)
    yield Claim(
        given=[
            all_of(rises(buyer), between(0, weight, 1)),
            any_of(weight == 0, total(cheap) > total(dear)),
            all_of(*(gain(choice, tau) == most_gain(buyer, tau) for choice in (cheap, dear))),
        ],
        shows=[is_simple(mix(cheap, dear, weight), tau)],
    )
    yield unfold(mix(cheap, dear, weight)), best_has_most_gain(buyer, tau)
    for at, choice in (low, cheap), (high, dear):
        yield best_is_a_price(buyer, at), chance_of_a_choice(choice), unfold(gain(choice, tau))


@lemma
def walk_is_simple(market: Market, low: Real, high: Real, room: Real, tau: Real) -> Proof:
    """Between choices that are best at τ, the walk gives each buyer such a mix."""
    yield Claim(
        given=[is_market(market), both_best(market, low, high, tau)],
        shows=[all_simple(walk(market, low, high, room), tau)],
        induction=market,
    )
    yield share_out(market, low, high, tau), lowering_takes_the_room(market, low, high, room)
    yield best_mix_is_simple(market.buyer, low, high, lowering(market, low, high, room), tau)
    yield walk_is_simple(market.rest, low, high, room, tau)


def is_structured(market: Any, point: Any, tau: Any) -> Any:
    """All that rounding needs to know of a point's shape."""
    return all_of(
        fits(market, point),
        is_tight(market, point),
        mixers(point) <= 1,
        tau >= 0,
        all_simple(point, tau),
    )


@lemma
def optimum_is_structured(market: Market, K: Int) -> Proof:
    """The search and the walk give a feasible point of that shape."""
    point, tau, args = optimum(market, K), best_tau(market, K), final_walk(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[is_structured(market, point, tau), sales(point) <= K],
    )
    yield search_settles(market, K), walk_fills_the_room(*args), walk_is_tight(*args)
    yield walk_has_one_mixer(*args), walk_is_simple(*args, tau)


@lemma
def an_optimum_is_structured(market: Market, K: Int, rival: Point) -> Proof:
    """In that optimum at most one buyer has weights below 1. It mixes two prices, or no offer with
    τ*, and no price is below τ*."""
    yield an_optimum(
        market, K, rival, is_structured(market, optimum(market, K), best_tau(market, K))
    )
    yield walk_is_optimal(market, K, rival), optimum_is_structured(market, K)
