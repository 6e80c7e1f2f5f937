"""Checks a property on one market at a time, within the limits, and keeps account of what it
tried."""

import builtins
import math
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.outcomes import Failure, Finding, Passed, Property, Score, Setting, Skipped
from proofs_tests.guard.scope import Scope
from proofs_tests.guard.under_test.trial import TIMED_OUT, Trial
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.sizes import SMALL, UNLIMITED, Size, Span, span_of

SECONDS_OF_GRACE = 1  # for the call that is under way when a search's time runs out


class Clock:
    """Counts down from so many seconds. With 0 it never runs out."""

    def __init__(self, seconds: float = 0) -> None:
        self.seconds, self.began = seconds or math.inf, time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.began

    @property
    def left(self) -> float:
        return self.seconds - self.elapsed

    def part(self, share: float) -> "Clock":
        """Returns a clock for this share of the time that is left."""
        return Clock(max(self.left * share, sys.float_info.min))


class Gap(NamedTuple):
    """Where something ran out. No market as large along those axes is tried."""

    size: Size
    reason: str

    @property
    def axes(self) -> list[str]:
        """The measures of size on which the market was not small."""
        return self.size.beyond(SMALL) or ["buyers", "units", "values"]

    def covers(self, size: Size) -> bool:
        """Returns whether a market of this size would run out too."""
        return not set(self.axes) & set(self.size.beyond(size))


@dataclass
class Coverage:
    """What one search has tried, and what it had to leave out."""

    tried: int = 0
    missed: int = 0  # markets within the limits that could not be run
    outside: int = 0  # markets of which the claim says nothing
    unanswered: list[str] = field(default_factory=list)  # the baseline's faults
    against_ours: dict[int, str] = field(default_factory=dict)  # by stored market
    worst: tuple[Score, Trial] | None = None
    span: Span = field(default_factory=Span)
    sizes: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))  # that ran
    gaps: list[Gap] = field(default_factory=list)
    cut_short: list[str] = field(default_factory=list)
    ends: dict[str, int] = field(default_factory=dict)  # by axis, where a sweep ended early

    def count(self, span: Span, size: Size) -> None:
        """Notes one more market that was answered."""
        self.tried, self.span = self.tried + 1, self.span.joined(span)
        for axis, reached in size._replace(units=span.units)._asdict().items():
            self.sizes[axis].add(reached)

    def rank(self, outcome: Passed | Failure) -> None:
        """Keeps the outcome as `worst`, if its score is the lowest so far."""
        if outcome.score and (self.worst is None or outcome.score < self.worst[0]):
            self.worst = outcome.score, outcome.trial

    def end_at(self, axis: str, size: int) -> None:
        """Notes that nothing larger was tried on this axis."""
        self.ends[axis] = min(size, self.ends.get(axis, size))

    def not_tried(self) -> list[str]:
        """Returns what was left out, in words for the summary."""
        gaps = [f"from {gap.size.words(gap.axes)}: {gap.reason}" for gap in self.gaps]
        unanswered = f"{len(self.unanswered)} markets: the baseline gave no valid answer"
        return gaps + self.cut_short + [unanswered] * bool(self.unanswered)

    def up_to(self) -> dict[str, int]:
        """Returns, for each axis on which something was left out, the largest size below it that
        ran."""
        ends = dict(self.ends)
        for gap in self.gaps:
            for axis in gap.axes:
                below = getattr(gap.size, axis) - 1
                ends[axis] = min(below, ends.get(axis, below))
        return {
            axis: max((size for size in self.sizes[axis] if size <= end), default=0)
            for axis, end in ends.items()
        }


class OutOfTime(Exception):
    """The search's time is up, which is no fault of the algorithm."""


@dataclass
class Tester:
    """Checks one property of one algorithm, a market at a time."""

    __test__ = False  # for pytest

    property: Property
    setting: Setting
    seconds: float = 0
    limits: Size = UNLIMITED
    is_large: bool = False  # among large markets, running out of something is no failure
    coverage: Coverage = field(default_factory=Coverage)
    clock: Clock = field(default_factory=Clock)  # of the search
    after_each: Callable[[], None] = lambda: None
    waiting: Failure | None = None  # the first of those that can wait

    @builtins.property
    def scope(self) -> Scope:
        """The class of markets that is tried."""
        return self.setting.claim.scope

    def test(
        self, market: Instance, seconds: float | None = None, recipe: Recipe | None = None
    ) -> Passed | None:
        """Checks one market, and returns its pass, or None if it was not tried. Raises Failure
        or OutOfTime."""
        if self.clock.left < 0:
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
        return self.take(outcome, recipe)

    def take(self, outcome: Finding, recipe: Recipe | None = None) -> Passed | None:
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
                outcome.property, outcome.setting = self.property, self.setting
                outcome.origin = recipe
                if not outcome.can_wait:
                    raise outcome
                coverage.against_ours[id(outcome.trial.market)] = "invalid"
                self.waiting = self.waiting or outcome
        self.after_each()
        return outcome if isinstance(outcome, Passed) else None

    def _in_time(self, market: Instance, seconds: float) -> Finding:
        """Checks the property within the search's time. A call that the search's own deadline
        cuts short is no failure."""
        is_hurried = self.clock.left + SECONDS_OF_GRACE < (seconds or math.inf)
        seconds = max(0, self.clock.left) + SECONDS_OF_GRACE if is_hurried else seconds
        outcome = self.property(market, self.setting, seconds)
        if is_hurried and isinstance(outcome, Failure) and outcome.kind().endswith(TIMED_OUT):
            raise OutOfTime
        return outcome

    def _lack(self, outcome: Finding) -> str:
        """Returns what ran out, where that is no failure."""
        if isinstance(outcome, Skipped) and outcome.baseline and outcome.baseline.ran_out:
            return f"the baseline {outcome.baseline.ran_out}"
        return outcome.trial.ran_out if isinstance(outcome, Failure) and self.is_large else ""
