"""Truthful auctions, and the prices hidden in them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from proofs_tests.examples.model import Instance, Profile, profiles, support, with_bid


class Allocation(NamedTuple):
    win: Fraction  # the chance of getting a unit
    pay: Fraction  # the expected payment


Rule = Mapping[Fraction, Allocation]  # what each bid brings one buyer, the other bids being fixed


class Ticket(NamedTuple):
    """With this chance the price is offered, and values from `cutoff` up accept it."""

    chance: Fraction
    price: Fraction
    cutoff: Fraction


@dataclass(frozen=True)
class Ranking:
    """The K highest positive scores win. A buyer's scores rise with its bid.

    A winner pays between its highest losing and lowest winning bid; `markup` says where.
    """

    scores: Sequence[Mapping[Fraction, int]]
    markup: Fraction


@dataclass(frozen=True)
class RankedAuction:
    """Runs one of its rankings, each as likely."""

    market: Instance
    rankings: Sequence[Ranking]


def rule_for(auction: RankedAuction, i: int, bids: Profile) -> Rule:
    buyers, K = auction.market
    values = support(buyers[i])
    win, pay = dict.fromkeys(values, Fraction(0)), dict.fromkeys(values, Fraction(0))
    for ranking in auction.rankings:
        winning = [v for v in values if i in _winners(ranking, with_bid(bids, i, v), K)]
        floor = max(set(values) - set(winning), default=Fraction(0))
        for v in winning:
            win[v] += Fraction(1, len(auction.rankings))
            pay[v] += (floor + ranking.markup * (winning[0] - floor)) / len(auction.rankings)
    return {v: Allocation(win[v], pay[v]) for v in values}


def is_truthful(rule: Rule) -> bool:
    return all(
        value * truth.win - truth.pay >= value * lie.win - lie.pay
        for value, truth in rule.items()
        for lie in rule.values()
    )


def losers_pay_nothing(rule: Rule) -> bool:
    return all(pay == 0 for win, pay in rule.values() if win == 0)


def nobody_pays_above_bid(rule: Rule) -> bool:
    return all(pay <= value * win for value, (win, pay) in rule.items())


def tickets(rule: Rule) -> list[Ticket]:
    """Returns a price wherever a higher bid wins more often: the extra payment per extra win."""
    found, last = [], Allocation(Fraction(0), Fraction(0))
    for value, outcome in sorted(rule.items()):
        if chance := outcome.win - last.win:
            found.append(Ticket(chance, (outcome.pay - last.pay) / chance, value))
        last = outcome
    return found


def is_lottery_over_prices(rule: Rule) -> bool:
    """Returns whether its tickets form a lottery, taken when worth it, that gives back the rule."""
    lottery = tickets(rule)
    for value, (win, pay) in rule.items():
        taken = [t for t in lottery if value >= t.cutoff]
        refused = [t for t in lottery if value < t.cutoff]
        if any(t.price > value for t in taken) or any(t.price < value for t in refused):
            return False
        if (win, pay) != (sum(t.chance for t in taken), sum(t.chance * t.price for t in taken)):
            return False
    return all(t.chance > 0 for t in lottery) and sum(t.chance for t in lottery) <= 1


Variables = dict[tuple[int, Fraction], Fraction]


def offers_and_sales(auction: RankedAuction) -> tuple[Variables, Variables]:
    """Returns x(i,v), the chance that buyer i is offered v, and y(i,v), that it also buys."""
    x: Variables = defaultdict(Fraction)
    y: Variables = defaultdict(Fraction)
    for bids, chance in profiles(auction.market.buyers):
        for i, value in enumerate(bids):
            for ticket in tickets(rule_for(auction, i, bids)):
                x[i, ticket.price] += chance * ticket.chance
                y[i, ticket.price] += chance * ticket.chance * (value >= ticket.cutoff)
    return x, y


def payments(auction: RankedAuction) -> Fraction:
    revenue = Fraction(0)
    for bids, chance in profiles(auction.market.buyers):
        revenue += chance * sum(rule_for(auction, i, bids)[v].pay for i, v in enumerate(bids))
    return revenue


def _winners(ranking: Ranking, bids: Profile, K: int) -> list[int]:
    score = [scores[bid] for scores, bid in zip(ranking.scores, bids, strict=True)]
    return [i for i in sorted(range(len(bids)), key=lambda i: -score[i])[:K] if score[i] > 0]
