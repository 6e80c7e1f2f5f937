"""Every price worth offering to every buyer, in flat arrays.

Buyer i owns the entries starts[i] to starts[i+1] - 1: its values in rising order, then one entry
for "no offer", which sells with probability 0. A choice of prices is an array of entries.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices

ENTRIES_PER_BATCH = 1 << 15  # temporaries of this size stay in the processor's cache
BUYERS_PER_BATCH = 1 << 12  # about as many entries, at the usual ten values a buyer
MOST_PADDING = 3  # times a batch's own entries; past that, splitting the batch is quicker
SMALL_CHANCE_ODDS = 100


@dataclass(frozen=True)
class Menu:
    starts: Indices
    prices: Array
    masses: Array  # Pr[value = price]
    tails: Array  # Pr[value ≥ price], the proof's q


def lowest_prices(menu: Menu) -> Indices:
    return menu.starts[:-1]


def no_offers(menu: Menu) -> Indices:
    return menu.starts[1:] - 1


def owners(menu: Menu, entries: Indices) -> Indices:
    return np.searchsorted(menu.starts, entries, side="right") - 1


def entries_at(menu: Menu, buyers: Indices, prices: Array) -> Indices:
    """Returns, for each offer, the buyer's lowest entry that is not below the price."""
    low, high = lowest_prices(menu)[buyers], no_offers(menu)[buyers]
    while (low < high).any():
        middle = (low + high) // 2
        below = (menu.prices[middle] < prices) & (middle < high)
        low, high = np.where(below, middle + 1, low), np.where(below, high, middle)
    return low


def refusal_chances(menu: Menu, entries: Indices) -> Array:
    """Returns Pr[value < price].

    A small one is summed from below: in floats, 1 - q would lose it.
    """
    chances: Array = 1 - menu.tails.take(entries)
    small = np.flatnonzero(chances * SMALL_CHANCE_ODDS < 1)
    upto, offsets, sizes = spans(menu.starts[owners(menu, entries[small])], entries[small])
    masses = menu.masses[upto]
    masses[offsets + sizes - 1] = 0
    chances[small] = np.add.reduceat(masses, offsets)
    return chances


def spans(first: Indices, last: Indices) -> tuple[Indices, Indices, Indices]:
    """Returns the ranges first..last laid end to end, where each begins, and its length."""
    sizes = last - first + 1
    offsets = np.cumsum(sizes) - sizes
    return np.repeat(first - offsets, sizes) + np.arange(sizes.sum()), offsets, sizes


def entry_columns(first: Indices, last: Indices) -> Iterator[tuple[slice | Indices, Indices]]:
    """Yields batches of buyers, each with a matrix that has a buyer's first..last as a column.

    Short columns repeat their last entry. NumPy is quickest at comparing whole rows.
    """
    sizes = last - first + 1
    for start in range(0, len(sizes), BUYERS_PER_BATCH):
        batch = slice(start, start + BUYERS_PER_BATCH)
        own = sizes[batch]
        parts: list[Any] = [batch]
        if own.max() * len(own) > MOST_PADDING * own.sum():
            magnitudes = np.frexp(own)[1]
            parts = [start + np.flatnonzero(magnitudes == one) for one in np.unique(magnitudes)]
        for buyers in parts:
            entries = first[buyers] + np.arange(sizes[buyers].max())[:, None]
            yield buyers, np.minimum(entries, last[buyers], out=entries)


def every_nth_buyer(menu: Menu, n: int) -> Menu:
    """Returns the menu of buyers 0, n, 2n and so on."""
    entries, offsets, _ = spans(lowest_prices(menu)[::n], no_offers(menu)[::n])
    starts = np.append(offsets, len(entries))
    return Menu(starts, menu.prices[entries], menu.masses[entries], menu.tails[entries])


def tabulate(sizes: Indices, values: Array, masses: Array) -> Menu:
    """Returns the menu in which buyer i has the next sizes[i] values, with masses that sum to 1."""
    starts = np.concatenate([[0], np.cumsum(sizes + 1)])
    # The allocator keeps one large block for the next call; three it would return to the system.
    menu = Menu(starts, *np.zeros((3, starts[-1]), values.dtype))
    for buyers, rows in _rows_of_equal_size(sizes):
        rising = np.argsort(values.take(rows)) + rows[:, :1]
        block = masses.take(rising)
        tails = np.cumsum(block[:, ::-1], axis=1)[:, ::-1]  # from the top, to keep rare values
        entries = rows + buyers[:, None]
        menu.prices[entries] = values.take(rising)
        menu.masses[entries] = block / tails[:, :1]
        menu.tails[entries] = tails / tails[:, :1]
    return _without_idle_entries(menu)


def repeated(menu: Menu, copies: int) -> Menu:
    """Returns the menu with all its buyers `copies` times over."""
    starts = np.concatenate([[0], np.cumsum(np.tile(np.diff(menu.starts), copies))])
    return Menu(starts, *(np.tile(x, copies) for x in (menu.prices, menu.masses, menu.tails)))


def _without_idle_entries(menu: Menu) -> Menu:
    """Returns the menu with each buyer's repeated values merged, and those of probability 0 gone.

    It overwrites the masses of `menu`.
    """
    is_new = np.ones(len(menu.prices), bool)
    is_new[1:] = menu.prices[1:] != menu.prices[:-1]
    is_new[lowest_prices(menu)] = is_new[no_offers(menu)] = True
    if is_new.all() and np.count_nonzero(menu.masses) + len(no_offers(menu)) == len(is_new):
        return menu
    firsts = np.flatnonzero(is_new)
    menu.masses[firsts] = np.add.reduceat(menu.masses, firsts)
    is_kept = is_new & (menu.masses > 0)
    is_kept[no_offers(menu)] = True
    starts = np.append(0, np.cumsum(np.add.reduceat(is_kept, lowest_prices(menu), dtype=np.intp)))
    return Menu(starts, menu.prices[is_kept], menu.masses[is_kept], menu.tails[is_kept])


def _rows_of_equal_size(sizes: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Yields batches of buyers with equally many values, and the matrix of their positions."""
    offsets = np.cumsum(sizes) - sizes
    by_size = np.argsort(sizes, kind="stable")
    rising = np.concatenate([[-1], sizes[by_size], [-1]])
    for first, stop in pairwise(np.flatnonzero(rising[1:] != rising[:-1]).tolist()):
        group, size = by_size[first:stop], rising[stop]
        step = ENTRIES_PER_BATCH // size + 1
        for start in range(0, len(group), step):
            buyers = group[start : start + step]
            yield buyers, offsets[buyers, None] + np.arange(size)
