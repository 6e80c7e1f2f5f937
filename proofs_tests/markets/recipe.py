"""A recipe is all that makes one market, so it can be varied, printed and built again."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from random import Random
from typing import NamedTuple

import numpy as np

from proofs_tests.examples.model import Instance
from proofs_tests.markets import (
    corpus,
    enlarging,  # noqa: F401  (it registers its transforms)
    families,
    large_families,
    number_types,
    random_tables,
)
from proofs_tests.markets.draws import Draws
from proofs_tests.markets.magnitudes import MAGNITUDES
from proofs_tests.markets.sizes import SMALL, Size, span_of
from proofs_tests.markets.transforms import SCALING, TRANSFORMS
from proofs_tests.oracles.tables import Table

# From chance, about n buyers, K units and m values a buyer. Each heeds those that it can.
Generator = Callable[[Random, int, int, int], Instance]
RANDOM = "random"  # the generator of random_tables.py, whose transforms are its features
COUNTED, FLOAT32 = "counted", "float32"  # two more features, of a random table in floats


class Recipe(NamedTuple):
    generator: str
    transforms: tuple[str, ...]
    size: Size
    seed: int | str
    digits: int = 1  # of each chance of a random table; 0 puts any table in floats

    @classmethod
    def random(
        cls, seed: str, n: int, m: int, K: int, digits: int = 0, features: Sequence[str] = ()
    ) -> "Recipe":
        """Returns the recipe of a random table, of n buyers with m rows each."""
        return cls(RANDOM, tuple(features), Size(n, K, m, 0), seed, digits)

    def market(self) -> Instance:
        """Returns the market of a family or a stored one, in Fractions."""
        return self.transformed(self.generated())

    def table(self) -> tuple[Table, int]:
        """Returns the buyers as arrays, which reach far larger sizes, and the units."""
        draws, (n, K, m, _) = Draws(f"{self.seed} market"), self.size
        if self.generator != RANDOM:
            buyers, K = self.market()
            return _reordered(
                draws, Table.of(buyers) if self.digits else Table.of(buyers).in_floats
            ), K
        table = random_tables.random_market(draws, n, m, self.transforms)
        if self.digits:
            return number_types.in_fractions(draws, table, self.digits), K
        table = number_types.as_counts(table) if COUNTED in self.transforms else table
        table = number_types.for_float32(table) if FLOAT32 in self.transforms else table
        return number_types.in_floats(table), K

    def generated(self) -> Instance:
        """Returns the market before its transforms. One that is too large is made again."""
        generate, (n, K, m, _) = generators()[self.generator], self.size
        market = generate(Random(self.seed), n, K, m)
        excess = len(market.buyers) - n
        if excess > 0 and n > SMALL.buyers // 3:  # a sweep must not overshoot a user's limit
            return generate(Random(self.seed), max(n // 2, n - excess), K, m)
        return market

    def transformed(self, market: Instance) -> Instance:
        """Returns a market after the transforms. Leaving one out does not change the others."""
        for name in self.transforms:
            market = TRANSFORMS[name](Random(f"{self.seed} {name}"), market, self.size)
        return market

    def within(self, exponent: int) -> tuple["Recipe", Instance]:
        """Returns the recipe and its market, without the scaling, and then the magnitudes, if those
        give numbers past this exponent or too close for floats."""
        recipe, market = self, self.market()
        for group in SCALING, MAGNITUDES:
            span = span_of(market)
            if span.suits_floats and span.size(market.K).exponent <= exponent:
                break
            kept = tuple(name for name in recipe.transforms if name not in group)
            recipe = recipe._replace(transforms=kept)
            market = recipe.market()
        return recipe, market


@cache
def generators() -> dict[str, Generator]:
    """Returns each family and each stored market, by the name that a recipe gives."""
    functions: list[Generator] = [
        *families.FAMILIES,
        *families.TEXTBOOK,
        *large_families.FAMILIES,
        corpus.lopsided,
    ]
    fixed = {name: partial(_fixed, market) for name, market in corpus.by_name().items()}
    return {one.__name__: one for one in functions} | large_families.VARIANTS | fixed


def _fixed(market: Instance, random: Random, n: int, K: int, m: int) -> Instance:
    return market


def _reordered(draws: Draws, table: Table) -> Table:
    """Returns the table with each buyer's rows rising or falling, but for one buyer whose rows
    may run the other way."""
    signs = np.full(len(table), draws.among(1, 1, -1))
    if len(orderable := np.flatnonzero(table.sizes > 1)):
        signs[draws.among(orderable[-1], draws.choice(orderable))] *= draws.among(1, -1, -1)
    rows = np.lexsort([table.in_floats.values * signs[table.owners], table.owners])
    return Table(table.sizes, table.values[rows], table.masses[rows])
