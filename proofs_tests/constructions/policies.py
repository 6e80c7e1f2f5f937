"""Adaptive posted prices: whom to ask next, and for how much, may depend on the answers so far.

A history is the whole number whose binary digits are those answers, 1 for yes. A seller who tosses
coins earns an average of such policies, and so no more than the best of them.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from proofs_tests.kernel import Bool, Int, List, Real, all_of, any_of, definition, when
from proofs_tests.statement import Market, accepts, buyer_named


class Exceptions(List):
    """After this history, this offer is made."""

    history: Int
    name: Int
    price: Real


class Policy(List):
    """The turns, first in front. Each has a usual offer, and any number of exceptions."""

    name: Int
    price: Real
    exceptions: Exceptions


class Asked(List):
    """The buyers who have had their one offer."""

    name: Int


@definition
def name_after(table: Exceptions, history: Int, usual: Int) -> Int:
    """Who is asked after this history."""
    found = when(table.history == history, table.name, name_after(table.rest, history, usual))
    return when(table.empty, usual, found)


@definition
def price_after(table: Exceptions, history: Int, usual: Real) -> Real:
    """At what price."""
    found = when(table.history == history, table.price, price_after(table.rest, history, usual))
    return when(table.empty, usual, found)


@definition
def was_asked(asked: Asked, name: Int) -> Bool:
    """This buyer is among them."""
    return all_of(~asked.empty, any_of(asked.name == name, was_asked(asked.rest, name)))


@definition
def chance_of_yes(market: Market, asked: Asked, name: Int, price: Real) -> Real:
    """q, or 0 for a buyer's second offer, which is void."""
    return when(was_asked(asked, name), 0, accepts(buyer_named(market, name), price))


class Turn(NamedTuple):
    """A policy's next offer, and where it stands after each answer."""

    name: Any
    price: Any
    q: Any
    counts: Any  # the buyer is new, and a unit is left
    yes: tuple[Any, ...]
    no: tuple[Any, ...]

    def mean(self, outcome: Callable[..., Any]) -> Any:
        return self.q * outcome(*self.yes) + (1 - self.q) * outcome(*self.no)

    def branches(self) -> list[tuple[tuple[Any, ...], Any]]:
        return [(self.yes, self.q), (self.no, 1 - self.q)]


def next_turn(policy: Any, history: Any, asked: Any, market: Any, K: Any) -> Turn:
    name = name_after(policy.exceptions, history, policy.name)
    price = price_after(policy.exceptions, history, policy.price)
    return Turn(
        name,
        price,
        q=chance_of_yes(market, asked, name, price),
        counts=all_of(K >= 1, ~was_asked(asked, name)),
        yes=(policy.rest, 2 * history + 1, asked.plus(name), market, K - 1),
        no=(policy.rest, 2 * history, asked.plus(name), market, K),
    )


@definition
def earns_from(policy: Policy, history: Int, asked: Asked, market: Market, K: Int) -> Real:
    """What its remaining turns earn on average, with K units left."""
    turn = next_turn(policy, history, asked, market, K)
    now = when(K >= 1, turn.price * turn.q, 0)
    return when(policy.empty, 0, now + turn.mean(earns_from))


def start(policy: Any, market: Any, K: Any) -> tuple[Any, ...]:
    return policy, 0, Asked.EMPTY, market, K


def policy_revenue(policy: Any, market: Any, K: Any) -> Any:
    return earns_from(*start(policy, market, K))
