"""Gives each transform its name, and gathers those of one kind for the schedule."""

from collections.abc import Callable
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.sizes import Size

Transform = Callable[[Random, Instance, Size], Instance]  # each heeds at most one axis of the size

TRANSFORMS: dict[str, Transform] = {}


class Group(list[str]):
    def add(self, transform: Transform, name: str = "") -> Transform:
        """Serves as a decorator too."""
        self.append(name or transform.__name__)
        TRANSFORMS[self[-1]] = transform
        return transform
