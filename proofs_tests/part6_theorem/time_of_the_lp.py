"""The search and the walk find the LP's optimum in O(S⁴) steps."""

from typing import Any

from proofs_tests.algebra import larger, multiply, ratio
from proofs_tests.constructions.optimum import (
    best,
    bracket,
    crossing,
    earnings,
    earnings_at,
    gain,
    lowering,
    mix,
    most_gain,
    narrowed,
    rank,
    sales_at,
    top,
    top_value,
    walk,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma
from proofs_tests.part6_theorem.list_lengths import (
    a_choice_has_fewer_values,
    parts_are_smaller,
    rank_counts_some_values,
    values_count,
)
from proofs_tests.part6_theorem.time_bounds import in_all, its_calls, per_cell, power, powers_grow
from proofs_tests.statement import Buyer, Market, input_size, length, population, total
from proofs_tests.timing import cost

# One buyer


@lemma
def time_of_ratio(top: Real, bottom: Real, S: Int) -> Proof:
    """A test and a division."""
    yield from in_all(ratio(top, bottom), 5, S)


@lemma
def time_of_length(buyer: Buyer, S: Int) -> Proof:
    """One pass over the values."""
    yield from per_cell(call := length(buyer), length(buyer), 10, S)
    yield its_calls(call, S, time_of_length), values_count(buyer)


@lemma
def time_of_total(buyer: Buyer, S: Int) -> Proof:
    """One pass over the values."""
    yield from per_cell(call := total(buyer), length(buyer), 10, S)
    yield its_calls(call, S, time_of_total), values_count(buyer)


@lemma
def time_of_top_value(buyer: Buyer, S: Int) -> Proof:
    """One pass over the values."""
    yield from per_cell(call := top_value(buyer), length(buyer), 10, S)
    yield its_calls(call, S, time_of_top_value), values_count(buyer)


@lemma
def time_of_earnings(choice: Buyer, S: Int) -> Proof:
    """Little more than `total`."""
    yield from in_all(call := earnings(choice), 20 * S, S, [length(choice) < S])
    yield its_calls(call, S, time_of_total)


@lemma
def time_of_gain(choice: Buyer, tau: Real, S: Int) -> Proof:
    """Little more than `total`."""
    yield from in_all(call := gain(choice, tau), 20 * S, S, [length(choice) < S])
    yield its_calls(call, S, time_of_total)


@lemma
def time_of_most_gain(buyer: Buyer, tau: Real, S: Int) -> Proof:
    """A gain for each value: O(S²)."""
    yield from per_cell(call := most_gain(buyer, tau), length(buyer), 30 * S, S)
    yield its_calls(call, S, time_of_most_gain, time_of_gain), values_count(buyer)


@lemma
def time_of_best(buyer: Buyer, tau: Real, S: Int) -> Proof:
    """A best gain for each value: O(S²) a value."""
    yield from per_cell(call := best(buyer, tau), length(buyer), 60 * power(S, 2), S)
    yield its_calls(call, S, time_of_best, time_of_gain, time_of_most_gain), values_count(buyer)


@lemma
def time_of_mix(cheap: Buyer, dear: Buyer, weight: Real, S: Int) -> Proof:
    """Little more than `total` of each choice."""
    are_small = [length(cheap) < S, length(dear) < S]
    yield from in_all(call := mix(cheap, dear, weight), 50 * S, S, are_small)
    yield its_calls(call, S, time_of_total)


# The market. A buyer is charged for each of its values, so a sum over the buyers' best choices
# takes O(S³) and not O(S⁴).


def choice_of_the_last(market: Any, at: Any, S: Any) -> list[Any]:
    """A step: the last buyer's best choice is smaller than the market."""
    return [
        parts_are_smaller(market),
        a_choice_has_fewer_values(market.buyer, at),
        multiply(length(market.buyer), power(S, 2)),
    ]


def a_sum_over_choices(call: Any, S: Any) -> Proof:
    market, at = call.args
    yield from per_cell(call, input_size(market) - 1, 100 * power(S, 2), S)
    yield its_calls(call, S, time_of_best), choice_of_the_last(market, at, S)


@lemma
def time_of_sales_at(market: Market, at: Real, S: Int) -> Proof:
    """O(S³)."""
    yield from a_sum_over_choices(call := sales_at(market, at), S)
    yield its_calls(call, S, time_of_sales_at, time_of_total)


@lemma
def time_of_earnings_at(market: Market, at: Real, S: Int) -> Proof:
    """O(S³)."""
    yield from a_sum_over_choices(call := earnings_at(market, at), S)
    yield its_calls(call, S, time_of_earnings_at, time_of_earnings)


@lemma
def time_of_rank(market: Market, at: Real, S: Int) -> Proof:
    """O(S³)."""
    yield from a_sum_over_choices(call := rank(market, at), S)
    yield its_calls(call, S, time_of_rank, time_of_length)


@lemma
def time_of_top(market: Market, S: Int) -> Proof:
    """One pass over all the values."""
    yield from per_cell(call := top(market), input_size(market) - 1, 20, S)
    yield its_calls(call, S, time_of_top, time_of_top_value), parts_are_smaller(market)


# The search


@lemma
def time_of_crossing(market: Market, low: Real, high: Real, S: Int) -> Proof:
    """Four sums over the market."""
    call = crossing(market, low, high)
    yield from in_all(call, 410 * power(S, 3), S, [input_size(market) <= S])
    yield its_calls(call, S, time_of_sales_at, time_of_earnings_at, time_of_ratio)


@lemma
def time_of_narrowed(market: Market, low: Real, high: Real, K: Int, end: Int, S: Int) -> Proof:
    """A round takes eight sums, and each but the last drops a value from between the two ends."""

    def gap(low: Any, high: Any) -> Any:
        return rank(market, low) - rank(market, high)

    call, a_round = narrowed(market, low, high, K, end), 850 * power(S, 3)
    yield Claim(
        given=[S >= 1, input_size(market) <= S],
        shows=[cost(call) <= larger(gap(low, high) + 1, 1) * a_round],
        induction=gap(low, high),
    )
    tau = crossing(market, low, high)
    yield its_calls(call, S, time_of_narrowed, time_of_crossing, time_of_rank, time_of_sales_at)
    yield powers_grow(S), multiply(gap(low, high), a_round)
    for ends in (low, tau), (tau, high):
        yield multiply(gap(*ends) + 1 <= gap(low, high), a_round)


@lemma
def time_of_bracket(market: Market, K: Int, end: Int, S: Int) -> Proof:
    """At most S rounds."""
    call, high = bracket(market, K, end), top(market)
    yield from in_all(call, 1000 * power(S, 4), S, [input_size(market) <= S])
    yield its_calls(call, S, time_of_narrowed, time_of_sales_at, time_of_top)
    yield rank_counts_some_values(market, 0), rank_counts_some_values(market, high)
    yield multiply(rank(market, 0) - rank(market, high) + 1 <= S, power(S, 3))


# The walk


@lemma
def time_of_lowering(market: Market, low: Real, high: Real, room: Real, S: Int) -> Proof:
    """Four sums over the market."""
    call = lowering(market, low, high, room)
    yield from in_all(call, 430 * power(S, 3), S, [input_size(market) <= S])
    yield its_calls(call, S, time_of_sales_at, time_of_ratio), parts_are_smaller(market)


@lemma
def time_of_walk(market: Market, low: Real, high: Real, room: Real, S: Int) -> Proof:
    """Two choices and a weight for each buyer: O(S⁴)."""
    call, each = walk(market, low, high, room), 650 * power(S, 3)
    yield from per_cell(call, population(market), each, S, [input_size(market) <= S])
    yield its_calls(call, S, time_of_walk, time_of_lowering, time_of_best, time_of_mix)
    yield [choice_of_the_last(market, at, S) for at in (low, high)]
