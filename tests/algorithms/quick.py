"""The same algorithm as in `parts`, quick enough for 100,000 buyers."""

import numpy as np

from tests.algorithms import parts


def revenue(buyers, units, offers):
    ahead = np.zeros(min(units, len(offers)) + 1)
    for i, price in reversed(offers):
        chance = sum(float(p) for value, p in buyers[i].items() if value is price or value >= price)
        ahead[1:] += chance * (float(price) + ahead[:-1] - ahead[1:])
    return ahead[-1]


def better(buyers, units, choices):
    return max(map(parts.highest_first, choices), key=lambda spm: revenue(buyers, units, spm))


def candidates(buyers, units):
    known = {}

    def steps_once(buyer):
        key = tuple(number.as_integer_ratio() for pair in buyer.items() for number in pair)
        if key not in known:
            tails = parts.tails(buyer)
            known[key] = parts.steps(buyer, lambda _, price: tails[price])
        return known[key]

    return parts.candidates(buyers, units, steps_once)


def repaired(buyers, units):
    return better(buyers, units, candidates(buyers, units))
