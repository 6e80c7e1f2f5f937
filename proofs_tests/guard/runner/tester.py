"""Checks a property on one market at a time, and keeps account of what was covered."""

import builtins
import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.cases import Case
from proofs_tests.guard.properties.outcomes import Failure, Passed, Property, RanOut
from proofs_tests.guard.scope import Scope
from proofs_tests.guard.sizes import SMALL, UNLIMITED, Size, Span, span_of
from proofs_tests.guard.under_test.trial import TIMED_OUT

SECONDS_OF_GRACE = 1  # for the call that is under way when a search's time runs out


class OutOfTime(Exception):
    """The search's time is up, which is no fault of the algorithm."""


class Gap(NamedTuple):
    """Where something ran out. No market as far out along those axes is tried."""

    size: Size
    reason: str

    @property
    def axes(self) -> list[str]:
        """Those on which the market was beyond the ordinary."""
        return self.size.beyond(SMALL) or ["buyers", "units", "values"]

    def covers(self, size: Size) -> bool:
        """Whether a market of this size would run out too."""
        return not set(self.axes) & set(self.size.beyond(size))


@dataclass
class Coverage:
    tried: int = 0
    missed: int = 0  # markets within the limits that could not be run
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

    def end_at(self, axis: str, size: int) -> None:
        """Notes that nothing larger was tried on this axis."""
        self.ends[axis] = min(size, self.ends.get(axis, size))

    def not_tried(self) -> list[str]:
        """In words, for the summary."""
        gaps = [f"from {gap.size.words(gap.axes)}: {gap.reason}" for gap in self.gaps]
        return gaps + self.cut_short

    def up_to(self) -> dict[str, int]:
        """For each axis on which something was left out, the largest size below it that ran."""
        ends = dict(self.ends)
        for gap in self.gaps:
            for axis in gap.axes:
                below = getattr(gap.size, axis) - 1
                ends[axis] = min(below, ends.get(axis, below))
        return {
            axis: max((size for size in self.sizes[axis] if size <= end), default=0)
            for axis, end in ends.items()
        }


@dataclass
class Tester:
    __test__ = False  # for pytest

    property: Property
    seconds: float = 0
    limits: Size = UNLIMITED
    is_large: bool = (
        False  # past the ordinary markets, where running out of something is no failure
    )
    coverage: Coverage = field(default_factory=Coverage)
    deadline: float = math.inf  # of the search, by `time.monotonic`
    after_each: Callable[[], None] = lambda: None

    @builtins.property
    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    @builtins.property
    def scope(self) -> Scope:
        """The class of markets that is tried."""
        return self.property.scope

    def test(
        self, market: Instance, seconds: float | None = None, case: Case | None = None
    ) -> Passed | None:
        """None if it was not tried. Raises Failure, or OutOfTime."""
        if self.time_left < 0:
            raise OutOfTime
        if (built := self.scope.built(market)) is None:
            return None
        market, span = built, span_of(built)
        size = span.size(market.K)
        if size.beyond(self.limits) or (self.is_large and not span.suits_floats):
            return None
        if any(gap.covers(size) for gap in self.coverage.gaps):
            self.coverage.missed += 1
            return None
        seconds = self.seconds if seconds is None else seconds
        is_hurried = self.time_left + SECONDS_OF_GRACE < (seconds or math.inf)
        try:
            passed = self.property.check(
                market, max(0, self.time_left) + SECONDS_OF_GRACE if is_hurried else seconds
            )
        except RanOut as lack:
            return self._miss(Gap(size, str(lack)))
        except Failure as failure:
            if is_hurried and failure.kind().endswith(TIMED_OUT):
                raise OutOfTime from None
            if failure.trial.ran_out and self.is_large:
                return self._miss(Gap(size, failure.trial.ran_out))
            self.coverage.count(span, size)
            failure.case = case
            raise
        if passed and not passed.is_vacuous:
            self.coverage.count(span, size)
        self.after_each()
        return passed

    def _miss(self, gap: Gap) -> Passed | None:
        """Notes a market that the algorithm could not answer, which is no failure."""
        self.coverage.gaps.append(gap)
        self.coverage.missed += 1
        return None
