"""With the other bids fixed, a truthful rule is a lottery over prices.

Wherever a higher value wins more often, there is a ticket: its chance is the extra chance to win,
and its price the extra payment per extra win.
"""

from typing import Any

from proofs_tests.algebra import between, multiply
from proofs_tests.kernel import (
    Bool,
    Claim,
    List,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.statement import Buyer, Rule, is_truthful, rises


class Tickets(List):
    """With this chance the price is offered, and the values from `cutoff` up accept it."""

    chance: Real
    price: Real
    cutoff: Real


@definition
def with_ticket(others: Tickets, extra_wins: Real, extra_pay: Real, value: Real) -> Tickets:
    """One more ticket, for the step up to this value."""
    return others.plus(extra_wins, when(extra_wins == 0, value, extra_pay / extra_wins), value)


@definition
def steps_up(buyer: Buyer, rule: Rule) -> Tickets:
    """The tickets for the values above the lowest."""
    above, is_top = rule.rest, any_of(buyer.empty, rule.empty, buyer.rest.empty, rule.rest.empty)
    step = above.win - rule.win, above.pay - rule.pay, buyer.rest.value
    return when(is_top, Tickets.EMPTY, with_ticket(steps_up(buyer.rest, above), *step))


@definition
def are_offered(lottery: Tickets, room: Real) -> Bool:
    """The chances are not negative, and sum to at most `room`."""
    here = all_of(lottery.chance >= 0, are_offered(lottery.rest, room - lottery.chance))
    return when(lottery.empty, room >= 0, here)


@definition
def chance_taken(lottery: Tickets, value: Real) -> Real:
    """The chance that this value buys."""
    own = when(value >= lottery.cutoff, lottery.chance, 0)
    return when(lottery.empty, 0, own + chance_taken(lottery.rest, value))


@definition
def price_taken(lottery: Tickets, value: Real) -> Real:
    """What this value pays on average."""
    own = when(value >= lottery.cutoff, lottery.chance * lottery.price, 0)
    return when(lottery.empty, 0, own + price_taken(lottery.rest, value))


@definition
def is_willing(lottery: Tickets, value: Real) -> Bool:
    """This value accepts no price above it, and refuses none below it."""
    here = when(value >= lottery.cutoff, lottery.price <= value, lottery.price >= value)
    return any_of(lottery.empty, all_of(here, is_willing(lottery.rest, value)))


@definition
def gets(buyer: Buyer, rule: Rule, value: Real, win: Real, pay: Real) -> Bool:
    """The rule gives one of the buyer's values this chance to win and this payment."""
    here = all_of(buyer.value == value, rule.win == win, rule.pay == pay)
    higher = gets(buyer.rest, rule.rest, value, win, pay)
    return all_of(~buyer.empty, ~rule.empty, any_of(here, higher))


def gives_back(lottery: Any, value: Any, win: Any, pay: Any) -> list[Any]:
    return [
        is_willing(lottery, value),
        chance_taken(lottery, value) == win,
        price_taken(lottery, value) == pay,
    ]


@lemma
def higher_values_win_more(buyer: Buyer, rule: Rule) -> Proof:
    """Of two neighbouring values the higher wins no less often, and pays for its extra wins at a
    rate between the two."""
    low, high = buyer.value, buyer.rest.value
    extra_wins, extra_pay = rule.rest.win - rule.win, rule.rest.pay - rule.pay
    yield Claim(
        given=[~buyer.empty, ~buyer.rest.empty, rises(buyer), is_truthful(buyer, rule)],
        shows=[
            all_of(~rule.empty, ~rule.rest.empty),
            extra_wins >= 0,
            between(low * extra_wins, extra_pay, high * extra_wins),
        ],
    )
    yield unfold(rises(buyer), is_truthful(buyer, rule), is_truthful(buyer.rest, rule.rest))
    yield multiply(low <= high, extra_wins)


@lemma
def ticket_price(wins: Real, pay: Real, low: Real, high: Real) -> Proof:
    """A ticket's price lies between the two values, and brings in the extra payment."""
    price = when(wins == 0, high, pay / wins)
    yield Claim(
        given=[wins >= 0, low <= high, between(low * wins, pay, high * wins)],
        shows=[between(low, price, high), wins * price == pay],
    )
    yield multiply(low <= price, wins), multiply(price <= high, wins)


def tickets_of(buyer: Any, rule: Any) -> Any:
    """The whole lottery: the steps up, and a ticket for what the lowest value gets."""
    return with_ticket(steps_up(buyer, rule), rule.win, rule.pay, buyer.value)


def step_up(buyer: Any, rule: Any) -> list[Any]:
    step = rule.rest.win - rule.win, rule.rest.pay - rule.pay, buyer.value, buyer.rest.value
    longer = with_ticket(steps_up(buyer.rest, rule.rest), *step[:2], buyer.rest.value)
    return [
        unfold(longer, steps_up(buyer, rule), is_truthful(buyer.rest, rule.rest)),
        higher_values_win_more(buyer, rule),
        ticket_price(*step),
    ]


@lemma
def low_values_refuse(buyer: Buyer, rule: Rule, value: Real) -> Proof:
    """The steps up fit in what the lowest value leaves, and no value up to that one takes any."""
    lottery = steps_up(buyer, rule)
    yield Claim(
        given=[~buyer.empty, ~rule.empty, rises(buyer), is_truthful(buyer, rule)],
        shows=[
            are_offered(lottery, 1 - rule.win),
            implies(value <= buyer.value, all_of(*gives_back(lottery, value, 0, 0))),
        ],
        induction=buyer,
    )
    yield step_up(buyer, rule), low_values_refuse(buyer.rest, rule.rest, value)


@lemma
def steps_add_up(buyer: Buyer, rule: Rule, value: Real, win: Real, pay: Real) -> Proof:
    """The steps that a value takes make up what it gets beyond the lowest value."""
    yield Claim(
        given=[rises(buyer), is_truthful(buyer, rule), gets(buyer, rule, value, win, pay)],
        shows=[
            value >= buyer.value,
            *gives_back(steps_up(buyer, rule), value, win - rule.win, pay - rule.pay),
        ],
        induction=buyer,
    )
    yield step_up(buyer, rule), unfold(gets(buyer.rest, rule.rest, value, win, pay))
    yield (
        low_values_refuse(buyer, rule, value),
        steps_add_up(buyer.rest, rule.rest, value, win, pay),
    )


@lemma
def a_rule_is_a_lottery(buyer: Buyer, rule: Rule, value: Real, win: Real, pay: Real) -> Proof:
    """If a rule is truthful and voluntary and a loser pays nothing, one lottery over prices gives
    every value, taking the prices that are worth it, the rule's chance to win and its payment."""
    lottery = tickets_of(buyer, rule)
    yield Claim(
        given=[
            rises(buyer),
            is_truthful(buyer, rule),
            gets(buyer, rule, value, win, pay),
            any_of(rule.empty, rule.win != 0, rule.pay == 0),
        ],
        shows=[are_offered(lottery, 1), *gives_back(lottery, value, win, pay)],
    )
    yield unfold(lottery, is_truthful(buyer, rule), gets(buyer, rule, value, win, pay))
    yield low_values_refuse(buyer, rule, value), steps_add_up(buyer, rule, value, win, pay)
    yield multiply(buyer.value - rule.pay / rule.win, rule.win)
