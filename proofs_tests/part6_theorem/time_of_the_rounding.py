"""From the LP's optimum to the better of two mechanisms takes O(S⁴) steps."""

from typing import Any

from proofs_tests.constructions.revenue_table import (
    Counts,
    after_an_offer,
    chance_below,
    counts_of,
    revenue_by_table,
)
from proofs_tests.constructions.rounding import (
    cheap_price,
    dear_chance,
    dear_price,
    draws,
    is_pure,
    mixed,
    mixer,
    mixer_tickets,
    posted,
    redrawn,
    rounded,
    sorted_variables,
    variables,
)
from proofs_tests.constructions.variables import Variables, by_price, last, placed, size
from proofs_tests.kernel import Int, Proof, Real, lemma, unfold
from proofs_tests.part6_theorem.list_lengths import (
    a_buyer_is_smaller,
    lacks_a_third_price,
    lotteries_count,
    no_third_price,
    number_of_lotteries,
    number_of_offers,
    number_of_rows,
    offers_count,
    one_variable_a_buyer,
    parts_are_smaller,
    rearranging_adds_nothing,
    rows_count,
    the_table_is_small,
    values_count,
    variables_count,
)
from proofs_tests.part6_theorem.time_bounds import in_all, its_calls, per_cell, power
from proofs_tests.part6_theorem.time_of_the_lp import time_of_ratio
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Offers,
    Point,
    accepts,
    bought,
    buyer_named,
    input_size,
    length,
    paid,
    population,
)
from proofs_tests.timing import cost

# Looking up a buyer


@lemma
def time_of_accepts(buyer: Buyer, price: Real, S: Int) -> Proof:
    """One pass over the values."""
    yield from per_cell(call := accepts(buyer, price), length(buyer), 15, S)
    yield its_calls(call, S, time_of_accepts), values_count(buyer)


@lemma
def time_of_population(market: Market, S: Int) -> Proof:
    """One pass over the buyers."""
    yield from per_cell(call := population(market), population(market), 10, S)
    yield its_calls(call, S, time_of_population), parts_are_smaller(market)


@lemma
def time_of_buyer_named(market: Market, name: Int, S: Int) -> Proof:
    """It counts the earlier buyers for each: O(S²)."""
    yield from per_cell(call := buyer_named(market, name), population(market), 20 * S, S)
    yield its_calls(call, S, time_of_buyer_named, time_of_population), parts_are_smaller(market)


# One lottery


def a_sum_of_two(function: Any, lottery: Any, S: Any) -> Proof:
    yield from in_all(function(lottery), 25, S, [lacks_a_third_price(lottery)])
    yield unfold(cost(function(lottery.rest)), cost(function(lottery.rest.rest)))


@lemma
def time_of_paid(lottery: Lottery, S: Int) -> Proof:
    """A sum of two terms at most."""
    yield from a_sum_of_two(paid, lottery, S)


@lemma
def time_of_bought(lottery: Lottery, S: Int) -> Proof:
    """A sum of two terms at most."""
    yield from a_sum_of_two(bought, lottery, S)


@lemma
def time_of_is_pure(lottery: Lottery, S: Int) -> Proof:
    """A few tests."""
    yield from in_all(is_pure(lottery), 10, S)


@lemma
def time_of_cheap_price(lottery: Lottery, S: Int) -> Proof:
    """A test and a field."""
    yield from in_all(cheap_price(lottery), 5, S)


@lemma
def time_of_dear_price(lottery: Lottery, S: Int) -> Proof:
    """A few tests and a field."""
    yield from in_all(call := dear_price(lottery), 15, S)
    yield its_calls(call, S, time_of_cheap_price)


@lemma
def time_of_dear_chance(lottery: Lottery, buyer: Buyer, S: Int) -> Proof:
    """Little more than `accepts`."""
    yield from in_all(call := dear_chance(lottery, buyer), 40 * S, S, [length(buyer) < S])
    yield its_calls(call, S, time_of_dear_price, time_of_accepts)


# The variables


@lemma
def time_of_variables(market: Market, point: Point, S: Int) -> Proof:
    """A name, a price and a chance for each buyer: O(S²)."""
    call = variables(market, point)
    yield from per_cell(call, population(market), 80 * S, S, [no_third_price(point)])
    yield its_calls(call, S, time_of_variables, time_of_population)
    yield its_calls(call, S, time_of_paid, time_of_bought, time_of_ratio)
    yield unfold(no_third_price(point)), parts_are_smaller(market)


@lemma
def time_of_mixer(market: Market, point: Point, S: Int) -> Proof:
    """One pass to find the buyer, which counts the rest to name it."""
    yield from per_cell(call := mixer(market, point), population(market), 25, S)
    yield its_calls(call, S, time_of_mixer, time_of_is_pure, time_of_population)
    yield parts_are_smaller(market)


