"""The plan of each check: stored markets, drawn ones, a search, then shrinking what failed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from proofs_tests.guard import corpus, trial
from proofs_tests.guard.complaint import complaint
from proofs_tests.guard.hunt import LARGE_SIZES, MIDDLE_SIZES, SMALL_SIZES, Caught, Hunt, drawn
from proofs_tests.guard.loading import Algorithm
from proofs_tests.guard.promise import LP, Benchmark
from proofs_tests.guard.shrinking import shrink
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


@dataclass(frozen=True)
class Guard:
    algorithm: Algorithm
    random: Random
    with_corpus: bool = True
    seconds: float = 0
    most_buyers: int | None = None
    note: Callable[[dict[str, Any]], None] = lambda finding: None

    def failure(self, benchmark: Benchmark | None) -> str:
        """The complaint about the smallest failing market found, or "" if there is none."""
        hunt = Hunt(self.algorithm, benchmark, self.seconds, self.most_buyers)
        text = ""
        try:
            self._search(hunt)
        except Caught as caught:
            text = complaint(shrink(hunt, caught).trial, benchmark)
        self.note({"tried": hunt.tried})
        if benchmark and hunt.worst:
            self.note({"benchmark": benchmark.name, "worst": list(hunt.worst)})
        return text

    def _search(self, hunt: Hunt) -> None:
        stored = [
            entry for entry in corpus.load() if self.with_corpus and hunt.admits(entry.market)
        ]
        stored.sort(key=lambda entry: len(entry.market.buyers))
        effort = FULL_EFFORT if hunt.benchmark is LP else LIGHT_EFFORT
        if hunt.benchmark is None:
            self._compare_with_built_in(hunt, stored)
        else:
            markets = (entry.market for entry in stored)
            hunt.sweep(m for m in markets if len(m.buyers) * m.K <= effort.largest_stored)
        starts = hunt.sweep(drawn(self.random, SMALL_SIZES, effort.small))
        hunt.sweep(drawn(self.random, MIDDLE_SIZES, effort.middle))
        hunt.sweep(drawn(self.random, LARGE_SIZES, effort.large))
        if hunt.benchmark is not None:
            hunt.descend(self.random, starts, effort.walks, effort.steps)

    def _compare_with_built_in(self, hunt: Hunt, stored: list[corpus.Stored]) -> None:
        counts = dict.fromkeys(["more", "same", "less", "invalid"], 0)
        faults = []
        for entry in stored:
            outcome = trial.run(self.algorithm, entry.market, self.seconds)
            hunt.tried += 1
            if outcome.fault == trial.TIMED_OUT:
                raise Caught(outcome, outcome.fault)
            if outcome.fault:
                faults.append(outcome)
                counts["invalid"] += 1
            elif entry.revenue is not None:
                gain = spm_revenue(*entry.market, outcome.offers) - entry.revenue
                counts["more" if gain > 0 else "less" if gain < 0 else "same"] += 1
        if stored:
            self.note({"stored": counts})
        if faults:
            raise Caught(faults[0], faults[0].fault)
