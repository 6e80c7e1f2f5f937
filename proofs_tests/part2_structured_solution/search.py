"""The search ends with two sets of choices that are both best at τ*, one on each side of K."""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio_undoes
from proofs_tests.constructions.optimum import (
    HIGH,
    LOW,
    best,
    best_tau,
    crossing,
    earnings_at,
    extra_sales,
    final_walk,
    line,
    narrowed,
    rank,
    sales_at,
    surplus,
    top,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, any_of, implies, lemma, unfold
from proofs_tests.part2_structured_solution.choices import (
    best_has_most_gain,
    gain_is_linear,
    no_choice_gains_more,
    nothing_gains_above_the_top,
    prices_rise_with_tau,
)
from proofs_tests.statement import Market, is_market


@lemma
def lines_lie_below(market: Market, at: Real, tau: Real) -> Proof:
    """The choices for one multiplier gain at most the best at τ, and as much at their own."""
    gained = line(market, at, tau)
    yield Claim(
        given=[],
        shows=[gained <= surplus(market, tau), implies(at == tau, gained == surplus(market, tau))],
        induction=market,
    )
    yield no_choice_gains_more(market.buyer, at, tau), best_has_most_gain(market.buyer, tau)
    yield lines_lie_below(market.rest, at, tau)


@lemma
def lines_are_straight(market: Market, at: Real, tau: Real) -> Proof:
    """They gain their earnings less τ for each sale."""
    yield Claim(
        given=[],
        shows=[line(market, at, tau) == earnings_at(market, at) - tau * sales_at(market, at)],
        induction=market,
    )
    yield gain_is_linear(best(market.buyer, at), tau), lines_are_straight(market.rest, at, tau)


@lemma
def rank_falls(market: Market, low: Real, high: Real, tau: Real) -> Proof:
    """As the multiplier rises, sales and rank fall. The line changes only if the rank does."""
    same_line = line(market, low, tau) == line(market, high, tau)
    yield Claim(
        given=[is_market(market), low <= high],
        shows=[
            extra_sales(market, low, high) >= 0,
            rank(market, high) <= rank(market, low),
            implies(rank(market, high) == rank(market, low), same_line),
        ],
        induction=market,
    )
    yield prices_rise_with_tau(market.buyer, low, high), rank_falls(market.rest, low, high, tau)


@lemma
def nothing_sells_above_the_top(market: Market, tau: Real) -> Proof:
    """From the largest value on, nothing is sold."""
    yield Claim(
        given=[is_market(market), tau >= top(market)],
        shows=[sales_at(market, tau) == 0, top(market) >= 0],
        induction=market,
    )
    yield nothing_gains_above_the_top(market.buyer, tau)
    yield nothing_sells_above_the_top(market.rest, tau)


@lemma
def lines_cross_between(market: Market, low: Real, high: Real) -> Proof:
    """Two lines of different slopes cross between the multipliers at which they are best."""
    tau, extra = crossing(market, low, high), extra_sales(market, low, high)
    yield Claim(
        given=[extra > 0],
        shows=[between(low, tau, high), line(market, low, tau) == line(market, high, tau)],
    )
    yield unfold(tau), ratio_undoes(earnings_at(market, low) - earnings_at(market, high), extra)
    for at in low, high:
        yield [lines_are_straight(market, at, there) for there in (low, tau, high)]
        yield lines_lie_below(market, at, low), lines_lie_below(market, at, high)
    yield multiply(low <= tau, extra), multiply(tau <= high, extra)


def both_best(market: Any, low: Any, high: Any, tau: Any) -> Any:
    """The choices made at `low` and at `high` are all best at τ."""
    return all_of(
        low <= high, *(line(market, at, tau) == surplus(market, tau) for at in (low, high))
    )


def brackets(market: Any, K: Any, low: Any, high: Any) -> Any:
    return all_of(sales_at(market, high) <= K, K < sales_at(market, low))


@lemma
def narrowing_settles(market: Market, K: Int, low: Real, high: Real) -> Proof:
    """Narrowing keeps K between the two sales, and ends with both best at the crossing."""
    ends = narrowed(market, low, high, K, LOW), narrowed(market, low, high, K, HIGH)
    final = crossing(market, *ends)
    yield Claim(
        given=[is_market(market), low >= 0, brackets(market, K, low, high)],
        shows=[final >= 0, brackets(market, K, *ends), both_best(market, *ends, final)],
        induction=rank(market, low) - rank(market, high),
    )
    tau = crossing(market, low, high)
    yield lines_cross_between(market, low, high), lines_lie_below(market, tau, tau)
    yield rank_falls(market, low, tau, tau), rank_falls(market, tau, high, tau)
    yield narrowing_settles(market, K, tau, high), narrowing_settles(market, K, low, tau)


@lemma
def search_settles(market: Market, K: Int) -> Proof:
    """τ* ≥ 0, both ends are best at τ*, and the dear end fits in the stock. The cheap end does not,
    unless τ* = 0."""
    _, low, high, room = final_walk(market, K)
    tau = best_tau(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[
            all_of(tau >= 0, room >= 0),
            both_best(market, low, high, tau),
            any_of(tau == 0, room < extra_sales(market, low, high)),
        ],
    )
    yield unfold(low, high, crossing(market, 0, 0)), ratio_undoes(0, 0)
    yield lines_lie_below(market, 0, 0), nothing_sells_above_the_top(market, top(market))
    yield narrowing_settles(market, K, 0, top(market))
