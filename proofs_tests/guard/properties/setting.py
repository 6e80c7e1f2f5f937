"""What a property of an algorithm needs beside the market, and what follows from that alone."""

from dataclasses import dataclass
from typing import Any

from proofs_tests.guard import built_in
from proofs_tests.guard.properties.claims import THEOREM, Benchmark, Claim
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.sizes import SMALL
from proofs_tests.guard.under_test.trial import (
    ALGORITHM,
    BASELINE,
    SLOW_FAULTS,
    InProcess,
    Trial,
    UnderTest,
)
from proofs_tests.oracles.crowds import NumberType

TIMES_ASKED_AGAIN = 60  # a draw of chance 1/10 then shows 998 times in 1,000
BUYERS_ASKED_AGAIN = 20_000  # in all


@dataclass(frozen=True)
class Setting:
    algorithm: UnderTest
    claim: Claim = THEOREM
    benchmark: Benchmark | None = None
    baseline: UnderTest | None = None
    number: NumberType = float  # in which a share is first computed

    @property
    def has_a_margin(self) -> bool:
        """Then a search can follow it."""
        return bool(self.benchmark or self.baseline)

    @property
    def follows_margin_only(self) -> bool:
        """Where the built-in algorithm is no guide to what is hard."""
        return bool(self.benchmark) and not self.claim.is_the_theorems

    def share(self, trial: Trial) -> Any:
        """Of the benchmark. None where that is 0."""
        assert self.benchmark
        whole = self.benchmark.value(*trial.market, self.number)
        return self.claim.earned(trial, self.number) / whole if whole else None

    def loss(self, trial: Trial) -> float:
        """The part of the built-in algorithm's revenue that it misses, which guides a climb."""
        if self.algorithm.is_built_in or not self.benchmark or self.follows_margin_only:
            return 0
        is_long = sum(map(len, trial.market.buyers)) > SMALL.values
        design = built_in.design_in_floats if is_long else built_in.design
        ours = InProcess(design).run(trial.market)
        if ours.answer.offers == trial.answer.offers:
            return 0
        revenue = THEOREM.earned(ours)
        return max(0, 1 - THEOREM.earned(trial) / revenue) if revenue else 0

    def who_varies(self, failure: Failure, seconds: float) -> str:
        """The role of a function that answers the failing market differently when asked again."""
        if self.baseline and failure.baseline and _varies(self.baseline, failure.baseline, seconds):
            return BASELINE
        is_its_own = not (failure.verdict or failure.kind().startswith("claim"))
        return ALGORITHM if is_its_own and _varies(self.algorithm, failure.trial, seconds) else ""


def _varies(function: UnderTest, first: Trial, seconds: float) -> bool:
    """Asks again, fewer times on a large market."""
    times = min(TIMES_ASKED_AGAIN, 2 + BUYERS_ASKED_AGAIN // (len(first.market.buyers) + 1))
    if first.fault in SLOW_FAULTS:
        times = 1
    for _ in range(0 if first.ran_out else times):
        if (again := function.run(first.market, seconds)).ran_out:
            break
        fault = "" if first.answer.offers else first.fault  # else it is the judge that refused
        if (again.fault, again.answer) != (fault, first.answer):
            return True
    return False
