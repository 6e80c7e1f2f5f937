"""Tries one market at a time against one promise, and remembers what was covered."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in
from proofs_tests.guard.markets.extent import ORDINARY, WIDEST_EXPONENT, Extent, Span, span_of
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import Algorithm
from proofs_tests.guard.running.trial import Trial
from proofs_tests.guard.running.worker import Worker, attempt
from proofs_tests.guard.verdicts.promise import (
    DUE_OF_A_BASELINE,
    SHORTFALL,
    Baseline,
    Benchmark,
    Caught,
    Score,
    earned,
    share,
)
from proofs_tests.oracles.poisson import c_above

OURS = f"{built_in.__name__}:design"


class Gap(NamedTuple):
    """Where an algorithm ran out of something. No market as far out in those ways is tried."""

    extent: Extent
    reason: str

    @property
    def measures(self) -> list[str]:
        return self.extent.beyond(ORDINARY) or ["buyers", "units", "values"]

    def covers(self, extent: Extent) -> bool:
        return not set(self.measures) & set(self.extent.beyond(extent))


class Passed(NamedTuple):
    margin: float  # the share earned, in units of what is due
    trial: Trial


@dataclass
class Judge:
    algorithm: Algorithm | Worker
    benchmark: Benchmark | Baseline | None  # with none, any valid SPM passes
    seconds: float = 0
    limits: Extent = field(default_factory=Extent)
    is_far: bool = False  # past the ordinary markets, where running out of something is no failure
    tried: int = 0
    missed: int = 0  # markets within the limits that could not be run
    worst: Score | None = None
    span: Span = field(default_factory=Span)
    gaps: list[Gap] = field(default_factory=list)
    unanswered: list[str] = field(default_factory=list)  # the baseline's faults

    def go_far(self) -> None:
        self.is_far = True
        self.limits = self.limits._replace(exponent=min(self.limits.exponent, WIDEST_EXPONENT))

    def test(self, market: Instance, seconds: float | None = None) -> Passed | None:
        """None if it was not tried. Raises `Caught` at a fault or a shortfall."""
        span = span_of(market)
        extent = span.extent(market.K)
        if extent.beyond(self.limits) or (self.is_far and not span.suits_floats):
            return None
        if any(gap.covers(extent) for gap in self.gaps):
            self.missed += 1
            return None
        seconds = self.seconds if seconds is None else seconds
        outcome = attempt(self.algorithm, market, seconds)
        if outcome.ran_out and self.is_far:
            self.gaps.append(Gap(extent, f"it {outcome.ran_out}"))
            self.missed += 1
            return None
        rival = None
        if isinstance(self.benchmark, Baseline) and not outcome.fault:
            rival = attempt(self.benchmark.algorithm, market, seconds)
            if rival.ran_out:
                self.gaps.append(Gap(extent, f"the baseline {rival.ran_out}"))
                self.missed += 1
            if rival.fault:
                self.unanswered.append(rival.detail)
                return None
        self.tried, self.span = self.tried + 1, self.span.joined(span)
        if outcome.fault:
            raise Caught(outcome, outcome.fault)
        return Passed(self._margin(outcome, rival), outcome)

    def sweep(self, markets: Iterable[Instance]) -> list[Passed]:
        return list(filter(None, map(self.test, markets)))

    def _margin(self, outcome: Trial, rival: Trial | None) -> float:
        buyers, K = outcome.market
        if isinstance(self.benchmark, Benchmark):
            part, due = share(outcome, self.benchmark), c_above(K)
        elif rival and (whole := earned(rival)):
            part, due = earned(outcome) / whole, DUE_OF_A_BASELINE
        else:
            return 1.0
        margin = part / due
        score = Score(bool(margin >= 1), float(part), len(buyers), K, float(due))
        self.worst = min(self.worst or score, score)
        if margin < 1:
            raise Caught(outcome, SHORTFALL, rival)
        return float(margin)

    def trail(self, passed: Passed) -> float:
        """The part of the built-in algorithm's revenue that this one misses."""
        is_ours = self.algorithm is built_in.design or getattr(self.algorithm, "name", "") == OURS
        if not isinstance(self.benchmark, Benchmark) or is_ours:
            return 0
        market = passed.trial.market
        is_large = sum(map(len, market.buyers)) > ORDINARY.values
        ours = earned(trial.run(built_in.design_in_floats if is_large else built_in.design, market))
        return max(0, 1 - earned(passed.trial) / ours) if ours else 0
