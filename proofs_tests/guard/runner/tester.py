"""Checks a property on one market at a time, within the limits, and keeps account."""

import builtins
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from proofs_tests.examples.model import Instance
from proofs_tests.guard.cases import Case
from proofs_tests.guard.properties.outcomes import Failure, Outcome, Passed, Property, Skipped
from proofs_tests.guard.properties.setting import Setting
from proofs_tests.guard.runner.coverage import Coverage, Gap
from proofs_tests.guard.scope import Scope
from proofs_tests.guard.sizes import UNLIMITED, Size, span_of
from proofs_tests.guard.under_test.trial import TIMED_OUT

SECONDS_OF_GRACE = 1  # for the call that is under way when a search's time runs out


class OutOfTime(Exception):
    """The search's time is up, which is no fault of the algorithm."""


@dataclass
class Tester:
    __test__ = False  # for pytest

    property: Property
    setting: Setting
    seconds: float = 0
    limits: Size = UNLIMITED
    is_large: bool = False  # among large markets, running out of something is no failure
    coverage: Coverage = field(default_factory=Coverage)
    deadline: float = math.inf  # of the search, by `time.monotonic`
    after_each: Callable[[], None] = lambda: None
    waiting: Failure | None = None  # the first of those that can wait

    @builtins.property
    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    @builtins.property
    def scope(self) -> Scope:
        """The class of markets that is tried."""
        return self.setting.claim.scope

    def test(
        self, market: Instance, seconds: float | None = None, case: Case | None = None
    ) -> Passed | None:
        """None if it was not tried. Raises Failure, or OutOfTime."""
        if self.time_left < 0:
            raise OutOfTime
        if (built := self.scope.built(market)) is None:
            return None
        span, coverage = span_of(built), self.coverage
        size = span.size(built.K)
        if size.beyond(self.limits) or (self.is_large and not span.suits_floats):
            return None
        if any(gap.covers(size) for gap in coverage.gaps):
            coverage.missed += 1
            return None
        outcome = self._in_time(built, self.seconds if seconds is None else seconds)
        if lack := self._lack(outcome):
            coverage.gaps.append(Gap(size, lack))
            coverage.missed += 1
            return self.take(outcome) if isinstance(outcome, Skipped) else None
        is_vacuous = isinstance(outcome, Passed) and outcome.is_vacuous
        if not (is_vacuous or isinstance(outcome, Skipped)):
            coverage.count(span, size)
        return self.take(outcome, case)

    def take(self, outcome: Outcome, case: Case | None = None) -> Passed | None:
        """Notes an outcome. Raises a failure, unless it can wait."""
        coverage = self.coverage
        match outcome:
            case Skipped(None):
                coverage.outside += 1
            case Skipped(rival) if rival:
                coverage.unanswered.append(rival.detail)
            case Passed():
                coverage.rank(outcome)
                coverage.outside += outcome.is_vacuous and self.setting.claim.is_conditional
                if outcome.against_ours:
                    coverage.against_ours[id(outcome.trial.market)] = outcome.against_ours
            case Failure():
                coverage.rank(outcome)
                outcome.property, outcome.setting = self.property, outcome.setting or self.setting
                outcome.origin = outcome.origin or case
                if not outcome.can_wait:
                    raise outcome
                coverage.against_ours[id(outcome.trial.market)] = "invalid"
                self.waiting = self.waiting or outcome
        self.after_each()
        return outcome if isinstance(outcome, Passed) else None

    def _in_time(self, market: Instance, seconds: float) -> Outcome:
        """A call that the search's own deadline cuts short is no failure."""
        is_hurried = self.time_left + SECONDS_OF_GRACE < (seconds or math.inf)
        seconds = max(0, self.time_left) + SECONDS_OF_GRACE if is_hurried else seconds
        outcome = self.property(market, self.setting, seconds)
        if is_hurried and isinstance(outcome, Failure) and outcome.kind().endswith(TIMED_OUT):
            raise OutOfTime
        return outcome

    def _lack(self, outcome: Outcome) -> str:
        """What ran out, where that is no failure."""
        if isinstance(outcome, Skipped) and outcome.baseline and outcome.baseline.ran_out:
            return f"the baseline {outcome.baseline.ran_out}"
        return outcome.trial.ran_out if isinstance(outcome, Failure) and self.is_large else ""
