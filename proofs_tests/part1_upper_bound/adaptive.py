"""Each adaptive policy is a truthful auction: a bid only says which offer its buyer would take."""

from collections.abc import Callable
from itertools import permutations
from typing import Any

from proofs_tests.algebra import between, larger, multiply
from proofs_tests.constructions.policies import (
    Asked,
    Policy,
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
from proofs_tests.part2_structured_solution.choices import a_name_has_a_chance
from proofs_tests.statement import (
    Auction,
    Buyer,
    Market,
    Rule,
    accepts,
    all_truthful,
    auction_revenue,
    auction_sales,
    buyer_named,
    is_market,
    is_truthful,
    pays,
    population,
    wins,
)


@definition
def outcome_for(
    policy: Policy,
    history: Int,
    asked: Asked,
    market: Market,
    K: Int,
    who: Int,
    bid: Real,
    is_money: Bool,
) -> Real:
    """This buyer's mean payment, or else its chance to win, if it takes any price up to its bid."""
    turn = next_turn(policy, history, asked, market, K)
    takes = all_of(turn.counts, turn.name == who, bid >= turn.price)
    later = turn.mean(lambda *state: outcome_for(*state, who, bid, is_money))
    return when(policy.empty, 0, when(takes, when(is_money, turn.price, 1), 0) + later)


def win_and_pay(state: tuple[Any, ...], who: Any, bid: Any) -> list[Any]:
    return [outcome_for(*state, who, bid, is_money) for is_money in (any_of(), all_of())]


@definition
def rule_for(
    buyer: Buyer, who: Int, policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Rule:
    """Those two, at each of the buyer's values."""
    state = policy, history, asked, market, K
    longer = rule_for(buyer.rest, who, *state).plus(*win_and_pay(state, who, buyer.value))
    return when(buyer.empty, Rule.EMPTY, longer)


@definition
def auction_for(
    some: Market, policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Auction:
    """A rule for each of some first buyers."""
    state = policy, history, asked, market, K
    own = rule_for(some.buyer, population(some.rest), *state)
    return when(some.empty, Auction.EMPTY, auction_for(some.rest, *state).plus(own))


@lemma
def the_true_bid_is_best(
    policy: Policy,
    history: Int,
    asked: Asked,
    market: Market,
    K: Int,
    who: Int,
    value: Real,
    bid: Real,
) -> Proof:
    """A buyer wins at most once, and gains no less by bidding its value than by anything else."""

    def promises(state: tuple[Any, ...]) -> list[Any]:
        (win, pay), (other_win, other_pay) = (win_and_pay(state, who, own) for own in (value, bid))
        most, gained = when(was_asked(state[2], who), 0, 1), value * win - pay
        return [win >= 0, win <= most, gained >= 0, gained >= value * other_win - other_pay]

    state = policy, history, asked, market, K
    yield Claim(given=[is_market(market)], shows=promises(state), induction=policy)
    turn = next_turn(*state)
    yield unfold(turn.q), a_name_has_a_chance(market, turn.name, turn.price), between(0, turn.q, 1)
    for after, weight in turn.branches():
        yield the_true_bid_is_best(*after, who, value, bid)
        yield [multiply(promise, weight) for promise in promises(after)]


@lemma
def each_rule_is_truthful(
    buyer: Buyer, who: Int, policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Proof:
    """So that buyer's rule is truthful and voluntary."""
    state = policy, history, asked, market, K
    yield Claim(
        given=[is_market(market)],
        shows=[is_truthful(buyer, rule_for(buyer, who, *state))],
        induction=buyer,
    )
    yield unfold(rule_for(buyer.rest, who, *state)), each_rule_is_truthful(buyer.rest, who, *state)
    for value, bid in permutations([buyer.value, buyer.rest.value]):
        yield the_true_bid_is_best(*state, who, value, bid)


def turn_by_turn(state: tuple[Any, ...], amount: Callable[..., Any], now: Any) -> Any:
    """That an amount is what the next turn brings now, and the mean of what is left of it."""
    return amount(*state) == when(state[0].empty, 0, now + next_turn(*state).mean(amount))


@lemma
def a_rule_turn_by_turn(
    buyer: Buyer, who: Int, policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Proof:
    """Averaged over its values, the buyer takes its offer with the chance q."""
    state = policy, history, asked, market, K
    turn = next_turn(*state)
    buys = when(all_of(turn.counts, turn.name == who), accepts(buyer, turn.price), 0)
    yield Claim(
        given=[],
        shows=[
            turn_by_turn(state, lambda *at: wins(buyer, rule_for(buyer, who, *at)), buys),
            turn_by_turn(
                state, lambda *at: pays(buyer, rule_for(buyer, who, *at)), turn.price * buys
            ),
        ],
        induction=buyer,
    )
    yield (
        unfold(*win_and_pay(state, who, buyer.value)),
        a_rule_turn_by_turn(buyer.rest, who, *state),
    )


@lemma
def an_auction_turn_by_turn(
    some: Market, policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Proof:
    """Summed over the buyers, the one who is asked does."""
    state = policy, history, asked, market, K
    turn = next_turn(*state)
    buys = when(turn.counts, accepts(buyer_named(some, turn.name), turn.price), 0)
    yield Claim(
        given=[is_market(some), is_market(market)],
        shows=[
            all_truthful(some, auction_for(some, *state)),
            turn_by_turn(state, lambda *at: auction_sales(some, auction_for(some, *at)), buys),
            turn_by_turn(
                state, lambda *at: auction_revenue(some, auction_for(some, *at)), turn.price * buys
            ),
        ],
        induction=some,
    )
    last_buyer = some.buyer, population(some.rest), *state
    yield each_rule_is_truthful(*last_buyer), a_rule_turn_by_turn(*last_buyer)
    yield an_auction_turn_by_turn(some.rest, *state)
    yield a_name_has_a_chance(some.rest, turn.name, turn.price)


@lemma
def the_auction_follows_the_policy(
    policy: Policy, history: Int, asked: Asked, market: Market, K: Int
) -> Proof:
    """From any turn on, it sells no more than the units left, and earns what the policy does."""

    def sells(*at: Any) -> Any:
        return auction_sales(market, auction_for(market, *at)) <= larger(at[-1], 0)

    state = policy, history, asked, market, K
    auction = auction_for(market, *state)
    yield Claim(
        given=[is_market(market)],
        shows=[
            auction_revenue(market, auction) == earns_from(*state),
            all_of(all_truthful(market, auction), sells(*state)),
        ],
        induction=policy,
    )
    turn = next_turn(*state)
    yield an_auction_turn_by_turn(market, *state)
    yield unfold(turn.q), a_name_has_a_chance(market, turn.name, turn.price)
    for after, weight in turn.branches():
        yield (
            multiply(the_auction_follows_the_policy(*after), weight),
            multiply(sells(*after), weight),
        )


@lemma
def a_policy_is_an_auction(market: Market, K: Int, policy: Policy) -> Proof:
    """Some truthful, voluntary auction sells at most K units and earns what the policy does."""
    auction = auction_for(market, *start(policy, market, K))
    yield Claim(
        given=[is_market(market), K >= 0],
        shows=[
            all_of(all_truthful(market, auction), auction_sales(market, auction) <= K),
            auction_revenue(market, auction) == policy_revenue(policy, market, K),
        ],
    )
    yield the_auction_follows_the_policy(*start(policy, market, K))
