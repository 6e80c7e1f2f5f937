"""No list that `design` builds is longer than its input."""

from typing import Any

from proofs_tests.algebra import between
from proofs_tests.constructions.optimum import best, lowering, mix, rank, walk
from proofs_tests.constructions.revenue_table import Counts, after_an_offer, counts_of, last_accepts
from proofs_tests.constructions.rounding import posted, redrawn, variables
from proofs_tests.constructions.variables import Variables, by_price, last, placed, size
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
from proofs_tests.statement import (
    Buyer,
    Market,
    Offers,
    Point,
    buyer_named,
    input_size,
    length,
    population,
)


@definition
def number_of_offers(offers: Offers) -> Int:
    """How many there are."""
    return when(offers.empty, 0, 1 + number_of_offers(offers.rest))


@definition
def number_of_rows(counts: Counts) -> Int:
    """How many there are."""
    return when(counts.empty, 0, 1 + number_of_rows(counts.rest))


@definition
def number_of_lotteries(point: Point) -> Int:
    """How many there are."""
    return when(point.empty, 0, 1 + number_of_lotteries(point.rest))


def lacks_a_third_price(lottery: Any) -> Any:
    return any_of(lottery.empty, lottery.rest.empty, lottery.rest.rest.empty)


@definition
def no_third_price(point: Point) -> Bool:
    """Each lottery has two prices at most."""
    return any_of(
        point.empty, all_of(lacks_a_third_price(point.lottery), no_third_price(point.rest))
    )


def counts_its_cells(count: Any, cells: Any) -> Claim:
    """The claim that a list's length is 0 or more, and 1 or more unless it is empty."""
    return Claim(given=[], shows=[count(cells) >= when(cells.empty, 0, 1)], induction=cells)


@lemma
def values_count(buyer: Buyer) -> Proof:
    """A buyer has 0 values or more."""
    yield counts_its_cells(length, buyer)
    yield values_count(buyer.rest)


@lemma
def offers_count(offers: Offers) -> Proof:
    """There are 0 offers or more."""
    yield counts_its_cells(number_of_offers, offers)
    yield offers_count(offers.rest)


@lemma
def rows_count(counts: Counts) -> Proof:
    """There are 0 rows or more."""
    yield counts_its_cells(number_of_rows, counts)
    yield rows_count(counts.rest)


@lemma
def lotteries_count(point: Point) -> Proof:
    """There are 0 lotteries or more."""
    yield counts_its_cells(number_of_lotteries, point)
    yield lotteries_count(point.rest)


@lemma
def variables_count(s: Variables) -> Proof:
    """There are 0 variables or more."""
    yield counts_its_cells(size, s)
    yield variables_count(s.rest)


@lemma
def parts_are_smaller(market: Market) -> Proof:
    """A market's size exceeds its number of buyers, and is made of its last buyer and the rest."""
    whole, rest = input_size(market), market.rest
    made_up = all_of(
        whole == 1 + length(market.buyer) + input_size(rest),
        length(market.buyer) >= 0,
        between(0, population(rest), input_size(rest) - 1),
    )
    yield Claim(
        given=[],
        shows=[between(0, population(market), whole - 1), implies(~market.empty, made_up)],
        induction=market,
    )
    yield parts_are_smaller(rest), values_count(market.buyer)


@lemma
def a_buyer_is_smaller(market: Market, name: Int) -> Proof:
    """No buyer has as many values as the market's size."""
    own = length(buyer_named(market, name))
    yield Claim(given=[], shows=[own < input_size(market)], induction=market)
    yield a_buyer_is_smaller(market.rest, name), parts_are_smaller(market)


@lemma
def a_choice_has_fewer_values(buyer: Buyer, at: Real) -> Proof:
    """It lists some of the buyer's."""
    yield Claim(
        given=[], shows=[between(0, length(best(buyer, at)), length(buyer))], induction=buyer
    )
    yield a_choice_has_fewer_values(buyer.rest, at)


@lemma
def rank_counts_some_values(market: Market, at: Real) -> Proof:
    """So it is below the market's size."""
    yield Claim(
        given=[], shows=[between(0, rank(market, at), input_size(market) - 1)], induction=market
    )
    yield a_choice_has_fewer_values(market.buyer, at), rank_counts_some_values(market.rest, at)


@lemma
def the_walk_is_small(market: Market, low: Real, high: Real, room: Real) -> Proof:
    """It gives each buyer one lottery, of two prices at most."""
    point = walk(market, low, high, room)
    yield Claim(
        given=[],
        shows=[number_of_lotteries(point) == population(market), no_third_price(point)],
        induction=market,
    )
    own = mix(best(market.buyer, low), best(market.buyer, high), lowering(market, low, high, room))
    yield unfold(own), lacks_a_third_price(own), the_walk_is_small(market.rest, low, high, room)


@lemma
def one_variable_a_buyer(market: Market, point: Point) -> Proof:
    """There are no more variables than buyers."""
    n = size(variables(market, point))
    yield Claim(given=[], shows=[n <= population(market)], induction=market)
    yield one_variable_a_buyer(market.rest, point.rest), parts_are_smaller(market)


@lemma
def placing_adds_a_variable(s: Variables, name: Int, z: Real, u: Real) -> Proof:
    """Wherever it goes, there is one more."""
    yield Claim(given=[], shows=[size(placed(s, name, z, u)) == 1 + size(s)], induction=s)
    yield placing_adds_a_variable(s.rest, name, z, u)


@lemma
def rearranging_adds_nothing(s: Variables, name: Int, z: Real, u: Real) -> Proof:
    """Sorting and redrawing keep the number of variables, and each gives one offer at most."""
    n = size(s)
    yield Claim(
        given=[],
        shows=[
            size(by_price(s)) == n,
            size(redrawn(s, name, z, u)) == n,
            number_of_offers(posted(s)) <= n,
        ],
        induction=s,
    )
    yield rearranging_adds_nothing(s.rest, name, z, u)
    yield placing_adds_a_variable(by_price(s.rest), *last(s))


@lemma
def an_offer_adds_a_row(counts: Counts, q: Real, one_fewer: Real) -> Proof:
    """One more count is possible."""
    longer = number_of_rows(after_an_offer(counts, q, one_fewer))
    yield Claim(given=[], shows=[longer == 1 + number_of_rows(counts)], induction=counts)
    yield an_offer_adds_a_row(counts.rest, q, counts.chance)


@lemma
def the_table_is_small(offers: Offers, market: Market) -> Proof:
    """It has one row more than there are offers."""
    rows = number_of_rows(counts_of(offers, market))
    yield Claim(given=[], shows=[rows == 1 + number_of_offers(offers)], induction=offers)
    yield the_table_is_small(offers.rest, market)
    yield an_offer_adds_a_row(counts_of(offers.rest, market), last_accepts(offers, market), 0)
