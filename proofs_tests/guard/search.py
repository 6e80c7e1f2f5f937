"""One search: try the given markets, sweep the rows, hunt from the hardest cases, and shrink."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.budgets import Budget
from proofs_tests.guard.generators.seed_inputs import MOST_BUYERS
from proofs_tests.guard.properties.claims import Claim
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import LeastShare, Share
from proofs_tests.guard.runner import climbing
from proofs_tests.guard.runner.climbing import Start, climb, slack
from proofs_tests.guard.runner.shrinking import shrink
from proofs_tests.guard.runner.sweeps import Found, sweep
from proofs_tests.guard.runner.tester import OutOfTime, Tester
from proofs_tests.guard.schedule import HIDDEN, ROWS, ROWS_FOR_CLAIMS, SEEDS, Row
from proofs_tests.guard.sizes import SMALL, size_of
from proofs_tests.guard.worst.hunting import Hunt
from proofs_tests.guard.worst.shapes import DIGITS

FAINTEST_LOSS = 1e-7  # below this, a loss against the built-in algorithm is rounding
# A large market is too costly for the optimiser's thousands of calls, so there a few climbs of
# single changes take its place.
CLIMBS_IN_A_CROWD, STEPS_IN_A_CROWD = 3, 50
FAR_CLIMBS, STEPS_FAR_OUT = 2, 300
HARD_STARTS = 6  # of the hunt, from the ordinary markets
STARTS_FROM_A_GIVEN_MARKET = 4  # of a large one, each is another sample
WORTH_A_DIGIT = 1e-4  # of share; for less, the worst market is printed with a digit fewer
# Where the clock bounds a search: of the time that is left.
PART_FOR_STARTS, PART_FOR_A_HUNT = 0.1, 0.5
LARGEST_START = 10  # buyers; the ordinary rows' larger markets would only take time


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

    def counterexample(self, tries: Callable[[], None]) -> Failure | None:
        """The first failure of `tries`, shrunk."""
        try:
            try:
                tries()
            except OutOfTime:
                self.was_cut_short = True
            self.tester.property.finish()
        except Failure as failure:
            return shrink(self.tester, failure)
        return None

    def through(self, rows: Sequence[Row], budget: Budget) -> None:
        """The ordinary rows, the hunt, and then the far rows with their climbs."""
        tester, random = self.tester, Random(self.seed)
        ordinary = list(self._ordinary(rows, budget))
        if tester.property.is_steered and budget.hunt:
            self.where = "small markets, by the optimiser"
            hunt = Hunt(tester, self.seed, budget.hunt, tester.time_left * PART_FOR_A_HUNT)
            hunt.from_(self._hard_markets(ordinary))

        tester.is_large = True  # a climb from a crowd may leave the ordinary sizes
        if not budget.sample:
            crowds = [one for one in ordinary if len(one.passed.trial.market.buyers) > MOST_BUYERS]
            for start in self._hardest(list(filter(self._stands_out, crowds)), CLIMBS_IN_A_CROWD):
                climb(tester, random, start, STEPS_IN_A_CROWD)
        hardest = [self._sweep_far(row, budget) for row in rows if not row.is_small]
        ranked = sorted(filter(None, hardest), key=lambda pair: pair[0])
        random = Random(self.seed)  # so the far rows meet the same markets when they run alone
        for _, found in ranked[:FAR_CLIMBS]:
            self._climb_far(random, found)

    def for_the_worst(self, rows: Sequence[Row], budget: Budget, may_settle: bool) -> None:
        """Hunts until the time is up, or if it `may_settle`, until that has long gained nothing.

        Leaves the least share, found again in Fractions, as the property's `worst`.
        """
        tester, checked, deadline = self.tester, self.tester.property, self.tester.deadline
        assert isinstance(checked, LeastShare)
        starts: list[Start] = []
        tester.deadline = time.monotonic() + tester.time_left * PART_FOR_STARTS
        with suppress(OutOfTime):
            small = [replace(row, search=_small(row.search)) for row in rows if row.is_small]
            for start in self._ordinary(small, budget):
                starts.append(start)
                tester.deadline *= bool(start.passed.margin)  # no share is below 0
        tester.deadline, self.where = deadline, "small markets, by the optimiser"
        hunt = Hunt(tester, self.seed, math.inf, tester.time_left, may_settle)
        if all(start.passed.margin for start in starts):
            with suppress(OutOfTime):
                hunt.from_(self._hard_markets(starts))
        tester.deadline = math.inf
        if not checked.worst:
            return
        least, market = checked.worst[0].rank, checked.worst[1].market
        for digits in range(1, DIGITS + 1) if hunt.best else []:
            passed = hunt.best and tester.test(hunt.best.market(digits))
            if passed and passed.margin <= least + WORTH_A_DIGIT:
                market = passed.trial.market
                break
        checked.worst = None
        checked.number = Fraction if len(market.buyers) <= SMALL.buyers else float
        tester.test(market)
        if checked.claim.share is not None:  # then it is a counterexample, if it falls short
            binding = Share(checked.algorithm, checked.benchmark, checked.claim)
            replace(tester, property=binding).test(market)

    def _ordinary(self, rows: Sequence[Row], budget: Budget) -> Iterator[Start]:
        """Tries the markets that are given outright, and then those of the ordinary rows."""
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
                yield from (found.start for found in self._sweep(row, budget))

    def _sweep(self, row: Row, budget: Budget) -> Iterator[Found]:
        return sweep(
            self.tester, row, budget.counts(row), self.seed, partial(setattr, self, "where")
        )

    def _hard_markets(self, ordinary: list[Start]) -> list[Instance]:
        """The user's, and the small ones with least slack. The corpus has been searched already."""
        small = [one for one in ordinary if 0 < len(one.passed.trial.market.buyers) <= MOST_BUYERS]
        small = [one for one in small if not one.case.generator.startswith("corpus")]
        small = sorted(small, key=lambda one: one.passed.margin)[: len(small) // 3]
        hardest = [start.passed.trial.market for start in self._hardest(small, HARD_STARTS)]
        return [*self.given] * STARTS_FROM_A_GIVEN_MARKET + hardest

    def _sweep_far(self, row: Row, budget: Budget) -> tuple[float, Found] | None:
        """Returns the case to climb from, with its slack. Only one is kept, as they are large."""
        hardest = None
        for found in self._sweep(row, budget):
            if not (budget.sample or row.is_dense) and self._stands_out(found.start, row):
                own = slack(self.tester, found.start.passed), found
                hardest = min(hardest or own, own, key=lambda pair: pair[0])
        return hardest

    def _climb_far(self, random: Random, found: Found) -> None:
        """Climbs from a large market on which the algorithm did poorly."""
        start, row, floor = found
        if not self.tester.property.follows_margin_only:
            start = climbing.at_a_lower_size(self.tester, start, row.axis, floor)
        if row.generators is SEEDS:
            start = climbing.with_the_hardest(
                self.tester, start, list(chain(*SEEDS)), STEPS_FAR_OUT
            )
        climb(self.tester, random, start, STEPS_FAR_OUT)

    def _hardest(self, starts: list[Start], count: int) -> list[Start]:
        """Those with the least slack, if the property has a margin to follow."""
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


def _small(counts: Mapping[int, int]) -> dict[int, int]:
    """A row's first size, and any other at which a market can start a hunt."""
    return {size: n for size, n in counts.items() if size <= max(LARGEST_START, min(counts))}
