"""Draws ordinary markets from the families."""

from collections.abc import Iterator
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets.disguises import disguised
from proofs_tests.guard.markets.families import FAMILIES

# (buyers, units). Effort here is counted in markets, never in seconds, so that runs repeat.
SMALL_SIZES = [(1, 1), (2, 1), (2, 1), (3, 1), (5, 1), (8, 1), (3, 2), (6, 2), (8, 3), (9, 5)]
MIDDLE_SIZES = [(24, 1), (20, 2), (30, 3), (30, 5), (40, 8)]
LARGE_SIZES = [(300, 1), (150, 2), (120, 6), (100, 12), (100, 24), (130, 40)]


def drawn(random: Random, sizes: list[tuple[int, int]], each: int) -> Iterator[Instance]:
    """`each` markets of every family, in turn through the sizes."""
    first = random.randrange(len(sizes))
    for turn in range(each):
        for place, family in enumerate(FAMILIES):
            n, K = sizes[(first + turn + place) % len(sizes)]
            yield disguised(random, family(random, n, K))
