"""An auction before any averaging: the rule that each buyer faces, for each bid of the others."""

from proofs_tests.kernel import Bool, List, Real, all_of, any_of, definition, when
from proofs_tests.statement import Buyer, Market, Rule, is_truthful, pays, wins


class Situations(List):
    """What one buyer may face: each profile of the others' bids, with its chance and its rule."""

    chance: Real
    rule: Rule


class Mechanism(List):
    """The situations of each buyer, last buyer in front."""

    situations: Situations


@definition
def are_truthful(situations: Situations, buyer: Buyer, room: Real) -> Bool:
    """The chances sum to at most `room`. Each rule is truthful, and its losers pay nothing."""
    chance, rule = situations.chance, situations.rule
    is_fair = all_of(is_truthful(buyer, rule), any_of(rule.empty, rule.win != 0, rule.pay == 0))
    here = all_of(chance >= 0, is_fair, are_truthful(situations.rest, buyer, room - chance))
    return when(situations.empty, room >= 0, here)


@definition
def is_mechanism(market: Market, mechanism: Mechanism) -> Bool:
    """So it is for each buyer."""
    own = all_of(~mechanism.empty, are_truthful(mechanism.situations, market.buyer, 1))
    here = all_of(own, is_mechanism(market.rest, mechanism.rest))
    return when(market.empty, mechanism.empty, here)


@definition
def mean_wins(situations: Situations, buyer: Buyer) -> Real:
    """The buyer's chance to get a unit."""
    own = situations.chance * wins(buyer, situations.rule)
    return when(situations.empty, 0, own + mean_wins(situations.rest, buyer))


@definition
def mean_pays(situations: Situations, buyer: Buyer) -> Real:
    """What the buyer pays on average."""
    own = situations.chance * pays(buyer, situations.rule)
    return when(situations.empty, 0, own + mean_pays(situations.rest, buyer))


@definition
def mechanism_sales(market: Market, mechanism: Mechanism) -> Real:
    """The units sold on average."""
    own = mean_wins(mechanism.situations, market.buyer)
    earlier = mechanism_sales(market.rest, mechanism.rest)
    return when(any_of(market.empty, mechanism.empty), 0, own + earlier)


@definition
def mechanism_revenue(market: Market, mechanism: Mechanism) -> Real:
    """What is paid on average."""
    own = mean_pays(mechanism.situations, market.buyer)
    earlier = mechanism_revenue(market.rest, mechanism.rest)
    return when(any_of(market.empty, mechanism.empty), 0, own + earlier)
