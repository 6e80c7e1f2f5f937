"""Checks the offers that a caller brings."""

import numbers
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs import narrow
from kspm.inputs.validation import as_objects, checked_numbers, described, holds_floats
from kspm.market import Market, in_floats, label, menu_of, precision_of, refined
from kspm.results import Rows


def checked_offers(market: Market, offers: Any) -> tuple[Market, Indices, Array]:
    """Returns the market and the offers' buyers and prices, all in one number type.

    Float prices put the market in floats too, so that the price 0.1 meets the value 1/10.
    """
    menu_of(market)
    given_buyers, prices = _columns(offers)
    if len(outside := given_buyers[(given_buyers < 0) | (given_buyers >= len(market))]):
        whole = f"this market of {len(market)} buyers, numbered from 0"
        raise ValueError(f"buyer {outside[0]} is not in {whole}")
    buyers = given_buyers.astype(np.intp)
    if (repeated := np.bincount(buyers) > 1).any():
        raise ValueError(f"{label(market, int(repeated.argmax()))}: offered a price twice")
    if market.exact and holds_floats(prices):
        market = in_floats(market)
    kinds = narrow.coarsest(prices), precision_of(market)
    prices = checked_numbers(
        narrow.widened(prices), market.exact, "price", lambda at: label(market, int(buyers[at]))
    )
    if kind := next((kind for kind in narrow.NARROW if kind in kinds), None):
        prices = narrow.snapped(menu_of(market), buyers, prices, kind)
    return refined(market, buyers, prices), buyers, prices


def _columns(offers: Any) -> tuple[Array, Array]:
    if isinstance(offers, Rows) and len(offers.columns) == 2:
        return offers.columns[0], offers.columns[1]
    if isinstance(offers, Mapping | set | frozenset | str) or not isinstance(offers, Iterable):
        raise TypeError(f"offers must be (buyer, price) pairs in order, not {described(offers)}")
    buyers, prices = [], []
    for position, offer in enumerate(offers):
        try:
            # Here and below, the test for the usual type spares the slow, abstract one.
            is_ordered = isinstance(offer, tuple) or not isinstance(offer, Mapping | Set)
            buyer, price = offer if is_ordered else []
        except (TypeError, ValueError):
            fault = f"offer {position} must be a (buyer, price) pair, not {described(offer)}"
            raise TypeError(fault) from None
        if isinstance(buyer, bool) or not isinstance(buyer, (int, numbers.Integral)):
            fault = f"the buyer must be an integer, not {described(buyer)}"
            raise TypeError(f"offer {position}: {fault}")
        buyers.append(buyer)
        prices.append(price)
    return as_objects(buyers), as_objects(prices)