@lemma
def time_of_mixed(point: Point, S: Int) -> Proof:
    """One pass over the lotteries."""
    yield from per_cell(call := mixed(point), number_of_lotteries(point), 20, S)
    yield its_calls(call, S, time_of_mixed, time_of_is_pure), lotteries_count(point)


@lemma
def time_of_placed(s: Variables, name: Int, z: Real, u: Real, S: Int) -> Proof:
    """One pass over the variables."""
    yield from per_cell(call := placed(s, name, z, u), size(s), 15, S)
    yield its_calls(call, S, time_of_placed), variables_count(s)


@lemma
def time_of_by_price(s: Variables, S: Int) -> Proof:
    """Insertion sort: O(S²)."""
    yield from per_cell(call := by_price(s), size(s), 25 * S, S)
    yield its_calls(call, S, time_of_by_price, time_of_placed)
    yield variables_count(s), rearranging_adds_nothing(s.rest, *last(s))


@lemma
def time_of_redrawn(s: Variables, name: Int, z: Real, u: Real, S: Int) -> Proof:
    """One pass over the variables."""
    yield from per_cell(call := redrawn(s, name, z, u), size(s), 15, S)
    yield its_calls(call, S, time_of_redrawn), variables_count(s)


@lemma
def time_of_posted(s: Variables, S: Int) -> Proof:
    """One pass over the variables."""
    yield from per_cell(call := posted(s), size(s), 15, S)
    yield its_calls(call, S, time_of_posted), variables_count(s)


# The revenue


@lemma
def time_of_after_an_offer(counts: Counts, q: Real, one_fewer: Real, S: Int) -> Proof:
    """One pass over the rows."""
    yield from per_cell(call := after_an_offer(counts, q, one_fewer), number_of_rows(counts), 15, S)
    yield its_calls(call, S, time_of_after_an_offer), rows_count(counts)


@lemma
def time_of_chance_below(counts: Counts, K: Int, S: Int) -> Proof:
    """One pass over the rows at most, however large K is."""
    yield from per_cell(call := chance_below(counts, K), number_of_rows(counts), 15, S)
    yield its_calls(call, S, time_of_chance_below), rows_count(counts)


def offer_by_offer(call: Any, each: Any, S: Any) -> Proof:
    """For a recursion that looks up each offer's buyer, and reads the earlier offers' table."""
    offers, market = call.args[:2]
    yield from per_cell(call, number_of_offers(offers), each, S, [input_size(market) <= S])
    yield its_calls(call, S, time_of_buyer_named, time_of_accepts)
    yield parts_are_smaller(market), a_buyer_is_smaller(market, offers.name)
    yield offers_count(offers), the_table_is_small(offers.rest, market)


@lemma
def time_of_counts_of(offers: Offers, market: Market, S: Int) -> Proof:
    """A lookup and a pass over the rows for each offer: O(S³)."""
    yield from offer_by_offer(call := counts_of(offers, market), 60 * power(S, 2), S)
    yield its_calls(call, S, time_of_counts_of, time_of_after_an_offer)


@lemma
def time_of_revenue_by_table(offers: Offers, market: Market, K: Int, S: Int) -> Proof:
    """A table for each offer: O(S⁴)."""
    yield from offer_by_offer(call := revenue_by_table(offers, market, K), 120 * power(S, 3), S)
    yield its_calls(call, S, time_of_revenue_by_table, time_of_counts_of, time_of_chance_below)


@lemma
def time_of_rounded(market: Market, point: Point, K: Int, S: Int) -> Proof:
    """Two revenues, and some sorts: the better mechanism is built again once it is known."""
    call, name = rounded(market, point, K), mixer(market, point)
    is_small = [input_size(market) <= S, number_of_lotteries(point) < S, no_third_price(point)]
    yield from in_all(call, 1100 * power(S, 4), S, is_small)
    yield its_calls(call, S, time_of_variables, time_of_mixer, time_of_mixed, time_of_buyer_named)
    yield its_calls(call, S, time_of_cheap_price, time_of_accepts)
    yield its_calls(call, S, time_of_dear_price, time_of_dear_chance)
    yield its_calls(call, S, time_of_redrawn, time_of_by_price, time_of_posted)
    yield its_calls(call, S, time_of_revenue_by_table)
    yield parts_are_smaller(market), a_buyer_is_smaller(market, name)
    yield one_variable_a_buyer(market, point)
    for ticket, draw in zip(mixer_tickets(market, point), draws(market, point), strict=True):
        stages = variables(market, point), sorted_variables(market, point), draw, by_price(draw)
        yield [rearranging_adds_nothing(s, name, *ticket) for s in stages]
