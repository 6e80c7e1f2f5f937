"""One search: try the given markets, sweep the rows, hunt from the hardest cases, and shrink."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from random import Random
from typing import Any

from proofs_tests.examples.model import Instance
from proofs_tests.guard.budgets import Budget
from proofs_tests.guard.generators.seed_inputs import MOST_BUYERS
from proofs_tests.guard.properties.claims import Claim
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import earns_its_share
from proofs_tests.guard.runner.climbing import Start, climb, slack, with_the_hardest
from proofs_tests.guard.runner.coverage import Coverage
from proofs_tests.guard.runner.shrinking import Shrinker
from proofs_tests.guard.runner.sweeps import sweep
from proofs_tests.guard.runner.tester import OutOfTime, Tester
from proofs_tests.guard.schedule import HIDDEN, ROWS, ROWS_FOR_CLAIMS, SEEDS, Row
from proofs_tests.guard.sizes import SMALL, size_of
from proofs_tests.guard.worst.hunting import Hunt
from proofs_tests.guard.worst.shapes import DIGITS

FAINTEST_LOSS = 1e-4  # against the built-in algorithm; another tie-break can lose less than this
# A large market is too costly for the optimiser's thousands of calls, so there a few climbs of
# single changes take its place.
CLIMBS, STEPS = 2, 300
HARD_STARTS = 6  # of the hunt, from the small markets
STARTS_FROM_A_GIVEN_MARKET = 4  # of a large one, each is another sample
WORTH_A_DIGIT = 1e-4  # of share; for less, the worst market is printed with a digit fewer
# Where the clock bounds a search: of the time that is left.
PART_FOR_STARTS, PART_FOR_A_HUNT = 0.1, 0.95
PART_IF_TIGHT = 0.4  # the families are tight for c(K), so there the sweeps find more
LARGEST_START = 10  # buyers; the rows' larger markets would only take time


def rows_for(claim: Claim, among_many: bool) -> list[Row]:
    """The rows of one half of a long check. With the units fixed, none sweeps along them."""
    if among_many:
        return [HIDDEN]
    is_plain = claim.is_the_theorems and not claim.scope.words
    rows = [row for row in ROWS if row is not HIDDEN] + ([] if is_plain else ROWS_FOR_CLAIMS)
    return [row for row in rows if row.axis != "units" or not claim.scope.units]


@dataclass
class Search:
    """Its methods raise Failure at the first market that fails."""

    tester: Tester
    seed: str
    given: Sequence[Instance] = ()  # the user's own, which the hunt starts from too
    remembered: Sequence[Instance] = ()  # the last run's counterexamples
    where: str = "the markets given"  # it has got to
    was_cut_short: bool = False
    shrinker: Shrinker | None = None  # once a market has failed

    def counterexample(
        self, tries: Callable[[], None], most_shrinking: float = math.inf
    ) -> Failure | None:
        """The first failure of `tries`, shrunk."""
        tester = self.tester
        try:
            tries()
        except OutOfTime:
            self.was_cut_short = True
        except Failure as failure:
            tester.waiting = failure
        if not (first := tester.waiting):
            return None
        shrinker = self.shrinker = Shrinker(tester, first, most_shrinking)
        self.where = "to shrink a counterexample"
        tester.after_each()
        varies = tester.setting.who_varies(first, tester.seconds)
        shrinker.shrink()
        smallest = shrinker.failure
        smallest.varies = varies or tester.setting.who_varies(smallest, tester.seconds)
        if smallest.property is tester.property:
            tester.coverage.rank(smallest)
        return smallest

    def through_a_list(self, listed: Iterable[tuple[Any, Any]]) -> None:
        """Each market with a setting of its own. No limit and no clock leaves one out."""
        for market, setting in listed:
            self.tester.coverage.tried += 1
            self.tester.take(self.tester.property(market, setting, 0))

    def through(self, rows: Sequence[Row], budget: Budget) -> None:
        """The small markets, the hunt, and then the large ones with their climbs."""
        tester = self.tester
        may_optimise = tester.setting.has_a_margin and budget.hunt
        if is_timed := tester.deadline < math.inf and may_optimise:  # it starts as `--worst` does
            is_tight = tester.setting.claim.is_the_theorems
            self._optimise_in_time(rows, budget, PART_IF_TIGHT if is_tight else PART_FOR_A_HUNT)
        small = list(self._small_markets(rows, budget))
        if may_optimise and not is_timed:
            self.where = "small markets, by the optimiser"
            Hunt(tester, self.seed, budget.hunt).from_(self._hard_markets(small))

        tester.is_large = True
        hardest = [self._hardest_of(row, budget) for row in rows if not row.is_small]
        random = Random(self.seed)
        for _, start, row in sorted(filter(None, hardest), key=lambda one: one[0])[:CLIMBS]:
            self.where = f"variations of {row.name}"
            if row.generators is SEEDS:
                start = with_the_hardest(tester, start, list(chain(*SEEDS())), STEPS)
            climb(tester, random, start, STEPS)

    def for_the_worst(self, rows: Sequence[Row], budget: Budget, may_settle: bool) -> None:
        """Hunts until the time is up, or if it `may_settle`, until that has long gained nothing.

        Leaves the least share as the coverage's `worst`. On a small market it is exact.
        """
        tester, coverage = self.tester, self.tester.coverage
        hunt = self._optimise_in_time(rows, budget, 1, may_settle)
        tester.deadline = math.inf
        if not coverage.worst:
            return
        least, market = coverage.worst[0].rank, coverage.worst[1].market
        for digits in range(1, DIGITS + 1) if hunt.best else []:
            passed = hunt.best and tester.test(hunt.best.market(digits))
            if passed and passed.margin <= least + WORTH_A_DIGIT:
                market = passed.trial.market
                break
        coverage.worst = None
        exact = replace(tester.setting, number=Fraction)
        is_small = len(market.buyers) <= SMALL.buyers
        replace(tester, setting=exact if is_small else tester.setting).test(market)
        if tester.setting.claim.share is not None:  # then it is a counterexample, if it falls short
            replace(tester, property=earns_its_share, coverage=Coverage()).test(market)

    def _optimise_in_time(
        self, rows: Sequence[Row], budget: Budget, part: float, may_settle: bool = False
    ) -> Hunt:
        """Runs the optimiser for this part of the time, from the hardest of a few small markets."""
        tester, deadline = self.tester, self.tester.deadline
        starts: list[Start] = []
        tester.deadline = time.monotonic() + tester.time_left * PART_FOR_STARTS
        with suppress(OutOfTime):
            small = [replace(row, search=_for_starts(row.search)) for row in rows if row.is_small]
            for start in self._small_markets(small, budget):
                starts.append(start)
                if not start.passed.margin:  # nothing is less
                    break
        tester.deadline, self.where = deadline, "small markets, by the optimiser"
        hunt = Hunt(tester, self.seed, math.inf, tester.time_left * part, may_settle)
        if all(start.passed.margin for start in starts):
            with suppress(OutOfTime):
                hunt.from_(self._hard_markets(starts))
        return hunt

    def _small_markets(self, rows: Sequence[Row], budget: Budget) -> Iterator[Start]:
        """Tries the markets that are given outright, and then the rows of small ones."""
        tester = self.tester
        for market in *self.remembered, *self.given:
            tester.is_large = bool(size_of(market).beyond(SMALL))
            if not tester.test(market) and any(market is one for one in self.given):
                tester.coverage.cut_short.append(
                    "the market given: it is outside the claim or the limits"
                )
        tester.is_large = False
        for row in rows:
            if row.is_small:
                yield from self._sweep(row, budget)

    def _sweep(self, row: Row, budget: Budget) -> Iterator[Start]:
        return sweep(
            self.tester, row, budget.counts(row), self.seed, partial(setattr, self, "where")
        )

    def _hard_markets(self, starts: list[Start]) -> list[Instance]:
        """The user's, and those of few buyers with least slack. The corpus is searched already."""
        few = [one for one in starts if 0 < len(one.passed.trial.market.buyers) <= MOST_BUYERS]
        few = [one for one in few if not one.case.generator.startswith("corpus")]
        few = sorted(few, key=lambda one: one.passed.margin)[: len(few) // 3]
        few.sort(key=lambda start: slack(self.tester, start.passed))
        hardest = [start.passed.trial.market for start in few[:HARD_STARTS]]
        return [*self.given] * STARTS_FROM_A_GIVEN_MARKET + hardest

    def _hardest_of(self, row: Row, budget: Budget) -> tuple[float, Start, Row] | None:
        """Sweeps a row for the case to climb from. Only one is kept, as they are large."""
        hardest = None
        for start in self._sweep(row, budget):
            if not (budget.sample or row.is_dense) and self._stands_out(start, row):
                own = slack(self.tester, start.passed), start, row
                hardest = min(hardest or own, own, key=lambda one: one[0])
        return hardest

    def _stands_out(self, start: Start, row: Row) -> bool:
        """Whether it loses against ours there, and more than on the seed input alone."""
        setting = self.tester.setting
        if setting.follows_margin_only:
            return True
        if (loss := setting.loss(start.passed.trial)) <= FAINTEST_LOSS:
            return False
        alone = row.generators is SEEDS and self.tester.test(start.case.generated())
        return not alone or loss > 1.5 * setting.loss(alone.trial)


def _for_starts(counts: Mapping[int, int]) -> dict[int, int]:
    """A row's first size, and any other at which a market can start a hunt."""
    return {size: n for size, n in counts.items() if size <= max(LARGEST_START, min(counts))}
