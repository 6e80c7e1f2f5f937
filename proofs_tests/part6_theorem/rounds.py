"""The search for τ* has at most as many rounds as the market has values.

The kernel has no notion of cost, so the work within a round is only counted on samples.
"""

from functools import partial

from proofs_tests.algebra import between
from proofs_tests.constructions.optimum import (
    best,
    crossing,
    length,
    narrowed,
    one_round,
    rank,
    this_end,
    top,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, definition, lemma, unfold, when
from proofs_tests.statement import Buyer, Market


@definition
def all_values(market: Market) -> Int:
    """N, the number of values of all the buyers together."""
    return when(market.empty, 0, length(market.buyer) + all_values(market.rest))


@definition
def narrowed_within(rounds: Int, market: Market, low: Real, high: Real, K: Int, end: Int) -> Real:
    """`narrowed`, but the last of so many rounds ends the search whatever it finds."""
    further = partial(narrowed_within, rounds - 1)
    return when(rounds > 1, one_round(further, market, low, high, K, end), this_end(low, high, end))


@lemma
def a_choice_has_fewer_values(buyer: Buyer, at: Real) -> Proof:
    """It lists some of the buyer's."""
    yield Claim(
        given=[], shows=[between(0, length(best(buyer, at)), length(buyer))], induction=buyer
    )
    yield a_choice_has_fewer_values(buyer.rest, at)


@lemma
def rank_counts_some_values(market: Market, at: Real) -> Proof:
    """0 ≤ rank ≤ N."""
    yield Claim(
        given=[], shows=[between(0, rank(market, at), all_values(market))], induction=market
    )
    yield a_choice_has_fewer_values(market.buyer, at), rank_counts_some_values(market.rest, at)


@lemma
def a_round_drops_a_value(
    rounds: Int, market: Market, low: Real, high: Real, K: Int, end: Int
) -> Proof:
    """So there are no more rounds than values between the two ends."""
    search, tau = (market, low, high, K, end), crossing(market, low, high)
    yield Claim(
        given=[rounds >= rank(market, low) - rank(market, high)],
        shows=[narrowed_within(rounds, *search) == narrowed(*search)],
        induction=rounds,
    )
    yield unfold(narrowed(*search))
    yield [
        a_round_drops_a_value(rounds - 1, market, *ends, K, end)
        for ends in ((tau, high), (low, tau))
    ]


@lemma
def n_rounds_are_enough(market: Market, K: Int, end: Int) -> Proof:
    """Ending the search after N rounds changes neither end of its bracket."""
    search = market, 0, top(market), K, end
    yield Claim(given=[], shows=[narrowed_within(all_values(market), *search) == narrowed(*search)])
    yield a_round_drops_a_value(all_values(market), *search)
    yield rank_counts_some_values(market, 0), rank_counts_some_values(market, top(market))
