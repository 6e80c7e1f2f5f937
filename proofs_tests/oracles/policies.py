"""What offers to some buyers earn. A price may be drawn at random, and may depend on the stock."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_tests.examples.model import Buyer
from proofs_tests.oracles.revenue import NumberType, Response, as_fraction, in_turn, total_gain

Lottery = Mapping[Fraction, Fraction]  # prices and their chances; the rest is no offer
# A price, or a lottery for each stock from one unit up, the last of which serves for any more.
Rule = Fraction | list[Lottery]
Policy = Sequence[tuple[int, Rule]]
CHOSEN, RANDOM, WORST = ORDERS = "chosen", "random", "worst"


class DependsOnStock(ValueError):
    """In an order that is not the seller's, such prices would take a sum over all orders."""


def spm_revenue(
    buyers: Sequence[Buyer],
    K: int,
    policy: Policy,
    number: NumberType = Fraction,
    order: str = CHOSEN,
    welfare: bool = False,
) -> Any:
    """Returns the mean of the payments, or with `welfare`, of the values of those who buy."""
    own: NumberType = float if number is float else mpq
    offers = _responses(buyers, K, policy, own, welfare)
    depends_on_stock = any(len(by_sales) > 1 and len(set(by_sales)) > 1 for by_sales in offers)
    if depends_on_stock and order != CHOSEN:
        raise DependsOnStock(f"in the {order} order, a price may not depend on the stock")
    responses = [by_sales[0] for by_sales in offers]
    if order == WORST:  # swapping two neighbours shows that the least gain per sale goes first
        responses.sort(key=lambda response: response.gain / (response.sale or 1))
    if depends_on_stock:
        found = in_turn(offers, K)
    elif order == RANDOM:
        found = _in_random_order(responses, K, own)
    else:
        cells = np.fromiter(chain.from_iterable(responses), float if own is float else object)
        found = total_gain(cells[0::3], cells[1::3], cells[2::3], K)
    return float(found) if number is float else as_fraction(found)


def _responses(
    buyers: Sequence[Buyer], K: int, policy: Policy, number: NumberType, welfare: bool
) -> list[list[Response]]:
    """Returns, for each offer, its response after 0, 1, … sales; or a single one that serves for
    all. A crowd shares its buyer and its price, and so is worked out once."""
    menus: dict[int, list[tuple[Any, ...]]] = {}
    known: dict[tuple[int, Any], Response] = {}

    def response(buyer: Buyer, entry: Any) -> Response:
        is_a_price = type(entry) is Fraction or not isinstance(entry, Mapping)
        key = id(buyer), entry.as_integer_ratio() if is_a_price else id(entry)
        if key not in known:
            if id(buyer) not in menus:
                menus[id(buyer)] = [(v, number(v), number(p)) for v, p in buyer.items()]
            draws: Any = {entry: 1} if is_a_price else entry
            known[key] = _response(menus[id(buyer)], draws, number, welfare)
        return known[key]

    offers = []
    for i, rule in policy:
        entries: list[Any] = rule if isinstance(rule, list) else [rule]
        if len(entries) > 1:
            stocks = range(K, K - min(K, len(policy)), -1)
            entries = [entries[min(left, len(entries)) - 1] for left in stocks]
        offers.append([response(buyers[i], entry) for entry in entries])
    return offers


def _response(
    menu: list[tuple[Any, ...]], lottery: Lottery, number: NumberType, welfare: bool
) -> Response:
    """Returns a buyer's response to a lottery. The menu has each value, and then that value and its
    chance as `number`s. Floats can tie where the exact numbers do not."""
    gain = sale = number(0)
    no_sale = number(1 - sum(lottery.values()))
    for price, chance in lottery.items():
        paid, drawn = number(price), number(chance)
        for value, worth, mass in menu:
            if worth > paid or (worth == paid and value >= price):
                gain += drawn * mass * (worth if welfare else paid)
                sale += drawn * mass
            else:
                no_sale += drawn * mass
    return Response(gain, sale, no_sale)


def _in_random_order(offers: list[Response], K: int, number: NumberType) -> Any:
    """Returns the mean gain of offers made in a random order.

    When j buyers would accept, each of them gets a unit with the chance min(1, K/j).
    """
    willing = np.array([number(1), *[number(0)] * len(offers)])  # the chance of each j
    gains = 0 * willing  # the mean gain from all who would accept, on the event that j would
    for count, (gain, sale, no_sale) in enumerate(offers, 1):
        more_gains, more = gains[:count] * sale + willing[:count] * gain, willing[:count] * sale
        gains[:count] *= no_sale
        willing[:count] *= no_sale
        gains[1 : count + 1] += more_gains
        willing[1 : count + 1] += more
    return sum(gain if j <= K else gain * K / j for j, gain in enumerate(gains))
