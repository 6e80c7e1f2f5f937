"""Offers as a user might bring them: any prices, in any order, to any of the buyers."""

import math
from typing import Any

import numpy as np

from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Array, Sequential, Table, as_floats


def random_offers(draws: Draws, table: Table, stay_on_values: bool = False) -> Sequential:
    """Returns offers to some buyers, often with the dearest last, where it is rarely reached."""
    n, random = len(table), draws.arrays
    if not n:
        return Sequential(np.zeros(0, int), table.values)
    prices = _prices(draws, table, stay_on_values)
    rising = np.argsort(as_floats(prices), kind="stable")
    dearest_last = np.append(random.permutation(rising[:-1]), rising[-1])
    order = draws.among(np.arange(n), random.permutation(n), rising, rising[::-1], dearest_last)
    order = order[random.random(n) < draws.among(1, 1, 1, draws.random())]
    return Sequential(order, prices[order])


def _prices(draws: Draws, table: Table, stay_on_values: bool) -> Array:
    """Returns a price for each buyer: its top value, a random one, or the same for all; at times
    off them."""
    (falling, _), n = table.demand, len(table)
    depth = draws.among(0, 0.5, 0.999, draws.arrays.random(n), draws.arrays.random(n))
    prices: Array = falling[table.starts + (depth * table.sizes).astype(int)]
    if stay_on_values:
        return prices
    if draws.random() < 0.15:
        prices = prices[np.full(n, draws.randrange(n))]
    if draws.random() < 0.25:
        prices = prices * draws.arrays.randint(0, 5, n).astype(prices.dtype) / 3
    elif not table.is_exact and draws.random() < 0.15:
        prices = draws.among(np.nextafter(prices, 2 * prices), prices * (1 + 1e-10))
    return prices


def units_near_demand(draws: Draws, table: Table, offers: Sequential) -> int:
    """Returns a stock within some deviations of the mean sales, so that it may or may not run
    out."""
    yes = as_floats(table.answers_to(offers).yes)
    deviation = math.sqrt(abs(yes @ (1 - yes)))
    return max(1, math.ceil(yes.sum() + draws.uniform(-9, draws.among(0, 9)) * deviation))


def as_given(draws: Draws, offers: Sequential) -> Any:
    """Returns pairs in a list, a tuple or an iterator, of Python's numbers or NumPy's."""
    cells: Any = draws.among(list, *[np.ndarray.tolist] * 4)
    pairs = list(zip(cells(offers.buyers), cells(offers.prices), strict=True))
    return draws.among(pairs, pairs, tuple(pairs), iter(pairs))
