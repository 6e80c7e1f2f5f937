"""The table, by which `design` compares its two mechanisms, gives the statement's revenue."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.revenue_table import (
    Counts,
    after_an_offer,
    chance_below,
    counts_of,
    last_accepts,
    revenue_by_table,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma, unfold, when
from proofs_tests.statement import Market, Offers, revenue, unit_left


@lemma
def an_offer_splits_the_chance(counts: Counts, q: Real, one_fewer: Real, K: Int) -> Proof:
    """Fewer than K are accepted if it is refused after fewer than K, or taken after one less."""
    refused = (1 - q) * chance_below(counts, K)
    taken = q * chance_below(counts, K - 1) + when(K >= 1, q * one_fewer, 0)
    yield Claim(
        given=[],
        shows=[chance_below(after_an_offer(counts, q, one_fewer), K) == refused + taken],
        induction=counts,
    )
    yield an_offer_splits_the_chance(counts.rest, q, counts.chance, K - 1)
    yield unfold(chance_below(counts.rest, K - 1 - 1))


@lemma
def the_table_has_unit_left(offers: Offers, market: Market, K: Int) -> Proof:
    """Its first K rows sum to the chance that one of K units is left."""
    yield Claim(
        given=[],
        shows=[chance_below(counts_of(offers, market), K) == unit_left(offers, market, K)],
        induction=offers,
    )
    q = last_accepts(offers, market)
    yield an_offer_splits_the_chance(counts_of(offers.rest, market), q, 0, K)
    yield [multiply(the_table_has_unit_left(offers.rest, market, k), q) for k in (K, K - 1)]


@lemma
def the_table_gives_the_revenue(offers: Offers, market: Market, K: Int) -> Proof:
    """`revenue_by_table` is `revenue`."""
    yield Claim(
        given=[],
        shows=[revenue_by_table(offers, market, K) == revenue(offers, market, K)],
        induction=offers,
    )
    yield the_table_gives_the_revenue(offers.rest, market, K)
    yield the_table_has_unit_left(offers.rest, market, K)
