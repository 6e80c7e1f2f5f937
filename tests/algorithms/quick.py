"""The same algorithm as in `parts`, quick enough for 100,000 buyers."""

import numpy as np

from tests.algorithms.parts import candidates, highest_first, steps


def revenue(buyers, units, offers):
    ahead = np.zeros(min(units, len(offers)) + 1)
    for i, price in reversed(offers):
        chance = sum(float(p) for value, p in buyers[i].items() if value is price or value >= price)
        ahead[1:] += chance * (float(price) + ahead[:-1] - ahead[1:])
    return ahead[-1]


def better(buyers, units, choices):
    return max(map(highest_first, choices), key=lambda offers: revenue(buyers, units, offers))


def repaired(buyers, units):
    known = {}

    def steps_once(buyer):
        key = tuple(number.as_integer_ratio() for pair in buyer.items() for number in pair)
        if key not in known:
            sales, tails = 0, {}
            for value in sorted(buyer, reverse=True):
                sales = tails[value] = sales + buyer[value]
            known[key] = steps(buyer, lambda _, price: tails[price])
        return known[key]

    return better(buyers, units, candidates(buyers, units, steps_once))
