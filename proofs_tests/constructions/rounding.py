"""`design` as the lemmas build it: from a point of the LP to the variables Z(i), and to offers."""

from typing import Any

from proofs_tests.algebra import ratio
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.revenue_table import revenue_by_table
from proofs_tests.constructions.variables import Variables, by_price, last
from proofs_tests.kernel import Bool, Int, Real, all_of, any_of, definition, when
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Offers,
    Point,
    accepts,
    bought,
    buyer_named,
    paid,
    population,
    revenue,
)
from proofs_tests.timing import timed

NOBODY = -1


def mean_price(lottery: Any) -> Any:
    """z = Σ_v v·y/u, where u = Σ_v y."""
    return ratio(paid(lottery), bought(lottery))


@definition
def variables(market: Market, point: Point) -> Variables:
    """Each buyer's z and u, in the market's order."""
    own = population(market.rest), mean_price(point.lottery), bought(point.lottery)
    earlier = variables(market.rest, point.rest)
    return when(any_of(market.empty, point.empty), Variables.EMPTY, earlier.plus(*own))


def sorted_variables(market: Any, point: Any) -> Any:
    """Z(1), …, Z(n), by falling z."""
    return by_price(variables(market, point))


@definition
def is_pure(lottery: Lottery) -> Bool:
    """No offer, or one price with weight 1."""
    return any_of(lottery.empty, all_of(lottery.rest.empty, lottery.x == 1))


def has_two_prices(lottery: Any) -> Any:
    return all_of(~lottery.empty, ~lottery.rest.empty)


@definition
def mixer(market: Market, point: Point) -> Int:
    """The name of the buyer whose lottery is not pure."""
    found = when(is_pure(point.lottery), mixer(market.rest, point.rest), population(market.rest))
    return when(any_of(market.empty, point.empty), NOBODY, found)


@definition
def mixed(point: Point) -> Lottery:
    """That buyer's lottery."""
    found = when(is_pure(point.lottery), mixed(point.rest), point.lottery)
    return when(point.empty, Lottery.EMPTY, found)


@definition
def cheap_weight(lottery: Lottery) -> Real:
    """The weight of the price in front, which in the optimum is the lower one."""
    return when(lottery.empty, 0, lottery.x)


@definition
def cheap_price(lottery: Lottery) -> Real:
    """That price."""
    return when(lottery.empty, 0, lottery.price)


@definition
def dear_price(lottery: Lottery) -> Real:
    """The other price, if there is one."""
    return when(has_two_prices(lottery), lottery.rest.price, cheap_price(lottery))


@definition
def dear_chance(lottery: Lottery, buyer: Buyer) -> Real:
    """The chance of a sale when the cheap price is not drawn."""
    return when(has_two_prices(lottery), accepts(buyer, dear_price(lottery)), 0)


def tickets(lottery: Any, buyer: Any) -> tuple[tuple[Any, Any], tuple[Any, Any]]:
    """The price and the chance of a sale, in the cheap draw and in the dear one."""
    cheap = cheap_price(lottery)
    return (cheap, accepts(buyer, cheap)), (dear_price(lottery), dear_chance(lottery, buyer))


@definition
def redrawn(s: Variables, name: Int, z: Real, u: Real) -> Variables:
    """With this price and chance for the named buyer, who keeps its place."""
    earlier = redrawn(s.rest, name, z, u)
    whole = when(s.name == name, earlier.plus(name, z, u), earlier.plus(*last(s)))
    return when(s.empty, Variables.EMPTY, whole)


def mixer_tickets(market: Any, point: Any) -> tuple[tuple[Any, Any], tuple[Any, Any]]:
    return tickets(mixed(point), buyer_named(market, mixer(market, point)))


def draws(market: Any, point: Any) -> list[Any]:
    """The two sequences that the lottery can draw, cheap and dear, in the order of z."""
    s, name = sorted_variables(market, point), mixer(market, point)
    return [redrawn(s, name, *ticket) for ticket in mixer_tickets(market, point)]


@definition
def posted(s: Variables) -> Offers:
    """Each price as an offer to its buyer, unless it has no chance. The chances are forgotten."""
    earlier = posted(s.rest)
    return when(s.empty, Offers.EMPTY, when(s.u == 0, earlier, earlier.plus(s.name, s.z)))


def candidates(market: Any, point: Any) -> list[Any]:
    """The two draws as offers, highest price first."""
    return [posted(by_price(draw)) for draw in draws(market, point)]


@definition
def rounded(market: Market, point: Point, K: Int) -> Offers:
    """Of the mechanisms for the mixing buyer's one or two prices, the one that earns more."""
    cheap, dear = candidates(market, point)
    dear_is_no_worse = revenue_by_table(dear, market, K) >= revenue_by_table(cheap, market, K)
    return when(all_of(has_two_prices(mixed(point)), dear_is_no_worse), dear, cheap)


@definition
def design(market: Market, K: Int) -> Offers:
    """The repaired algorithm."""
    return rounded(market, optimum(market, K), K)


# Derived here, since a lemma may only speak of what was defined before it.
steps_of_design = timed(design)


def proved_revenue(market: Any, K: Any) -> Any:
    """What it earns."""
    return revenue(design(market, K), market, K)
