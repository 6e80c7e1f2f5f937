"""What offers earn when a price may be drawn at random, and may depend on the stock."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any

import numpy as np

from proofs_tests.examples.model import Buyer, profiles, q
from proofs_tests.oracles.crowds import NumberType, spm_revenue

Lottery = Mapping[Fraction, Fraction]  # prices and their chances; the rest is no offer
# A price, or a lottery for each stock from one unit up, the last of which serves for any more.
Rule = Fraction | Sequence[Lottery]
Policy = Sequence[tuple[int, Rule]]


def policy_revenue(
    buyers: Sequence[Buyer], K: int, policy: Policy, number: NumberType = Fraction
) -> Any:
    """From the last offer to the first, what the rest earn after each number of sales."""
    fixed = [(i, rule) for i, rule in policy if isinstance(rule, Fraction)]
    if len(fixed) == len(policy):
        return spm_revenue(buyers, K, fixed, number)
    most_sales, cell = min(K, len(policy)), float if number is float else object
    ahead = np.full(most_sales + 1, number(0), cell)
    known: dict[tuple[int, int], tuple[Any, ...]] = {}

    def outcome(buyer: Buyer, entry: Fraction | Lottery) -> tuple[Any, ...]:
        """The expected payment, the chance of a sale, and the chance of none."""
        if (key := (id(buyer), id(entry))) not in known:
            draws = [(entry, Fraction(1))] if isinstance(entry, Fraction) else entry.items()
            sales = [(price, chance * q(buyer, price)) for price, chance in draws]
            sold = sum(chance for _, chance in sales)
            known[key] = tuple(map(number, [sum(v * p for v, p in sales), sold, 1 - sold]))
        return known[key]

    for i, rule in reversed(policy):
        entries: Sequence[Fraction | Lottery] = [rule] if isinstance(rule, Fraction) else rule
        stocks = range(K, K - most_sales, -1) if len(entries) > 1 else [1]
        rows = [outcome(buyers[i], entries[min(stock, len(entries)) - 1]) for stock in stocks]
        payment, sale, no_sale = np.array(rows, cell).T
        ahead[:-1] = payment + sale * ahead[1:] + no_sale * ahead[:-1]
    return number(ahead[0])


def policy_revenue_by_enumeration(buyers: Sequence[Buyer], K: int, policy: Policy) -> Fraction:
    """Draw every lottery in advance, then run the offers on every profile of values."""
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
