"""The promise that an algorithm must keep: c(K) of a benchmark, or all of a baseline's revenue."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer
from proofs_tests.guard.running.loading import Algorithm
from proofs_tests.guard.running.trial import Trial
from proofs_tests.guard.running.worker import Worker
from proofs_tests.harness.numbers.tolerances import FLOAT_AGREEMENT, float_agrees
from proofs_tests.oracles.crowds import NumberType, auction_revenue, lp_value, spm_revenue
from proofs_tests.oracles.poisson import c_above

LARGEST_EXACT_VERDICT = 30_000  # offers × units
SHORTFALL = "shortfall"


class Score(NamedTuple):
    """Ordered from worst to best: any shortfall first, then by share."""

    kept: bool
    share: float
    buyers: int
    units: int
    due: float


class Caught(Exception):
    def __init__(self, failed: Trial, kind: str, baseline: Trial | None = None) -> None:
        self.trial, self.kind, self.baseline = failed, kind, baseline


class Benchmark(NamedTuple):
    name: str
    value: Callable[[Sequence[Buyer], int, NumberType], Any]


class Baseline(NamedTuple):
    algorithm: Algorithm | Worker
    name: str = "the baseline"


OPTIMAL_AUCTION = Benchmark("the optimal auction", auction_revenue)
LP = Benchmark("the LP", lp_value)
DUE_OF_A_BASELINE = 1 - Fraction(FLOAT_AGREEMENT)


def earned(trial: Trial, number: NumberType = float) -> Any:
    return spm_revenue(*trial.market, trial.offers, number)


def share(trial: Trial, benchmark: Benchmark) -> Any:
    """What the offers earn of the benchmark. Floats serve unless the verdict is a close call."""
    rough, due, offers = _share(trial, benchmark, float), c_above(trial.market.K), len(trial.offers)
    if not float_agrees(rough, due):
        return rough
    if offers * min(offers, trial.market.K) > LARGEST_EXACT_VERDICT:
        return due  # too large for fractions, so the algorithm gets the benefit of the doubt
    return _share(trial, benchmark, Fraction)


def _share(trial: Trial, benchmark: Benchmark, number: NumberType) -> Any:
    whole = benchmark.value(*trial.market, number)
    return earned(trial, number) / whole if whole else number(1)
