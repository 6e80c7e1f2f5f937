"""Markets, offers and auctions of the checks, as terms that the statement speaks of."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from proofs_tests.examples import model
from proofs_tests.statement import Auction, Buyer, Lottery, Market, Offers, Point, Rule


def listed(sort: Any, members: Iterable[Sequence[Any]]) -> Any:
    """Returns the list with these fields, the last in front."""
    term = sort.EMPTY
    for fields in members:
        term = term.plus(*fields)
    return term


def buyer_term(buyer: model.Buyer) -> Any:
    return listed(Buyer, [(value, buyer[value]) for value in reversed(model.support(buyer))])


def market_term(buyers: Sequence[model.Buyer]) -> Any:
    return listed(Market, [[buyer_term(buyer)] for buyer in buyers])


def offers_term(offers: model.Offers) -> Any:
    return listed(Offers, offers)


def auction_term(rules: Sequence[Mapping[Fraction, Sequence[Fraction]]]) -> Any:
    """Returns an auction's term, from each buyer's chance to win and mean payment at each value."""
    outcomes = ([rule[value] for value in sorted(rule, reverse=True)] for rule in rules)
    return listed(Auction, [[listed(Rule, own)] for own in outcomes])


def point_term(lotteries: Sequence[Iterable[Sequence[Fraction]]]) -> Any:
    """Returns the term of a point of the LP, from each buyer's triples of price, x and y."""
    return listed(Point, [[listed(Lottery, lottery)] for lottery in lotteries])
