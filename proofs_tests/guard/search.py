"""One search: try the given markets, sweep the rows, optimise from the hardest recipes, and
shrink."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, count
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.claims import ShareClaim
from proofs_tests.guard.optimiser import Optimisation
from proofs_tests.guard.outcomes import Failure
from proofs_tests.guard.plan import Budget
from proofs_tests.guard.properties import earns_its_share
from proofs_tests.guard.schedule import HIDDEN, ROWS, ROWS_FOR_CLAIMS
from proofs_tests.guard.shapes import DIGITS
from proofs_tests.guard.sweeps import Start, search_locally, slack, sweep, with_the_hardest
from proofs_tests.guard.tester import Clock, Coverage, OutOfTime, Tester
from proofs_tests.guard.under_test.trial import MALFORMED, SLOW_FAULTS, TIMED_OUT
from proofs_tests.markets.corpus import MOST_BUYERS
from proofs_tests.markets.rows import SEEDS, Row
from proofs_tests.markets.shrinking import StopShrinking, shrink
from proofs_tests.markets.sizes import SMALL, size_of
from proofs_tests.oracles.crowds import lp_value

FAINTEST_LOSS = 1e-4  # against the built-in algorithm; another tie-break can lose less than this
# A large market is too costly for the optimiser's thousands of calls, so there a few searches by
# single changes take its place.
LOCAL_SEARCHES, STEPS = 2, 300
HARD_STARTS = 6  # of the optimisation, from the small markets
STARTS_FROM_A_GIVEN_MARKET = 4  # of a large one, each is another sample
WORTH_A_DIGIT = 1e-4  # of share; for less, the worst market is printed with a digit fewer
# Where the clock bounds a search: of the time that is left.
PART_FOR_STARTS, PART_FOR_THE_OPTIMISER = 0.1, 0.95
PART_IF_TIGHT = 0.4  # the families are tight for c(K), so there the sweeps find more
CALLS_WHEN_SLOW = 3  # a large market is shrunk for as long as so many calls may take
LEAST_SECONDS_TO_SHRINK = 10  # even if the time is up: an unshrunk market is of little use
MOST_CRASHES = 30  # while shrinking, since each needs a new worker
LARGEST_START = 10  # buyers; the rows' larger markets would only take time


def rows_for(claim: ShareClaim, among_many: bool) -> list[Row]:
    """Returns the rows of one half of a long check. With the units fixed, none sweeps along
    them."""
    if among_many:
        return [HIDDEN]
    is_plain = claim.is_the_theorems and not claim.scope.words
    rows = [row for row in ROWS if row is not HIDDEN] + ([] if is_plain else ROWS_FOR_CLAIMS)
    return [row for row in rows if row.axis != "units" or not claim.scope.units]


@dataclass
class Search:
    """The stages of one search. Each raises Failure at the first market that fails."""

    tester: Tester
    seed: str
    given: Sequence[Instance] = ()  # the user's own, which the optimiser starts from too
    remembered: Sequence[Instance] = ()  # the last run's counterexamples
    where: str = "the markets given"  # it has got to
    was_cut_short: bool = False
    failure: Failure | None = None  # once the search has ended in one

    def find(self, tries: Callable[[], None]) -> None:
        """Runs `tries`, and leaves its first failure, shrunk, as `failure`."""
        tester = self.tester
        try:
            tries()
        except OutOfTime:
            self.was_cut_short = True
        except Failure as failure:
            tester.waiting = failure
        if first := tester.waiting:
            self.failure, self.where = first, "to shrink a counterexample"
            tester.after_each()
            varies = tester.setting.who_varies(first, tester.seconds)
            smallest = self._shrunk(first)
            smallest.varies = varies or tester.setting.who_varies(smallest, tester.seconds)
            if smallest.property is tester.property:
                tester.coverage.rank(smallest)

    def _shrunk(self, first: Failure) -> Failure:
        """Returns the same kind of failure on a smaller market. `failure` is the smallest so
        far."""
        if first.kind().endswith(TIMED_OUT):
            return first
        tester, crashes = self.tester, count(1)
        tester.clock = Clock(max(tester.clock.left, LEAST_SECONDS_TO_SHRINK))
        patience = Clock(CALLS_WHEN_SLOW * tester.seconds * tester.is_large)
        # What is tried here does not count as covered.
        own = replace(tester, property=first.property, setting=first.setting, coverage=Coverage())
        # On a market with nothing to earn, a wrong kind of answer is often just empty.
        needs_a_sale = first.kind() == MALFORMED and lp_value(*first.trial.market) > 0

        def in_class(market: Instance) -> Instance | None:
            built = own.scope.built(market)
            return None if built and needs_a_sale and not lp_value(*built) else built

        def fails(market: Instance) -> bool:
            own.waiting = None
            try:
                own.test(market)
            except Failure as failure:
                own.waiting = failure
            kind = own.waiting.kind() if own.waiting else ""
            if own.waiting and kind == first.kind():
                self.failure = replace(own.waiting, origin=first.origin)
            is_costly = kind in SLOW_FAULTS and next(crashes) > MOST_CRASHES
            if is_costly or kind.endswith(TIMED_OUT) or patience.left < 0:
                raise StopShrinking
            return kind == first.kind()

        with suppress(OutOfTime):
            shrink(first.trial.market, fails, in_class=in_class)
        return self.failure or first

    def through(self, rows: Sequence[Row], budget: Budget) -> None:
        """Tries the small markets, the optimisation, and then the large ones with their local
        searches."""
        tester = self.tester
        may_optimise = tester.setting.has_a_margin and budget.optimisation
        if is_timed := tester.clock.left < math.inf and may_optimise:  # it starts as `--worst` does
            is_tight = tester.setting.claim.is_the_theorems
            self._optimise_in_time(
                rows, budget, PART_IF_TIGHT if is_tight else PART_FOR_THE_OPTIMISER
            )
        small = list(self._small_markets(rows, budget))
        if may_optimise and not is_timed:
            self.where = "small markets, by the optimiser"
            Optimisation(tester, self.seed, budget.optimisation, Clock()).from_(
                self._hard_markets(small)
            )

        tester.is_large = True
        hardest = [self._hardest_of(row, budget) for row in rows if not row.is_small]
        random = Random(self.seed)
        for _, start, row in sorted(filter(None, hardest), key=lambda one: one[0])[:LOCAL_SEARCHES]:
            self.where = f"variations of {row.name}"
            if row.generators is SEEDS:
                start = with_the_hardest(tester, start, list(chain(*SEEDS())), STEPS)
            search_locally(tester, random, start, STEPS)

    def for_the_worst(self, rows: Sequence[Row], budget: Budget, may_settle: bool) -> None:
        """Optimises until the time is up, or if it `may_settle`, until it stops gaining.

        Leaves the least share as the coverage's `worst`. On a small market it is exact.
        """
        tester, coverage = self.tester, self.tester.coverage
        optimisation = self._optimise_in_time(rows, budget, 1, may_settle)
        tester.clock = Clock()
        if not coverage.worst:
            return
        least, market = coverage.worst[0].rank, coverage.worst[1].market
        for digits in range(1, DIGITS + 1) if optimisation.best else []:
            passed = optimisation.best and tester.test(optimisation.best.market(digits))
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
    ) -> Optimisation:
        """Runs the optimiser for this part of the time, from the hardest of a few small markets."""
        tester, clock = self.tester, self.tester.clock
        starts: list[Start] = []
        tester.clock = clock.part(PART_FOR_STARTS)
        with suppress(OutOfTime):
            small = [replace(row, search=_for_starts(row.search)) for row in rows if row.is_small]
            for start in self._small_markets(small, budget):
                starts.append(start)
                if not start.passed.margin:  # nothing is less
                    break
        tester.clock, self.where = clock, "small markets, by the optimiser"
        optimisation = Optimisation(tester, self.seed, math.inf, clock.part(part), may_settle)
        if all(start.passed.margin for start in starts):
            with suppress(OutOfTime):
                optimisation.from_(self._hard_markets(starts))
        return optimisation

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
        """Returns the user's markets, and those of few buyers with least slack. The corpus has
        been tried."""
        few = [one for one in starts if 0 < len(one.passed.trial.market.buyers) <= MOST_BUYERS]
        few = [one for one in few if not one.recipe.generator.startswith("corpus")]
        few = sorted(few, key=lambda one: one.passed.margin)[: len(few) // 3]
        few.sort(key=lambda start: slack(self.tester, start.passed))
        hardest = [start.passed.trial.market for start in few[:HARD_STARTS]]
        return [*self.given] * STARTS_FROM_A_GIVEN_MARKET + hardest

    def _hardest_of(self, row: Row, budget: Budget) -> tuple[float, Start, Row] | None:
        """Sweeps a row for the recipe to start a local search from. Only one is kept, as they
        are large."""
        hardest = None
        for start in self._sweep(row, budget):
            if not (budget.sample or row.is_dense) and self._stands_out(start, row):
                own = slack(self.tester, start.passed), start, row
                hardest = min(hardest or own, own, key=lambda one: one[0])
        return hardest

    def _stands_out(self, start: Start, row: Row) -> bool:
        """Returns whether the algorithm loses against ours on this market, and more than on the
        seed input alone."""
        setting = self.tester.setting
        if setting.follows_margin_only:
            return True
        if (loss := setting.loss(start.passed.trial)) <= FAINTEST_LOSS:
            return False
        alone = row.generators is SEEDS and self.tester.test(start.recipe.generated())
        return not alone or loss > 1.5 * setting.loss(alone.trial)


def _for_starts(counts: Mapping[int, int]) -> dict[int, int]:
    """Returns a row's first size, and any other at which a market can start the optimiser."""
    return {size: n for size, n in counts.items() if size <= max(LARGEST_START, min(counts))}
