"""The same algorithm as in `parts`, quick enough for 100,000 buyers."""

import numpy as np

from tests.algorithms import parts

MOST_UNITS_IN_A_LIST = 8  # past this, NumPy's arrays are quicker


def revenue(buyers, units, offers):
    most = min(units, len(offers))
    is_short = most <= MOST_UNITS_IN_A_LIST
    ahead = [0.0] * (most + 1) if is_short else np.zeros(most + 1)
    for i, price in reversed(offers):
        chance = sum(float(p) for value, p in buyers[i].items() if value is price or value >= price)
        paid = float(price)
        if is_short:
            for left in range(most, 0, -1):
                ahead[left] += chance * (paid + ahead[left - 1] - ahead[left])
        else:
            ahead[1:] += chance * (paid + ahead[:-1] - ahead[1:])
    return ahead[-1]


def better(buyers, units, choices):
    if all(choice is choices[0] for choice in choices):
        return parts.highest_first(choices[0])
    return max(map(parts.highest_first, choices), key=lambda spm: revenue(buyers, units, spm))


def steps_once():
    """`parts.steps`, computed once for each kind of buyer."""
    known = {}

    def steps(buyer):
        key = tuple([number.as_integer_ratio() for pair in buyer.items() for number in pair])
        if key not in known:
            known[key] = parts.steps(buyer)
        return known[key]

    return steps


def candidates(buyers, units):
    return parts.candidates(buyers, units, steps_once())


def repaired(buyers, units):
    return better(buyers, units, candidates(buyers, units))
