"""Revenue in polynomial time. The statement's `unit_left` calls itself twice; a table does not.

The table has a row for each possible number of acceptances, so its length does not depend on K.
"""

from typing import Any

from proofs_tests.kernel import Int, List, Real, any_of, definition, when
from proofs_tests.statement import Market, Offers, accepts, buyer_named


class Counts(List):
    """The chances that exactly 0, 1, 2, … offers are accepted."""

    chance: Real


def last_accepts(offers: Any, market: Any) -> Any:
    """q, for the last of the offers."""
    return accepts(buyer_named(market, offers.name), offers.price)


@definition
def after_an_offer(counts: Counts, q: Real, one_fewer: Real) -> Counts:
    """A count is reached from itself by a refusal, or from the one before by an acceptance."""
    own = when(counts.empty, 0, counts.chance)
    higher = when(counts.empty, Counts.EMPTY, after_an_offer(counts.rest, q, counts.chance))
    return higher.plus((1 - q) * own + q * one_fewer)


@definition
def counts_of(offers: Offers, market: Market) -> Counts:
    """The distribution of the number of these offers that are accepted."""
    later = after_an_offer(counts_of(offers.rest, market), last_accepts(offers, market), 0)
    return when(offers.empty, Counts.EMPTY.plus(1), later)


@definition
def chance_below(counts: Counts, K: Int) -> Real:
    """The chance of a count below K."""
    return when(any_of(counts.empty, K < 1), 0, counts.chance + chance_below(counts.rest, K - 1))


@definition
def revenue_by_table(offers: Offers, market: Market, K: Int) -> Real:
    """`revenue`, with the chance that a unit is left read from the table."""
    left = chance_below(counts_of(offers.rest, market), K)
    last = offers.price * last_accepts(offers, market) * left
    return when(offers.empty, 0, revenue_by_table(offers.rest, market, K) + last)
