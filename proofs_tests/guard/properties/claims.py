"""What is claimed of an algorithm: which share, on which markets, of which benchmark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.subjects.answers import Answer
from proofs_tests.guard.subjects.trial import Subject, Trial
from proofs_tests.oracles.crowds import NumberType, auction_revenue, lp_value
from proofs_tests.oracles.poisson import c_above


class Benchmark(NamedTuple):
    name: str
    value: Callable[[Sequence[Buyer], int, NumberType], Any]


LP = Benchmark("the LP", lp_value)
OPTIMAL_AUCTION = Benchmark("the optimal auction", auction_revenue)
BENCHMARKS = {"lp": LP, "auction": OPTIMAL_AUCTION}


@dataclass(frozen=True)
class Claim:
    text: str = "c(K)"  # as the user wrote it
    share: Fraction | Subject | None = None  # None for the theorem's

    @property
    def is_the_theorems(self) -> bool:
        return self.share is None

    @property
    def is_conditional(self) -> bool:
        return not isinstance(self.share, Fraction | None)

    @property
    def words(self) -> str:
        return f"the share that {self.text} names" if ":" in self.text else self.text

    def ask(self, market: Instance, seconds: float) -> Trial:
        if self.share is None:
            return Trial(market, Answer(share=c_above(market.K)))
        if isinstance(self.share, Fraction):
            return Trial(market, Answer(share=self.share))
        return self.share.run(market, seconds)


THEOREM = Claim()
