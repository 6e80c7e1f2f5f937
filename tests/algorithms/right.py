"""Algorithms that differ from kspm's and keep the bound, so the guard must pass them."""

import subprocess
import sys
from functools import cache

import numpy as np

import kspm
from tests.algorithms import quick
from tests.algorithms.parts import prices_at, repaired


def greedy(buyers, units):
    return repaired(buyers, units)


def float_prices(buyers, units):
    return [(np.int64(i), float(price)) for i, price in quick.repaired(buyers, units)]


def all_in_floats(buyers, units):
    rough = [{float(value): float(p) for value, p in buyer.items()} for buyer in buyers]
    return repaired(rough, units)


def empties_its_arguments(buyers, units):
    offers = quick.repaired(buyers, units)
    for buyer in buyers:
        buyer.clear()
    buyers.clear()
    return offers


def yields_offers_to_everyone(buyers, units):
    offers = quick.repaired(buyers, units)
    yield from offers
    yield from ([i, 0] for i in sorted(set(range(len(buyers))) - dict(offers).keys()))


def also_tries_monopoly_prices(buyers, units):
    print("considering", len(buyers), "buyers")
    return quick.better(buyers, units, [*quick.candidates(buyers, units), prices_at(buyers, 0)])


def prints_in_every_way(buyers, units):
    sys.stdout.buffer.write(b"\xff bytes\n")
    print("τ", 10**5000, file=sys.stderr)
    if len(buyers) == 7:
        subprocess.run([sys.executable, "-c", "print(7)"], stdout=sys.stdout, check=True)
    return quick.repaired(buyers, units)


def kspm_exactly(buyers, units):
    return kspm.design(kspm.Market(buyers), units)


def kspm_in_floats(buyers, units):
    rough = [{float(value): float(p) for value, p in buyer.items()} for buyer in buyers]
    return kspm.design(kspm.Market(rough), units)


def improved_exactly(buyers, units):
    market = kspm.Market(buyers)
    return kspm.improve(market, units, kspm.design(market, units))


def improves_only_past_the_limit(buyers, units):
    """Just below its limit exact `improve` is slow, so a timeout could end the search first."""
    return (improved_exactly if len(buyers) > 20_000 else quick.repaired)(buyers, units)


def shortlists_safely(buyers, units):
    """K buyers of one value each put τ* at the least of those values, or above, at any size."""
    sure = sorted((min(buyer) for buyer in buyers if len(buyer) == 1), reverse=True)
    floor = sure[units - 1] if units <= len(sure) else 0
    kept = [i for i, buyer in enumerate(buyers) if max(buyer) >= floor]
    return [(kept[i], price) for i, price in quick.repaired([buyers[i] for i in kept], units)]


def needs_quadratic_memory(buyers, units):
    """Past 5,000 buyers it asks for more than any system would even promise."""
    np.empty((len(buyers), len(buyers), 10**8 if len(buyers) > 5_000 else 1))
    return quick.repaired(buyers, units)


def recurses_once_per_buyer(buyers, units):
    """With Python's limit lifted, a large market overflows the machine's own stack."""

    @cache
    def count(n):
        return n and 1 + count(n - 1)

    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(10**7)
    try:
        return quick.repaired(buyers[: count(len(buyers))], units)
    finally:
        sys.setrecursionlimit(limit)


RIGHT = {
    algorithm.__name__: algorithm
    for algorithm in (
        greedy,
        float_prices,
        all_in_floats,
        empties_its_arguments,
        yields_offers_to_everyone,
        also_tries_monopoly_prices,
        prints_in_every_way,
        kspm_exactly,
        kspm_in_floats,
        improved_exactly,
        improves_only_past_the_limit,
        shortlists_safely,
        needs_quadratic_memory,
        recurses_once_per_buyer,
    )
}
