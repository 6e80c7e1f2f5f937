"""The promise that an algorithm must keep: c(K) of a benchmark."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.guard.trial import Trial
from proofs_tests.harness.tolerances import float_agrees
from proofs_tests.model import Buyer
from proofs_tests.oracles.crowds import NumberType, auction_revenue, lp_value, spm_revenue
from proofs_tests.oracles.poisson import c_above


class Benchmark(NamedTuple):
    name: str
    value: Callable[[Sequence[Buyer], int, NumberType], Any]


OPTIMAL_AUCTION = Benchmark("the optimal auction", auction_revenue)
LP = Benchmark("the LP", lp_value)


def share(trial: Trial, benchmark: Benchmark) -> Any:
    """What the offers earn of the benchmark. Floats serve unless the verdict is a close call."""
    rough = _share(trial, benchmark, float)
    is_close = float_agrees(rough, c_above(trial.market.K))
    return _share(trial, benchmark, Fraction) if is_close else rough


def _share(trial: Trial, benchmark: Benchmark, number: NumberType) -> Any:
    whole = benchmark.value(*trial.market, number)
    return spm_revenue(*trial.market, trial.offers, number) / whole if whole else number(1)
