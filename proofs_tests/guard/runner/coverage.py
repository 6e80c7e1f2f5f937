"""What a search has tried and found, and what it had to leave out."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from proofs_tests.guard.properties.outcomes import Failure, Passed, Score
from proofs_tests.guard.sizes import SMALL, Size, Span
from proofs_tests.guard.under_test.trial import Trial


class Gap(NamedTuple):
    """Where something ran out. No market as large along those axes is tried."""

    size: Size
    reason: str

    @property
    def axes(self) -> list[str]:
        """Those on which the market was not small."""
        return self.size.beyond(SMALL) or ["buyers", "units", "values"]

    def covers(self, size: Size) -> bool:
        """Whether a market of this size would run out too."""
        return not set(self.axes) & set(self.size.beyond(size))


@dataclass
class Coverage:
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
        """Keeps it, if it is the worst so far."""
        if outcome.score and (self.worst is None or outcome.score < self.worst[0]):
            self.worst = outcome.score, outcome.trial

    def end_at(self, axis: str, size: int) -> None:
        """Notes that nothing larger was tried on this axis."""
        self.ends[axis] = min(size, self.ends.get(axis, size))

    def not_tried(self) -> list[str]:
        """In words, for the summary."""
        gaps = [f"from {gap.size.words(gap.axes)}: {gap.reason}" for gap in self.gaps]
        unanswered = f"{len(self.unanswered)} markets: the baseline gave no valid answer"
        return gaps + self.cut_short + [unanswered] * bool(self.unanswered)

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
