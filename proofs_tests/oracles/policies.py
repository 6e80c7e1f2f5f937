"""What offers earn when a price may be drawn at random, and may depend on the stock."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from proofs_tests.examples.model import Buyer, profiles
from proofs_tests.oracles.crowds import NumberType, spm_revenue

Lottery = Mapping[Fraction, Fraction]  # prices and their chances; the rest is no offer
# A price, or a lottery for each stock from one unit up, the last of which serves for any more.
Rule = Fraction | Sequence[Lottery]
Policy = Sequence[tuple[int, Rule]]
CHOSEN, RANDOM, WORST = ORDERS = "chosen", "random", "worst"
MOST_SALES_IN_A_LIST = 8  # past this, NumPy's arrays are quicker than Python's lists


class DependsOnStock(ValueError):
    """In an order that is not the seller's, such prices would take a sum over all orders."""


class Response(NamedTuple):
    """Of one offer that finds a unit."""

    gain: Any  # the mean payment, or the mean value of the sale
    sale: Any
    no_sale: Any


def policy_revenue(
    buyers: Sequence[Buyer],
    K: int,
    policy: Policy,
    number: NumberType = Fraction,
    order: str = CHOSEN,
    welfare: bool = False,
) -> Any:
    """Returns the mean of the payments, or with `welfare`, of the values of those who buy."""
    fixed = [(i, rule) for i, rule in policy if isinstance(rule, Fraction)]
    if len(fixed) == len(policy) and order == CHOSEN and not welfare:
        return spm_revenue(buyers, K, fixed, number)
    offers = _responses(buyers, K, policy, number, welfare)
    if order != CHOSEN and any(len(set(by_sales)) > 1 for by_sales in offers):
        raise DependsOnStock(f"in the {order} order, a price may not depend on the stock")
    if order == RANDOM:
        return number(_in_random_order([by_sales[0] for by_sales in offers], K, number))
    if order == WORST:  # swapping two neighbours shows that the least gain per sale goes first
        offers.sort(key=lambda by_sales: by_sales[0].gain / (by_sales[0].sale or 1))
    return number(_in_turn(offers, min(K, len(offers)), number))


def _responses(
    buyers: Sequence[Buyer], K: int, policy: Policy, number: NumberType, welfare: bool
) -> list[list[Response]]:
    """Returns, for each offer, its outcome after 0, 1, … sales; or a single one that serves for
    all."""
    menus: dict[int, list[tuple[Any, ...]]] = {}
    known: dict[tuple[int, int], Response] = {}

    def outcome(buyer: Buyer, entry: Fraction | Lottery) -> Response:
        if (key := (id(buyer), id(entry))) not in known:
            if id(buyer) not in menus:
                menus[id(buyer)] = [(v, number(v), number(p)) for v, p in buyer.items()]
            draws = [(entry, Fraction(1))] if isinstance(entry, Fraction) else entry.items()
            gain = sale = number(0)
            no_sale = number(1 - sum(chance for _, chance in draws))
            for price, chance in draws:
                paid, drawn = number(price), number(chance)
                for value, worth, mass in menus[id(buyer)]:
                    if worth > paid or (worth == paid and value >= price):
                        gain += drawn * mass * (worth if welfare else paid)
                        sale += drawn * mass
                    else:
                        no_sale += drawn * mass
            known[key] = Response(gain, sale, no_sale)
        return known[key]

    offers = []
    for i, rule in policy:
        entries: Sequence[Fraction | Lottery] = [rule] if isinstance(rule, Fraction) else rule
        stocks = range(K, K - min(K, len(policy)), -1) if len(entries) > 1 else [1]
        offers.append([outcome(buyers[i], entries[min(left, len(entries)) - 1]) for left in stocks])
    return offers


def _in_turn(offers: list[list[Response]], most_sales: int, number: NumberType) -> Any:
    """Returns the mean gain of offers made in turn, by a recursion from the last to the first."""
    ahead: Any = [number(0)] * (most_sales + 1)
    if most_sales <= MOST_SALES_IN_A_LIST:
        for by_sales in reversed(offers):
            for sold in range(most_sales):
                gain, sale, no_sale = by_sales[sold % len(by_sales)]
                ahead[sold] = gain + sale * ahead[sold + 1] + no_sale * ahead[sold]
        return ahead[0]
    ahead = np.array(ahead)
    for by_sales in reversed(offers):
        gain, sale, no_sale = np.array(by_sales, ahead.dtype).T
        ahead[:-1] = gain + sale * ahead[1:] + no_sale * ahead[:-1]
    return ahead[0]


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


def policy_revenue_by_enumeration(buyers: Sequence[Buyer], K: int, policy: Policy) -> Fraction:
    """Returns the revenue, by running the offers on every draw of the lotteries and the values."""
    rules = [[{rule: Fraction(1)}] if isinstance(rule, Fraction) else rule for _, rule in policy]
    lotteries = {
        (place, entry): [*lottery.items(), (None, 1 - sum(lottery.values()))]
        for place, rule in enumerate(rules)
        for entry, lottery in enumerate(rule)
    }
    revenue = Fraction(0)
    for draws in product(*([one for one in own if one[1]] for own in lotteries.values())):
        prices = {where: price for where, (price, _) in zip(lotteries, draws, strict=True)}
        for values, chance in profiles(buyers):
            stock, paid = K, Fraction(0)
            for place, (i, _) in enumerate(policy):
                price = prices[place, min(stock, len(rules[place])) - 1] if stock else None
                if price is not None and values[i] >= price:
                    stock, paid = stock - 1, paid + price
            revenue += prod(p for _, p in draws) * chance * paid
    return revenue
