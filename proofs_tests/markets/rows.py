"""A row pairs generators with transforms and sizes. The guard and the regression checks each keep
a table of rows.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, cycle, islice
from random import Random
from typing import TypeVar

from proofs_tests.markets import corpus, families
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.sizes import UNLIMITED, Size
from proofs_tests.markets.transforms import IDLE_VALUES, PLACING, SCALING

Item = TypeVar("Item")
Names = Sequence[str]


@dataclass(frozen=True, eq=False)
class Row:
    name: str
    axis: str  # the field of Size that its sweep runs along
    # In groups, the most telling first. A function gives those that need the corpus to be loaded.
    generators: Sequence[Names] | Callable[[], Sequence[Names]]
    # A recipe takes one entry of each list: a transform, several with spaces between, or "" for
    # none.
    transforms: Sequence[Names]
    shapes: Callable[[int], list[Size]]  # the other axes, at a size on this one
    search: Mapping[int, int]  # how many recipes at each size, or EACH
    is_small: bool = False  # here even running out of time or memory is a failure
    is_dense: bool = False  # its sizes follow one another, from 1 on
    is_costly: bool = False  # in exact arithmetic, the work grows much faster than the size

    @property
    def groups(self) -> Sequence[Names]:
        return self.generators() if callable(self.generators) else self.generators

    @property
    def counts(self) -> dict[int, int]:
        """How many recipes there are at each size."""
        return {size: count or sum(map(len, self.groups)) for size, count in self.search.items()}

    def recipes(
        self, size: int, count: int, random: Random, limits: Size = UNLIMITED
    ) -> Iterator[Recipe]:
        """Yields so many recipes of this size. No entry of a list comes twice before all came
        once, and the groups of generators come in their order."""
        shuffled = (random.sample(group, len(group)) for group in cycle(self.groups))
        names = chain.from_iterable(shuffled)
        shapes = _in_rounds(random, self.shapes(size))
        choices = [_in_rounds(random, entries) for entries in self.transforms]
        for name in islice(names, count):
            transforms = tuple(" ".join(map(next, choices)).split())
            yield Recipe(name, transforms, next(shapes).within(limits), random.randrange(10**6))


def _in_rounds(random: Random, items: Sequence[Item]) -> Iterator[Item]:
    """Yields the items without end, shuffled anew after each round."""
    while True:
        yield from random.sample(items, len(items))


def sometimes(names: Names, one_in: int) -> list[str]:
    """Returns these transforms for one recipe in so many, and none for the rest."""
    return [*names, *[""] * (len(names) * (one_in - 1))]


def pairs(firsts: Names, seconds: Names) -> list[str]:
    """Returns each of the first transforms, followed by each of the second."""
    return [f"{first} {second}" for first in firsts for second in seconds]


def shape(n: int = 1, K: int = 1, m: int = 3, exponent: int = 15) -> Size:
    """Returns a size that every generator can meet."""
    return Size(max(n, 1), max(K, 1), max(m, 2), exponent)


CORPUS, SEEDS = corpus.whole_corpus, corpus.small_ones
EACH = 0  # as a count: each generator once
FAMILIES = [[family.__name__ for family in families.FAMILIES]]
PLACES, SCALES = ["", *PLACING], sometimes(SCALING, 2)
METAMORPHIC = [
    sometimes(IDLE_VALUES, 3),
    ["", "", "rescaled", "rescaled", "rescaled", "in_thirds"],
    sometimes(["values_shuffled"], 2),
    sometimes(["behind_bystanders"], 50),
    ["", "buyers_reversed", "buyers_shuffled", "buyers_shuffled"],
]
SMALL_SHAPES = [
    *[(1, 1), (2, 1), (2, 1), (3, 1), (3, 2)],
    *[(5, 1), (8, 1), (6, 2), (8, 3), (9, 5)],
    *[(24, 1), (20, 2), (30, 3), (30, 5), (32, 8)],
    *[(300, 1), (150, 2), (120, 6), (100, 12), (100, 24), (130, 40)],
]


def small_shapes(size: int) -> list[Size]:
    """Returns the small sizes with up to this many buyers, and over a quarter of that."""
    return [shape(n, K, 2 + n % 11) for n, K in SMALL_SHAPES if size / 4 < n <= size]
