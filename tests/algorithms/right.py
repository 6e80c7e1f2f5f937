"""Algorithms that differ from kspm's and keep the bound, so the guard must pass them."""

import numpy as np

from tests.algorithms.parts import better, candidates, highest_first, prices_at, repaired


def greedy(buyers, units):
    return repaired(buyers, units)


def float_prices(buyers, units):
    return [(np.int64(i), float(price)) for i, price in repaired(buyers, units)]


def all_in_floats(buyers, units):
    rough = [{float(value): float(p) for value, p in buyer.items()} for buyer in buyers]
    return repaired(rough, units)


def empties_its_arguments(buyers, units):
    offers = repaired(buyers, units)
    for buyer in buyers:
        buyer.clear()
    buyers.clear()
    return offers


def yields_offers_to_everyone(buyers, units):
    offers = repaired(buyers, units)
    yield from offers
    yield from ([i, 0] for i in sorted(set(range(len(buyers))) - dict(offers).keys()))


def also_tries_monopoly_prices(buyers, units):
    print("considering", len(buyers), "buyers")
    return better(buyers, units, [*candidates(buyers, units), prices_at(buyers, 0)], highest_first)


RIGHT = {
    algorithm.__name__: algorithm
    for algorithm in (
        greedy,
        float_prices,
        all_in_floats,
        empties_its_arguments,
        yields_offers_to_everyone,
        also_tries_monopoly_prices,
    )
}
