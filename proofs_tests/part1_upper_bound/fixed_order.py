"""Offers in a fixed order are a policy without exceptions."""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.policies import (
    Asked,
    Exceptions,
    Policy,
    chance_of_yes,
    earns_from,
    next_turn,
    policy_revenue,
    start,
    was_asked,
)
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    unfold,
    when,
)
from proofs_tests.statement import (
    Market,
    Offers,
    accepts,
    buyer_named,
    offers_to,
    revenue,
    unit_left,
)


@definition
def with_last_turn(policy: Policy, name: Int, price: Real) -> Policy:
    """With one more offer, made after all the others whatever was answered."""
    longer = with_last_turn(policy.rest, name, price).plus(
        policy.name, policy.price, policy.exceptions
    )
    return when(policy.empty, Policy.EMPTY.plus(name, price, Exceptions.EMPTY), longer)


@definition
def as_policy(offers: Offers) -> Policy:
    """A turn for each offer."""
    longer = with_last_turn(as_policy(offers.rest), offers.name, offers.price)
    return when(offers.empty, Policy.EMPTY, longer)


@definition
def nobody_twice(offers: Offers) -> Bool:
    """No buyer gets two of them."""
    is_new = offers_to(offers.rest, offers.name) == 0
    return any_of(offers.empty, all_of(is_new, nobody_twice(offers.rest)))


@definition
def never_asks(policy: Policy, name: Int) -> Bool:
    """It has no exceptions, and no turn for this buyer."""
    here = all_of(policy.exceptions.empty, policy.name != name, never_asks(policy.rest, name))
    return any_of(policy.empty, here)


@definition
def unit_outlasts(policy: Policy, history: Int, asked: Asked, market: Market, K: Int) -> Real:
    """The chance that a unit is left after its last turn."""
    later = next_turn(policy, history, asked, market, K).mean(unit_outlasts)
    return when(policy.empty, when(K >= 1, 1, 0), later)


@lemma
def a_last_turn_asks_one_more(policy: Policy, name: Int, price: Real, other: Int) -> Proof:
    """It asks no other buyer."""
    yield Claim(
        given=[never_asks(policy, other), other != name],
        shows=[never_asks(with_last_turn(policy, name, price), other)],
        induction=policy,
    )
    yield a_last_turn_asks_one_more(policy.rest, name, price, other)


@lemma
def no_offer_no_turn(offers: Offers, name: Int) -> Proof:
    """A buyer without an offer is never asked."""
    count = offers_to(offers, name)
    yield Claim(
        given=[],
        shows=[count >= 0, any_of(count > 0, never_asks(as_policy(offers), name))],
        induction=offers,
    )
    yield no_offer_no_turn(offers.rest, name)
    yield a_last_turn_asks_one_more(as_policy(offers.rest), offers.name, offers.price, name)


@lemma
def a_last_turn_is_a_last_offer(
    policy: Policy, history: Int, asked: Asked, market: Market, K: Int, name: Int, price: Real
) -> Proof:
    """It changes the revenue, and the chance of a unit left, as a last offer does."""
    q = accepts(buyer_named(market, name), price)

    def changes(*state: Any) -> list[Any]:
        longer = with_last_turn(state[0], name, price), *state[1:]
        left, one_more_left = unit_outlasts(*state), unit_outlasts(*state[:-1], state[-1] - 1)
        return [
            earns_from(*longer) == earns_from(*state) + price * q * left,
            unit_outlasts(*longer) == q * one_more_left + (1 - q) * left,
        ]

    state = policy, history, asked, market, K
    yield Claim(
        given=[never_asks(policy, name), ~was_asked(asked, name)],
        shows=changes(*state),
        induction=policy,
    )
    turn = next_turn(*state)
    yield unfold(turn.name, chance_of_yes(market, asked, name, price))
    for after, weight in turn.branches():
        yield a_last_turn_is_a_last_offer(*after, name, price)
        yield [multiply(change, weight) for change in changes(*after)]


@lemma
def fixed_offers_are_a_policy(offers: Offers, market: Market, K: Int) -> Proof:
    """If they ask nobody twice, some adaptive policy earns exactly what they do."""
    yield Claim(
        given=[nobody_twice(offers)],
        shows=[
            policy_revenue(as_policy(offers), market, K) == revenue(offers, market, K),
            unit_outlasts(*start(as_policy(offers), market, K)) == unit_left(offers, market, K),
        ],
        induction=offers,
    )
    earlier = start(as_policy(offers.rest), market, K)
    yield [fixed_offers_are_a_policy(offers.rest, market, k) for k in (K - 1, K)]
    yield no_offer_no_turn(offers.rest, offers.name)
    yield a_last_turn_is_a_last_offer(*earlier, offers.name, offers.price)
