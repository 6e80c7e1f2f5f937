"""The walk from the dear choices to the cheap ones is feasible, and has the best gain at τ*."""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio_undoes, smaller
from proofs_tests.constructions.optimum import (
    best,
    earnings,
    extra_sales,
    gain,
    lowering,
    mix,
    sales_at,
    surplus,
    walk,
)
from proofs_tests.kernel import Claim, Proof, Real, all_of, any_of, implies, lemma, unfold
from proofs_tests.part2_structured_solution.choices import (
    best_is_a_price,
    gain_is_linear,
    no_choice_gains_more,
    prices_rise_with_tau,
)
from proofs_tests.part2_structured_solution.search import both_best, lines_lie_below
from proofs_tests.statement import (
    Buyer,
    Market,
    bought,
    fits,
    is_market,
    objective,
    offered,
    paid,
    rises,
    sales,
    total,
    within_demand,
)


def last_lottery(market: Any, low: Any, high: Any, room: Any) -> Any:
    """What the walk gives the last buyer."""
    cheap, dear = best(market.buyer, low), best(market.buyer, high)
    return mix(cheap, dear, lowering(market, low, high, room))


def share_out(market: Any, low: Any, high: Any, tau: Any) -> list[Any]:
    """A step: if a set of choices is best at τ, so is the last buyer's, and so are the others'."""
    return [
        (no_choice_gains_more(market.buyer, at, tau), lines_lie_below(market.rest, at, tau))
        for at in (low, high)
    ]


@lemma
def lowering_takes_the_room(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """The last buyer's weight is a probability, and sells the room that the others leave. It is
    strictly between 0 and 1 only if the room ends within this buyer's extra sales."""
    before, after = extra_sales(market.rest, low, high), extra_sales(market, low, high)
    extra = total(best(market.buyer, low)) - total(best(market.buyer, high))
    weight, taken = lowering(market, low, high, room), smaller(room, after) - smaller(room, before)
    yield Claim(
        given=[~market.empty, is_market(market), low <= high],
        shows=[
            all_of(between(0, weight, 1), extra >= 0, after == before + extra),
            weight * extra == taken,
            any_of(weight == 0, extra > 0),
            any_of(weight == 0, weight == 1, all_of(before < room, room < after)),
        ],
    )
    yield unfold(weight, is_market(market), sales_at(market, low), sales_at(market, high))
    yield prices_rise_with_tau(market.buyer, low, high), ratio_undoes(taken, after - before)
    yield multiply(weight <= 1, extra)


@lemma
def no_offer_sells_nothing(choice: Buyer) -> Proof:
    """The empty choice has no chance."""
    yield Claim(given=[], shows=[implies(choice.empty, total(choice) == 0)])
    yield unfold(total(choice))


@lemma
def mix_is_linear(cheap: Buyer, dear: Buyer, weight: Real) -> Proof:
    """A mix sells and earns the weighted mean of what its two choices do."""
    lottery = mix(cheap, dear, weight)
    yield Claim(
        given=[between(0, weight, 1)],
        shows=[
            offered(lottery) <= 1,
            bought(lottery) == weight * total(cheap) + (1 - weight) * total(dear),
            paid(lottery) == weight * earnings(cheap) + (1 - weight) * earnings(dear),
        ],
    )
    yield unfold(lottery, earnings(cheap), earnings(dear))
    for choice, x in (cheap, weight), (dear, 1 - weight):
        yield no_offer_sells_nothing(choice), multiply(x, earnings(choice))


@lemma
def best_mix_is_within_demand(buyer: Buyer, low: Real, high: Real, weight: Real) -> Proof:
    """A mix of two best choices meets the buyer's own constraints."""
    lottery = mix(best(buyer, low), best(buyer, high), weight)
    yield Claim(given=[rises(buyer), between(0, weight, 1)], shows=[within_demand(lottery, buyer)])
    yield unfold(lottery), best_is_a_price(buyer, low), best_is_a_price(buyer, high)


@lemma
def walk_fills_the_room(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """The walk meets each buyer's constraints, and sells the room or all that it can."""
    point = walk(market, low, high, room)
    yield Claim(
        given=[is_market(market), low <= high, room >= 0],
        shows=[
            fits(market, point),
            sales(point) == sales_at(market, high) + smaller(room, extra_sales(market, low, high)),
        ],
        induction=market,
    )
    buyer, weight = market.buyer, lowering(market, low, high, room)
    yield walk_fills_the_room(market.rest, low, high, room)
    yield lowering_takes_the_room(market, low, high, room)
    yield mix_is_linear(best(buyer, low), best(buyer, high), weight)
    yield best_mix_is_within_demand(buyer, low, high, weight)


@lemma
def mix_keeps_the_gain(cheap: Buyer, dear: Buyer, weight: Real, tau: Real) -> Proof:
    """A mix of two choices with the same gain has that gain."""
    lottery = mix(cheap, dear, weight)
    yield Claim(
        given=[between(0, weight, 1), gain(cheap, tau) == gain(dear, tau)],
        shows=[paid(lottery) - tau * bought(lottery) == gain(dear, tau)],
    )
    mean = weight * total(cheap) + (1 - weight) * total(dear)
    yield mix_is_linear(cheap, dear, weight), multiply(bought(lottery) == mean, tau)
    yield multiply(gain_is_linear(cheap, tau), weight)
    yield multiply(gain_is_linear(dear, tau), 1 - weight)
    yield multiply(gain(cheap, tau) == gain(dear, tau), weight)


@lemma
def walk_has_most_gain(market: Market, low: Real, high: Real, room: Real, tau: Real) -> Proof:
    """Between choices that are best at τ, the walk maximises Σ v·y − τ·Σ y."""
    point = walk(market, low, high, room)
    yield Claim(
        given=[is_market(market), both_best(market, low, high, tau)],
        shows=[objective(point) - tau * sales(point) == surplus(market, tau)],
        induction=market,
    )
    buyer, weight = market.buyer, lowering(market, low, high, room)
    yield share_out(market, low, high, tau), lowering_takes_the_room(market, low, high, room)
    yield mix_keeps_the_gain(best(buyer, low), best(buyer, high), weight, tau)
    yield walk_has_most_gain(market.rest, low, high, room, tau)
