"""What a property of an algorithm takes beside the market, and what it can return."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.guard import built_in
from proofs_tests.guard.claims import THEOREM, Benchmark, ShareClaim
from proofs_tests.guard.under_test.trial import (
    ALGORITHM,
    BASELINE,
    SLOW_FAULTS,
    InProcess,
    Trial,
    UnderTest,
)
from proofs_tests.markets.sizes import SMALL
from proofs_tests.oracles.revenue import NumberType

SHORTFALL = "shortfall"
TIMES_ASKED_AGAIN = 60  # a draw of chance 1/10 then shows 998 times in 1,000
BUYERS_ASKED_AGAIN = 20_000  # in all


class Score(NamedTuple):
    """Ordered from worst to best."""

    kept: bool
    rank: float  # the share; or where what is due is the user's to say, the margin
    share: float
    due: float
    buyers: int
    units: int


class Passed(NamedTuple):
    trial: Trial
    margin: float = 1.0  # what was earned, in units of what is due
    score: Score | None = None
    is_vacuous: bool = False  # nothing was due, so this shows nothing of the claim
    against_ours: str = ""  # on a stored market: "more", "same" or "less"


class Skipped(NamedTuple):
    """The property says nothing of this market."""

    baseline: Trial | None = None  # if that is because the baseline gave no answer


@dataclass(eq=False)
class Failure(Exception):
    """A property returns it. The tester raises it, to end the search."""

    trial: Trial
    score: Score | None = None
    due: Fraction | None = None  # the share, if the fault is a shortfall
    baseline: Trial | None = None
    can_wait: bool = False  # the search goes on, in case a graver one comes
    varies: str = ""  # who answers the same market in more than one way
    property: Any = None  # with the setting, this is checked again while shrinking
    setting: Any = None
    origin: Any = None  # the recipe that first showed it, if a recipe did

    def kind(self) -> str:
        """Returns the kind of fault. Shrinking keeps this, so that it does not drift to another
        fault."""
        return self.trial.fault or SHORTFALL


Finding = Passed | Skipped | Failure
# From a market, a setting that names what is under test, and a limit in seconds or 0.
Property = Callable[[Any, Any, float], Finding]


@dataclass(frozen=True)
class Setting:
    algorithm: UnderTest
    claim: ShareClaim = THEOREM
    benchmark: Benchmark | None = None
    baseline: UnderTest | None = None
    number: NumberType = float  # in which a share is first computed

    @property
    def has_a_margin(self) -> bool:
        """Whether a pass has a margin, which a search can minimise."""
        return bool(self.benchmark or self.baseline)

    @property
    def follows_margin_only(self) -> bool:
        """Whether the built-in algorithm is no guide to which markets are hard."""
        return bool(self.benchmark) and not self.claim.is_the_theorems

    def share(self, trial: Trial) -> Any:
        """Returns the share of the benchmark that the trial earns, or None where that is 0."""
        assert self.benchmark
        whole = self.benchmark.value(*trial.market, self.number)
        return self.claim.earned(trial, self.number) / whole if whole else None

    def loss(self, trial: Trial) -> float:
        """Returns the part of the built-in algorithm's revenue that it misses, which guides a
        local search."""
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
        """Returns the role of a function that answers the failing market differently when asked
        again."""
        if self.baseline and failure.baseline and _varies(self.baseline, failure.baseline, seconds):
            return BASELINE
        is_its_own = not failure.kind().startswith("claim")
        return ALGORITHM if is_its_own and _varies(self.algorithm, failure.trial, seconds) else ""


def _varies(function: UnderTest, first: Trial, seconds: float) -> bool:
    """Returns whether the function answers differently when it is asked again."""
    times = min(TIMES_ASKED_AGAIN, 2 + BUYERS_ASKED_AGAIN // (len(first.market.buyers) + 1))
    if first.fault in SLOW_FAULTS:
        times = 1
    for _ in range(0 if first.ran_out else times):
        if (again := function.run(first.market, seconds)).ran_out:
            break
        fault = "" if first.answer.offers else first.fault  # else it is the oracle that refused
        if (again.fault, again.answer) != (fault, first.answer):
            return True
    return False
