"""The points that can be rounded, and their two roundings. Nothing here asks for an optimum."""

from typing import Any

from proofs_tests.constructions.optimum import best_tau, optimum
from proofs_tests.constructions.rounding import is_pure
from proofs_tests.constructions.variables import Variables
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
from proofs_tests.part2_structured_solution.structure_fractional import (
    all_simple,
    is_simple,
    optimum_is_structured,
)
from proofs_tests.part2_structured_solution.structure_one_price import mixers
from proofs_tests.part2_structured_solution.structure_tight import is_tight
from proofs_tests.statement import (
    Lottery,
    Market,
    Point,
    accepts,
    fits,
    is_market,
    population,
    sales,
)

WAYS = 0, 1


@definition
def has_two_choices(lottery: Lottery) -> Bool:
    """No offer; or one price, with any weight; or two whose weights sum to 1. None is negative."""
    second = lottery.rest
    two_prices = all_of(second.rest.empty, second.price >= 0, lottery.x + second.x == 1)
    return any_of(lottery.empty, all_of(lottery.price >= 0, any_of(second.empty, two_prices)))


@definition
def two_choices_each(point: Point) -> Bool:
    """Each buyer has no offer, or one price with any weight, or two whose weights sum to 1."""
    return any_of(point.empty, all_of(has_two_choices(point.lottery), two_choices_each(point.rest)))


def can_be_rounded(market: Any, point: Any) -> Any:
    """At most one buyer mixes, between two prices or between a price and no offer."""
    return all_of(fits(market, point), mixers(point) <= 1, two_choices_each(point))


@definition
def chosen(lottery: Lottery, way: Int) -> Lottery:
    """With the price that this way of rounding takes in front; empty for no offer."""
    return when(any_of(lottery.empty, way == 0, is_pure(lottery)), lottery, lottery.rest)


@definition
def rounding(market: Market, point: Point, way: Int) -> Variables:
    """The point's offers, each with its chance of a sale. The mixer gets its first price if `way`
    is 0, and otherwise its second price or no offer."""
    earlier, own = rounding(market.rest, point.rest, way), chosen(point.lottery, way)
    longer = earlier.plus(population(market.rest), own.price, accepts(market.buyer, own.price))
    return when(
        any_of(market.empty, point.empty), Variables.EMPTY, when(own.empty, earlier, longer)
    )


@lemma
def simple_lotteries_have_two_choices(point: Point, tau: Real) -> Proof:
    """With no price below τ ≥ 0, none is negative."""
    yield Claim(
        given=[all_simple(point, tau), tau >= 0], shows=[two_choices_each(point)], induction=point
    )
    yield unfold(is_simple(point.lottery, tau), has_two_choices(point.lottery))
    yield simple_lotteries_have_two_choices(point.rest, tau)


@lemma
def the_optimum_can_be_rounded(market: Market, K: Int) -> Proof:
    """The optimum that `design` finds is such a point. It also has y = q·x."""
    point = optimum(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[can_be_rounded(market, point), sales(point) <= K, is_tight(market, point)],
    )
    yield optimum_is_structured(market, K)
    yield simple_lotteries_have_two_choices(point, best_tau(market, K))
