"""A case is all that makes one market, so it can be varied, named and built again."""

import re
from random import Random
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.generators import generators
from proofs_tests.guard.sizes import SMALL, Size, span_of
from proofs_tests.guard.transforms import TRANSFORMS
from proofs_tests.guard.transforms.disguises import SCALING
from proofs_tests.guard.transforms.magnitudes import MAGNITUDES

__all__ = ["Case"]

DESCRIPTION = re.compile(r"(.+); buyers=(\d+) units=(\d+) values=(\d+) exponent=(\d+) seed=(\d+)")


class Case(NamedTuple):
    generator: str
    transforms: tuple[str, ...]
    size: Size
    seed: int

    def __str__(self) -> str:
        numbers = (f"{name}={n}" for name, n in [*self.size._asdict().items(), ("seed", self.seed)])
        return f"{' > '.join([self.generator, *self.transforms])}; {' '.join(numbers)}"

    @classmethod
    def described_as(cls, description: str) -> "Case":
        """The case that prints as this text."""
        if not (match := DESCRIPTION.fullmatch(description.strip())):
            raise ValueError(f"{description!r} does not describe a case")
        generator, *transforms = match[1].split(" > ")
        *size, seed = map(int, match.groups()[1:])
        return cls(generator, tuple(transforms), Size(*size), seed)

    def market(self) -> Instance:
        """The same on every call."""
        return self.transformed(self.generated())

    def generated(self) -> Instance:
        """Before the transforms. One that comes out too large is made again, smaller."""
        generate, (n, K, m, _) = generators()[self.generator], self.size
        market = generate(Random(self.seed), n, K, m)
        excess = len(market.buyers) - n
        if excess > 0 and n > SMALL.buyers // 3:  # a sweep must not overshoot a user's limit
            return generate(Random(self.seed), max(n // 2, n - excess), K, m)
        return market

    def transformed(self, market: Instance) -> Instance:
        """Each transform has a seed of its own, so leaving one out does not change the others."""
        for name in self.transforms:
            market = TRANSFORMS[name](Random(f"{self.seed} {name}"), market, self.size)
        return market

    def fitted(self, exponent: int) -> tuple["Case", Instance]:
        """Transforms can add up to numbers past this exponent, or too close for floats. Then the
        scaling goes, and if need be the magnitudes."""
        case, market = self, self.market()
        for group in SCALING, MAGNITUDES:
            span = span_of(market)
            if span.suits_floats and span.size(market.K).exponent <= exponent:
                break
            case = case._replace(transforms=tuple(t for t in case.transforms if t not in group))
            market = case.market()
        return case, market
