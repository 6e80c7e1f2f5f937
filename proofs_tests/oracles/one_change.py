"""The most that any one buyer's offer could gain by changing, in floats."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from proofs_tests.examples.model import Buyer, Offers, distinct_objects, q


def best_change(buyers: Sequence[Buyer], K: int, offers: Offers) -> tuple[float, int]:
    """The gain, and whose it is. An offer keeps its place, and a new one comes after all others."""
    known: dict[tuple[int, int], tuple[float, float, float]] = {}
    for i, price in offers:
        if (key := (id(buyers[i]), id(price))) not in known:
            chance = q(buyers[i], Fraction(price))
            known[key] = float(price), float(chance), float(1 - chance)
    stages = [known[id(buyers[i]), id(price)] for i, price in offers]
    K = min(K, len(offers) + 1)
    on_hand = np.zeros((len(stages) + 1, K + 1))  # by place, the chance of each number of units
    on_hand[0, K] = 1
    for place, (_, yes, no) in enumerate(stages):
        on_hand[place + 1] = no * on_hand[place]
        on_hand[place + 1, :-1] += yes * on_hand[place, 1:]
    # For each buyer: the chance that a unit is there, what a sale costs later, and its offer.
    facts = np.zeros((len(buyers), 4))
    facts[:, 0] = on_hand[-1, 1:].sum()
    worth = np.zeros(K + 1)  # of the k-th unit to the later offers
    for place in reversed(range(len(stages))):
        (asked, yes, no), there = stages[place], on_hand[place, 1:]
        facts[offers[place][0]] = there.sum(), there @ worth[1:], asked, yes
        worth[0] = asked
        worth[1:] = yes * worth[:-1] + no * worth[1:]
    gains, kinds = np.zeros(len(buyers)), np.fromiter(map(id, buyers), np.int64)
    for kind in distinct_objects(buyers):
        own = np.flatnonzero(kinds == id(kind))
        reach, cost, price, yes = facts[own].T
        values = sorted(kind, reverse=True)
        tails = np.cumsum([float(kind[value]) for value in values])
        others = tails * (np.outer(reach, list(map(float, values))) - cost[:, None])
        gains[own] = others.max(axis=1, initial=0) - yes * (reach * price - cost)
    return float(gains.max(initial=0)), int(gains.argmax()) if len(gains) else 0
