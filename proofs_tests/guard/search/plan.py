"""The plan of each check: stored markets, drawn ones, searches, far ones, then shrinking."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Any

from proofs_tests.guard import built_in
from proofs_tests.guard.markets import corpus
from proofs_tests.guard.markets.drawing import LARGE_SIZES, MIDDLE_SIZES, SMALL_SIZES, drawn
from proofs_tests.guard.markets.extent import Extent
from proofs_tests.guard.markets.ranges import HIDDEN, RANGES, Range, hard_markets
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import Algorithm
from proofs_tests.guard.running.worker import Worker
from proofs_tests.guard.search import downhill
from proofs_tests.guard.search.judge import Judge
from proofs_tests.guard.search.shrinking import shrink
from proofs_tests.guard.search.size_by_size import Reach, SizeBySize
from proofs_tests.guard.verdicts.complaint import complaint
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.promise import OPTIMAL_AUCTION, Baseline, Benchmark, Caught
from proofs_tests.oracles.crowds import spm_revenue


@dataclass(frozen=True)
class Effort:
    small: int  # markets drawn from each family, by size
    middle: int
    large: int
    walks: int
    steps: int
    largest_stored: float  # buyers × units


# A market that fails any check fails the one against the LP too, so the effort goes there.
FULL_EFFORT = Effort(small=50, middle=5, large=1, walks=6, steps=70, largest_stored=math.inf)
LIGHT_EFFORT = Effort(small=10, middle=1, large=0, walks=2, steps=50, largest_stored=1000)
OTHER_RANGES = [one for one in RANGES if one is not HIDDEN]
CHEAP_RANGES = [one for one in RANGES if not one.is_costly]


@dataclass(frozen=True)
class Guard:
    algorithm: Algorithm | Worker
    random: Random
    with_corpus: bool = True
    seconds: float = 0
    limits: Extent = field(default_factory=Extent)
    reach: Reach = "full"
    note: Callable[[dict[str, Any]], None] = lambda finding: None
    progress: Callable[[str], None] = lambda words: None

    def failure(self, benchmark: Benchmark | Baseline | None) -> str:
        """The complaint about the smallest failing market found, or "" if there is none."""
        is_light = benchmark is None or benchmark is OPTIMAL_AUCTION
        if is_light:
            return self._failure(benchmark, LIGHT_EFFORT, CHEAP_RANGES, "foot")
        return self._failure(benchmark, FULL_EFFORT, OTHER_RANGES, self.reach)

    def failure_among_many(self, benchmark: Benchmark | Baseline) -> str:
        return self._failure(benchmark, None, [HIDDEN], self.reach)

    def _failure(
        self,
        benchmark: Benchmark | Baseline | None,
        effort: Effort | None,
        ranges: list[Range],
        reach: Reach,
    ) -> str:
        judge, text = Judge(self.algorithm, benchmark, self.seconds, self.limits), ""
        stored = corpus.load()
        sizes = SizeBySize(judge, self.random, reach, self.progress)
        try:
            if effort:
                self.progress("ordinary markets")
                self._search(judge, effort, stored)
            sizes.run(ranges, hard_markets(stored, self.random))
        except Caught as caught:
            gaps = list(judge.gaps)
            smallest, judge.gaps = shrink(judge, caught), gaps
            text = complaint(smallest, benchmark)
            is_ours = self.algorithm is built_in.design and not isinstance(benchmark, Baseline)
            self.note(
                {"failure": text, "market": as_code(smallest.trial.market), "is_ours": is_ours}
            )
        skipped = [f"from {gap.extent.words(gap.measures)}: {gap.reason}" for gap in judge.gaps]
        if judge.unanswered:
            skipped.append(f"{len(judge.unanswered)} markets: the baseline gave no valid answer")
        self.note({"tried": judge.tried, "span": list(judge.span)})
        self.note({"not_tried": skipped + sizes.cut_short})
        for gap in judge.gaps:
            for measure in set(gap.measures) - set(sizes.reached):
                sizes.reached[measure] = min(
                    getattr(judge.span.extent(judge.span.units), measure),
                    getattr(gap.extent, measure) - 1,
                )
        if sizes.reached:
            self.note({"up_to": sizes.reached})
        if judge.gaps and self.algorithm is built_in.design and not self.seconds and not text:
            text = f"kspm.design could not be run {skipped[0]}."
            self.note({"failure": text, "market": None})
        if benchmark and judge.worst:
            self.note({"benchmark": benchmark.name, "worst": list(judge.worst)})
        if isinstance(benchmark, Baseline) and effort and not judge.worst and not text:
            causes = ["The baseline earned nothing anywhere, so nothing was compared."]
            text = "\n".join(causes + judge.unanswered[:1]).replace("The algorithm", "It")
            self.note({"failure": text, "market": None})
        return text

    def _search(self, judge: Judge, effort: Effort, stored: list[corpus.Stored]) -> None:
        # A market with nothing to earn explains a fault worst, so those come last.
        stored = sorted(stored, key=lambda entry: (entry.lp == 0, len(entry.market.buyers)))
        stored = stored if self.with_corpus else []
        crowds = []
        if judge.benchmark is None:
            self._compare_with_built_in(judge, stored)
        else:
            markets = (entry.market for entry in stored)
            crowds = judge.sweep(m for m in markets if len(m.buyers) * m.K <= effort.largest_stored)
        starts = judge.sweep(drawn(self.random, SMALL_SIZES, effort.small))
        crowds += judge.sweep(drawn(self.random, MIDDLE_SIZES, effort.middle))
        crowds += judge.sweep(drawn(self.random, LARGE_SIZES, effort.large))
        if judge.benchmark is not None:
            downhill.descend(judge, self.random, starts, effort.walks, effort.steps)
        if effort is FULL_EFFORT:
            judge.go_far()  # a walk may leave the ordinary sizes
            downhill.follow_in_crowds(judge, self.random, crowds, effort.walks // 2)

    def _compare_with_built_in(self, judge: Judge, stored: list[corpus.Stored]) -> None:
        counts = dict.fromkeys(["more", "same", "less", "invalid"], 0)
        faults = []
        for entry in stored:
            try:
                passed = judge.test(entry.market)
            except Caught as caught:
                if caught.kind == trial.TIMED_OUT:
                    raise
                faults.append(caught)
                counts["invalid"] += 1
                continue
            if passed and entry.revenue is not None:
                gain = spm_revenue(*entry.market, passed.trial.offers) - entry.revenue
                counts["more" if gain > 0 else "less" if gain < 0 else "same"] += 1
        if stored:
            self.note({"stored": counts})
        if faults:
            raise faults[0]
