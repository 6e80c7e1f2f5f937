"""A market of any size as flat arrays, in floats or Fractions, and what each buyer accepts."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from proofs_tests.examples.model import Buyer, distinct_objects

Array = NDArray[Any]  # of floats, or of Fractions as objects


class Sequential(NamedTuple):
    """Offers in the order in which they are made."""

    buyers: Array
    prices: Array

    def part(self, places: Any) -> "Sequential":
        """Returns the offers that a slice, a mask or a list of places picks."""
        return Sequential(self.buyers[places], self.prices[places])

    def highest_first(self) -> "Sequential":
        """Returns the same offers by falling price. Equal prices keep their order."""
        return self.part(np.argsort(-self.prices, kind="stable"))


class OfferChances(NamedTuple):
    """For each offer: its price, and the chances of a yes and of a no."""

    prices: Array
    yes: Array
    no: Array

    def in_floats(self) -> "OfferChances":
        return OfferChances(*map(as_floats, self))


@dataclass(frozen=True)
class Table:
    """Buyer i owns the next sizes[i] rows. They may repeat a value, or have no chance."""

    sizes: Array
    values: Array
    masses: Array

    @classmethod
    def of(cls, buyers: Sequence[Buyer]) -> "Table":
        """Returns the buyers' table in Fractions. Those who share one dict are converted once."""
        kinds = distinct_objects(buyers)
        values = np.array([Fraction(v) for kind in kinds for v in kind], object)
        masses = np.array([Fraction(p) for kind in kinds for p in kind.values()], object)
        places = {id(kind): place for place, kind in enumerate(kinds)}
        table = cls(np.array(list(map(len, kinds)), int), values, masses)
        return table.of_buyers(np.array([places[id(buyer)] for buyer in buyers], int))

    def __len__(self) -> int:
        return len(self.sizes)

    @property
    def is_exact(self) -> bool:
        return bool(self.values.dtype == object)

    @cached_property
    def starts(self) -> Array:
        """Each buyer's first row."""
        return np.asarray(np.cumsum(self.sizes) - self.sizes)

    @cached_property
    def owners(self) -> Array:
        """Each row's buyer."""
        return np.repeat(np.arange(len(self)), self.sizes)

    @cached_property
    def in_floats(self) -> "Table":
        return Table(self.sizes, as_floats(self.values), as_floats(self.masses))

    def of_buyers(self, buyers: Array) -> "Table":
        """Returns the market of these buyers, in this order, each as often as it is named."""
        sizes = self.sizes[buyers]
        shifts = np.repeat(self.starts[buyers] - (np.cumsum(sizes) - sizes), sizes)
        rows = shifts + np.arange(sizes.sum())
        return Table(sizes, self.values[rows], self.masses[rows])

    def rescaled(self) -> "Table":
        """Returns the table with each buyer's masses rescaled to sum to 1."""
        return Table(self.sizes, self.values, self.masses / self.total(self.masses)[self.owners])

    def total(self, column: Array) -> Array:
        """Returns the sum of each buyer's rows."""
        return np.add.reduceat(column, self.starts)

    def highest(self, column: Array) -> Array:
        """Returns the largest of each buyer's rows."""
        return np.maximum.reduceat(column, self.starts)

    def buyer(self, i: int) -> dict[Any, Any]:
        """Returns {value: chance}, with repeated values merged and impossible ones left out."""
        own, merged = slice(self.starts[i], self.starts[i] + self.sizes[i]), dict[Any, Any]()
        for value, mass in zip(self.values[own].tolist(), self.masses[own].tolist(), strict=True):
            if mass:
                merged[value] = merged[value] + mass if value in merged else mass
        return merged

    def exact_buyers(self) -> list[Buyer]:
        """Returns the buyers in Fractions, with each float as the decimal that it prints as. Alike
        buyers share one dict."""
        exact: Any = Fraction if self.is_exact else lambda number: Fraction(repr(number))
        written = [tuple(self.buyer(i).items()) for i in range(len(self))]
        kinds = {kind: {exact(v): exact(p) for v, p in kind} for kind in set(written)}
        return [kinds[kind] for kind in written]

    def answers_to(self, offers: Sequential) -> OfferChances:
        """Returns the chances of a yes and a no.

        Each is its own sum, to keep a rare one's digits.
        """
        asked = self.of_buyers(offers.buyers)
        buys, nothing = asked.values >= offers.prices[asked.owners], self.masses.dtype.type(0)
        return OfferChances(
            offers.prices,
            asked.total(np.where(buys, asked.masses, nothing)),
            asked.total(np.where(buys, nothing, asked.masses)),
        )

    @cached_property
    def demand(self) -> tuple[Array, Array]:
        """Each buyer's values in falling order, and the chance of a sale summed down to each."""
        prices, tails = np.empty_like(self.values), np.empty_like(self.masses)
        by_size = np.argsort(self.sizes, kind="stable")
        rising = np.concatenate([[0], self.sizes[by_size], [0]])
        cuts = np.flatnonzero(rising[1:] != rising[:-1])
        for first, stop in pairwise(cuts):  # menus of one length form a matrix
            buyers = by_size[first:stop]
            rows = self.starts[buyers, None] + np.arange(self.sizes[buyers[0]])
            falling = rows[:, :1] + self.values.take(rows).argsort()[:, ::-1]
            prices[rows] = self.values.take(falling)
            tails[rows] = self.masses.take(falling).cumsum(axis=1)
        return prices, tails


def as_floats(numbers: Array) -> Array:
    """Returns the numbers as floats. A crowd repeats a few objects, so each is converted once."""
    if numbers.dtype != object:
        return numbers
    ids = np.fromiter(map(id, numbers), np.int64, len(numbers))
    _, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
    return numbers[firsts].astype(float)[places]
