"""Denominators do not build up in the two places where `design` feeds a result back to itself.

Those are the search for τ, and the table of sales. That every number of a run stays short is not
proved: docs/lemmas.md argues it on paper.
"""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import best, earnings, earnings_at, sales_at
from proofs_tests.constructions.revenue_table import Counts, after_an_offer
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    floor,
    lemma,
    unfold,
    when,
)
from proofs_tests.statement import Buyer, Market, total


def is_over(x: Any, D: Any) -> Any:
    """x is a whole multiple of 1/D."""
    return floor(x * D) == x * D


@lemma
def a_numerator_will_do(x: Real, D: Real, numerator: Int) -> Proof:
    """If x·D is an integer, it is its own floor."""
    yield Claim(given=[x * D == numerator], shows=[is_over(x, D)])
    yield numerator >= floor(x * D), floor(x * D) >= numerator


@lemma
def a_sum_keeps_its_denominator(x: Real, a: Real, b: Real, D: Real) -> Proof:
    """x is 0, or the sum of two multiples of 1/D."""
    is_a_sum = all_of(x == a + b, is_over(a, D), is_over(b, D))
    yield Claim(given=[any_of(x == 0, is_a_sum)], shows=[is_over(x, D)])
    yield multiply(x, D), a_numerator_will_do(x, D, 0)
    yield multiply(x == a + b, D), a_numerator_will_do(x, D, floor(a * D) + floor(b * D))


@lemma
def a_product_multiplies_denominators(a: Real, b: Real, D: Real, E: Real) -> Proof:
    """Its numerator is the product of theirs."""
    yield Claim(given=[is_over(a, D), is_over(b, E)], shows=[is_over(a * b, D * E)])
    yield multiply(is_over(a, D), b * E), multiply(is_over(b, E), floor(a * D))
    yield a_numerator_will_do(a * b, D * E, floor(a * D) * floor(b * E))


@definition
def has_denominator(buyer: Buyer, D: Real) -> Bool:
    """Each value and each mass is a multiple of 1/D."""
    lowest = all_of(is_over(buyer.value, D), is_over(buyer.mass, D))
    return any_of(buyer.empty, all_of(lowest, has_denominator(buyer.rest, D)))


@definition
def all_have_denominator(market: Market, D: Real) -> Bool:
    """D is a common denominator of the input."""
    return any_of(
        market.empty, all_of(has_denominator(market.buyer, D), all_have_denominator(market.rest, D))
    )


@lemma
def a_choice_is_made_of_the_input(buyer: Buyer, tau: Real, D: Real) -> Proof:
    """τ only picks a price. Its chance is over D, and what it earns is over D²."""
    yield Claim(
        given=[has_denominator(buyer, D)],
        shows=[
            has_denominator(best(buyer, tau), D),
            is_over(total(buyer), D),
            is_over(earnings(buyer), D * D),
        ],
        induction=buyer,
    )
    yield a_choice_is_made_of_the_input(buyer.rest, tau, D)
    yield a_sum_keeps_its_denominator(total(buyer), buyer.mass, total(buyer.rest), D)
    yield (
        a_product_multiplies_denominators(buyer.value, total(buyer), D, D),
        unfold(earnings(buyer)),
    )
    yield a_numerator_will_do(0, D * D, 0)
    yield a_sum_keeps_its_denominator(earnings(buyer), buyer.value * total(buyer), 0, D * D)


@lemma
def each_round_starts_from_the_input(market: Market, tau: Real, D: Real) -> Proof:
    """The next τ is a quotient of differences of these sums, which are over D and D² at any τ."""
    yield Claim(
        given=[all_have_denominator(market, D)],
        shows=[is_over(sales_at(market, tau), D), is_over(earnings_at(market, tau), D * D)],
        induction=market,
    )
    choice = best(market.buyer, tau)
    yield each_round_starts_from_the_input(market.rest, tau, D)
    yield [a_choice_is_made_of_the_input(one, tau, D) for one in (market.buyer, choice)]
    for sums, own, over in (sales_at, total, D), (earnings_at, earnings, D * D):
        yield a_sum_keeps_its_denominator(
            sums(market, tau), own(choice), sums(market.rest, tau), over
        )


@definition
def rows_are_over(counts: Counts, E: Real) -> Bool:
    """Each row of the table is a multiple of 1/E."""
    return any_of(counts.empty, all_of(is_over(counts.chance, E), rows_are_over(counts.rest, E)))


@lemma
def an_offer_adds_one_factor(counts: Counts, q: Real, one_fewer: Real, D: Real, E: Real) -> Proof:
    """An offer whose chances are over D takes the table from the denominator E to D·E."""
    yield Claim(
        given=[rows_are_over(counts, E), is_over(one_fewer, E), is_over(q, D), is_over(1 - q, D)],
        shows=[rows_are_over(after_an_offer(counts, q, one_fewer), D * E)],
        induction=counts,
    )
    row = when(counts.empty, 0, counts.chance)
    stays, rises = (1 - q) * row, q * one_fewer
    yield an_offer_adds_one_factor(counts.rest, q, counts.chance, D, E)
    yield a_numerator_will_do(0, E, 0), a_sum_keeps_its_denominator(row, counts.chance, 0, E)
    yield (
        a_product_multiplies_denominators(1 - q, row, D, E),
        a_product_multiplies_denominators(q, one_fewer, D, E),
    )
    yield a_sum_keeps_its_denominator(stays + rises, stays, rises, D * E)
