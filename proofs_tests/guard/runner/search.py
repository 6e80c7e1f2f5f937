"""One search for a counterexample: sweep the rows, climb from the hardest cases, and shrink."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from random import Random
from typing import NamedTuple

from proofs_tests.guard.generators.seed_inputs import MOST_BUYERS
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.runner import climbing
from proofs_tests.guard.runner.climbing import Start, climb, slack
from proofs_tests.guard.runner.shrinking import shrink
from proofs_tests.guard.runner.sweeps import Found, sweep
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import CORPUS, SEEDS, Row

FAINTEST_LOSS = 1e-7  # below this, a loss against the built-in algorithm is rounding
STEPS_IN_A_CROWD, STEPS_FAR_OUT = 50, 300
FAR_CLIMBS = 2


class Budget(NamedTuple):
    part: float  # of the ordinary cases that are drawn
    climbs: int
    steps: int
    sample: int = 0  # if not 0, a far row gets this many cases, at its first size only

    def counts(self, row: Row) -> dict[int, int]:
        if row.is_ordinary:
            part = 1 if row.generators is CORPUS else self.part
            return {size: int(count * part) for size, count in row.search.items()}
        if not self.sample:
            return dict(row.search)
        first = [] if row.is_costly or row.is_dense else list(row.search.items())[:1]
        return {size: min(count, self.sample) for size, count in first}


FULL = Budget(part=1, climbs=6, steps=70)
ORDINARY_IN_FULL = FULL._replace(sample=7)  # where the regression checks cover the large sizes
LIGHT = Budget(part=1 / 5, climbs=2, steps=50, sample=7)  # where a stronger property is searched


@dataclass
class Search:
    tester: Tester
    seed: str
    progress: Callable[[str], None] = lambda words: None

    def counterexample(self, tries: Callable[[], None]) -> Failure | None:
        try:
            tries()
            self.tester.property.finish()
        except Failure as failure:
            return shrink(self.tester, failure)
        return None

    def through(self, rows: Sequence[Row], budget: Budget) -> None:
        tester, random = self.tester, Random(self.seed)
        ordinary = [
            found.start
            for row in rows
            if row.is_ordinary
            for found in sweep(tester, row, budget.counts(row), self.seed, self.progress)
        ]
        small = [one for one in ordinary if 0 < len(one.passed.trial.market.buyers) <= MOST_BUYERS]
        # The corpus has been climbed already.
        small = [one for one in small if not one.case.generator.startswith("corpus")]
        small = sorted(small, key=lambda one: one.passed.margin)[: len(small) // 3]
        for start in self._hardest(small, budget.climbs):
            climb(tester, random, start, budget.steps)

        tester.is_far = True  # a climb from a crowd may leave the ordinary sizes
        if not budget.sample:
            crowds = [one for one in ordinary if len(one.passed.trial.market.buyers) > MOST_BUYERS]
            for start in self._hardest(list(filter(self._stands_out, crowds)), budget.climbs // 2):
                climb(tester, random, start, STEPS_IN_A_CROWD)
        hardest = [self._sweep_far(row, budget) for row in rows if not row.is_ordinary]
        ranked = sorted(filter(None, hardest), key=lambda pair: pair[0])
        for _, found in ranked[:FAR_CLIMBS]:
            self._climb_far(random, found)

    def _sweep_far(self, row: Row, budget: Budget) -> tuple[float, Found] | None:
        """Returns the case to climb from, with its slack. Only one is kept, as they are large."""
        hardest = None
        for found in sweep(self.tester, row, budget.counts(row), self.seed, self.progress):
            if not (budget.sample or row.is_dense) and self._stands_out(found.start, row):
                own = slack(self.tester, found.start.passed), found
                hardest = min(hardest or own, own, key=lambda pair: pair[0])
        return hardest

    def _climb_far(self, random: Random, found: Found) -> None:
        start, row, floor = found
        if not self.tester.property.follows_margin_only:
            start = climbing.at_a_lower_size(self.tester, start, row.axis, floor)
        if row.generators is SEEDS:
            start = climbing.with_the_hardest(
                self.tester, start, list(chain(*SEEDS)), STEPS_FAR_OUT
            )
        climb(self.tester, random, start, STEPS_FAR_OUT)

    def _hardest(self, starts: list[Start], count: int) -> list[Start]:
        if not self.tester.property.is_steered:
            return []
        return sorted(starts, key=lambda start: slack(self.tester, start.passed))[:count]

    def _stands_out(self, start: Start, row: Row | None = None) -> bool:
        """Whether the subject loses against ours there, and more than on the seed input alone."""
        checked = self.tester.property
        if checked.follows_margin_only:
            return True
        if (loss := checked.loss(start.passed)) <= FAINTEST_LOSS:
            return False
        alone = row and row.generators is SEEDS and self.tester.test(start.case.generated())
        return not alone or loss > 1.5 * checked.loss(alone)
