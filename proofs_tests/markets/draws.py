"""The random choices of one market, or of the calls on it."""

import math
from collections.abc import Sequence
from random import Random
from typing import TypeVar

import numpy as np

from proofs_tests.oracles.tables import Array

Item = TypeVar("Item")


class Draws(Random):
    """Python's generator, with NumPy's frozen one for arrays, so that a seed lasts."""

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.arrays = np.random.RandomState(np.random.PCG64(self.getrandbits(64)))

    def log_uniform(self, low: float, high: float) -> float:
        """Returns a random number. Each order of magnitude is as likely as any other."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def size(self, low: int, high: int) -> int:
        """Returns a log-uniform whole number from `low` to `high`."""
        return min(high, int(self.log_uniform(low, high + 1)))

    def among(self, *options: Item) -> Item:
        """Returns one of the arguments. Name one twice to make it likelier."""
        return self.choice(options)

    def subset(self, names: Sequence[str], density: float) -> tuple[str, ...]:
        """Returns each name with this chance."""
        return tuple(name for name in names if self.random() < density)

    def some(self, n: int, everyone: float = 0.5) -> Array:
        """Returns all of n buyers; or one, a few or all but a few: first, last or scattered."""
        if self.random() < everyone:
            return np.arange(n)
        count = self.among(1, self.size(1, n), n + 1 - self.size(1, n))
        places = self.among(np.arange(n), np.arange(n)[::-1], None, None)
        return (self.arrays.permutation(n) if places is None else places)[:count]
