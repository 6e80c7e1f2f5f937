"""Mechanisms with known guarantees, and claims about them, as a researcher might write them."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

import numpy as np

import kspm
from proofs_tests.guard import built_in
from tests.algorithms.parts import falling, solve, tail
from tests.algorithms.quick import steps_once

CERTAIN = Fraction(1)


def lp_lotteries(buyers, units):
    """Each buyer's lottery from the LP, by falling revenue per sale. It keeps c(K) (Yan, 2011)."""
    prices, mixer = solve(buyers, units, steps_once())
    lotteries = {buyer: {prices[buyer]: CERTAIN} for buyer in sorted(prices)}
    if mixer:
        buyer, lower, weight = mixer
        lotteries[buyer] = {lower: weight} | dict.fromkeys(lotteries.get(buyer, ()), 1 - weight)

    def revenue_per_sale(offer):
        buyer, lottery = offer
        if len(lottery) == 1:
            return min(lottery)
        sales = {price: chance * tail(buyers[buyer], price) for price, chance in lottery.items()}
        return sum(price * chance for price, chance in sales.items()) / sum(sales.values())

    return falling(lotteries.items(), key=revenue_per_sale)


def one_draw_of_the_lotteries(buyers, units):
    """Right on average, and wrong to return."""
    generator, offers = np.random.default_rng(), []
    for buyer, lottery in lp_lotteries(buyers, units):
        left = generator.random()
        for price, chance in lottery.items():
            if 0 <= left < chance:
                offers.append((buyer, price))
            left -= chance
    return offers


def half_chances(buyers, units):
    """They sell K/2 at most, so by Markov's inequality each buyer finds a unit half of the time.
    That holds in any order, so this takes the worst."""
    return [
        (buyer, {price: chance / 2 for price, chance in lottery.items()})
        for buyer, lottery in lp_lotteries(buyers, units)[::-1]
    ]


def best_price_by_stock(buyers, units):
    """In the theorem's order, and then the buyers who got no offer, by dynamic programming."""
    asked = [buyer for buyer, _ in built_in.design(buyers, units)]
    order = asked + sorted(set(range(len(buyers))) - set(asked))
    ahead, offers = np.zeros(min(units, len(buyers)) + 1), []  # by the units left
    for buyer in reversed(order):
        prices = sorted(buyers[buyer], reverse=True)
        chances = np.cumsum([float(buyers[buyer][price]) for price in prices])
        gains = (np.array(prices, float) - np.diff(ahead)[:, None]) * chances
        best, most = gains.argmax(axis=1), gains.max(axis=1)
        by_stock = [prices[at] if gain > 0 else {} for at, gain in zip(best, most, strict=True)]
        offers.append((buyer, by_stock))
        ahead[1:] += np.maximum(most, 0)
    return offers[::-1]


def best_single_price(buyers, units):
    """The same for everyone, so only the number who accept matters."""
    kinds = defaultdict(list)
    for buyer in buyers:
        kinds[tuple(x.as_integer_ratio() for pair in buyer.items() for x in pair)].append(buyer)
    prices = sorted({value for copies in kinds.values() for value in copies[0]}, reverse=True)
    sold = np.zeros((len(prices), min(units, len(buyers)) + 1))  # the chance of each number
    sold[:, 0] = 1
    for copies in kinds.values():
        chances = np.cumsum([float(copies[0].get(price, 0)) for price in prices])[:, None]
        for _ in copies:
            moved = sold[:, :-1] * chances
            sold[:, :-1] -= moved
            sold[:, 1:] += moved
    revenues = np.array(prices, float) * (sold @ np.arange(sold.shape[1]))
    return [(i, prices[revenues.argmax()]) for i in range(len(buyers))] if buyers else []


# Claims


def are_alike(buyers):
    return all(buyer == buyers[0] for buyer in buyers)


def is_regular(buyer):
    """Its virtual values never fall."""
    values = sorted(value for value in buyer if buyer[value])
    above, virtual = 1, []
    for value, higher in pairwise([*values, values[-1]]):
        above -= buyer[value]
        virtual.append(value - (higher - value) * above / buyer[value])
    return virtual == sorted(virtual)


def half_if_alike(buyers, units):
    return kspm.guarantee(units) / 2 if are_alike(buyers) else None


def all_if_alike(buyers, units):
    return kspm.guarantee(units) if are_alike(buyers) else None


def two_thirds_if_alike_and_regular(buyers, units):
    """False even for one unit, but only among six buyers or more."""
    is_meant = units == 1 and buyers and are_alike(buyers) and is_regular(buyers[0])
    return Fraction(2, 3) if is_meant else None


def nothing(buyers, units):
    return None


# In plain Python, as a student would write them


def best_prices_in_the_order_given(buyers, units):
    """By dynamic programming from the last buyer, with a price for each stock."""
    worth, offers = [0.0] * (min(units, len(buyers)) + 1), []
    for i in reversed(range(len(buyers))):
        menu, accepts = [({}, 0.0, 0.0)], 0.0
        for value in sorted(buyers[i], reverse=True):
            accepts += float(buyers[i][value])
            menu.append((value, float(value), accepts))
        by_stock = []
        for left in range(len(worth) - 1, 0, -1):
            cost = worth[left] - worth[left - 1]
            price, paid, chance = max(menu, key=lambda entry: (entry[1] - cost) * entry[2])
            worth[left] += (paid - cost) * chance
            by_stock.append(price)
        offers.append((i, by_stock[::-1]))
    return offers[::-1]


def best_price_for_one_unit(buyers, units):
    """The same price for everyone."""
    masses = [{float(value): float(p) for value, p in buyer.items()} for buyer in buyers]

    def revenue(price):
        price, nobody = float(price), 1.0
        for own in masses:
            nobody *= 1 - sum(p for value, p in own.items() if value >= price)
        return price * (1 - nobody)

    price = max({value for buyer in buyers for value in buyer}, key=revenue, default=0)
    return [(i, price) for i in range(len(buyers))]


def magician(buyers, units):
    """Alaei's: in the order given, it opens each of the LP's lotteries with the same chance γ."""
    gamma, lotteries = magicians_share(buyers, units), dict(lp_lotteries(buyers, units))
    sold, offers = [1.0] + [0.0] * min(units, len(buyers)), []
    for buyer in sorted(lotteries):
        sale = float(sum(p * tail(buyers[buyer], price) for price, p in lotteries[buyer].items()))
        left, opens = gamma, []  # the fewer are sold, the sooner it opens
        for chance in sold[:-1]:
            opens.append(min(1.0, left / chance) if chance > 0 and left > 0 else 0.0)
            left -= opens[-1] * chance
        by_sales = [{v: float(p) * own for v, p in lotteries[buyer].items()} for own in opens]
        offers.append((buyer, [{}] * (units - len(opens)) + by_sales[::-1]))
        for count in reversed(range(len(opens))):
            moved = sold[count] * opens[count] * sale
            sold[count], sold[count + 1] = sold[count] - moved, sold[count + 1] + moved
    return offers


def magicians_share(buyers, units):
    return 1 - 1 / (units + 3) ** 0.5


def best_stopping_rule(buyers, units):
    """For one unit: sell to a buyer who is worth at least what the later ones bring on average."""
    later, offers = 0.0, []
    for i, buyer in reversed(list(enumerate(buyers))):
        offers.append((i, min((value for value in buyer if value >= later), default={})))
        later = sum(float(chance) * max(float(value), later) for value, chance in buyer.items())
    return offers[::-1]
