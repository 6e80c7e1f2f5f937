"""Lowers an algorithm's margin by CMA-ES, which needs no gradient and gets past kinks.

The budget is counted work, never time, so a seed gives the same search on a slow machine.
"""

import math
import time
from collections.abc import Iterator, Sequence
from random import Random

from numpy.random import RandomState

from proofs_tests.examples.model import Instance, distinct_objects
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.worst import shapes
from proofs_tests.guard.worst.shapes import Shape

# A call's work, in about microseconds: for the trip to the worker, for each value that the
# algorithm sees, and for each that the judges convert from a Fraction.
WORK_OF_A_CALL, WORK_OF_A_VALUE, WORK_OF_A_DISTINCT_VALUE = 700, 3, 25
# Calls for each coordinate: to tell whether a shape has promise, and to come near its bottom.
GLANCE, DESCENT = 14, 40
# The first step, in the coordinates' own units: from a guess, and from a market that is hard.
WIDE, NARROW = 0.6, 0.15
PART_FOR_GLANCES, PART_BEFORE_GROWTH = 0.22, 0.4  # of the budget
# A hunt may end early if so much of its budget has not lowered the share by this.
PART_IN_VAIN, WORTHWHILE_GAIN = 0.25, 5e-4
FINALISTS = 6, 3, 1  # so many go on to each longer descent
LEAST_GAIN = 1e-4  # a larger market must lower the margin by this much, to be worth its size
STOCKS = 1, 1, 1, 1, 2, 2, 3, 5  # most shares are least with one unit


class Descent:
    """One run of the optimiser, which can be taken up again."""

    def __init__(self, hunt: "Hunt", shape: Shape, step: float) -> None:
        from cmaes import CMA  # slow to load, and a worker never needs it

        self.hunt, self.shape, self.margin = hunt, shape, hunt.margin(shape)
        self.optimiser = CMA(shape.coordinates(), step, seed=hunt.random.randint(2**31))

    def go_on(self, calls_a_coordinate: int, until: float = 1) -> "Descent":
        """Nothing is spent on a shape of which the claim says nothing."""
        optimiser, size = self.optimiser, self.optimiser.population_size
        for _ in range(calls_a_coordinate * optimiser.dim // size):
            if self.margin == math.inf or self.hunt.spent >= until or optimiser.should_stop():
                break
            tried = []
            for point in (optimiser.ask() for _ in range(size)):
                margin = self.hunt.margin(shape := self.shape.at(point))
                if margin < self.margin:
                    self.shape, self.margin = shape, margin
                tried.append((point, min(margin, 1e9)))
            optimiser.tell(tried)
        return self


class Hunt:
    """One search. The tester raises Failure as soon as a market breaks the claim."""

    def __init__(
        self,
        tester: Tester,
        seed: str,
        work: float,
        seconds: float = math.inf,
        may_settle: bool = False,
    ) -> None:
        """It ends when the work is done or the seconds have passed."""
        self.tester, self.work, self.seconds, self.may_settle = tester, work, seconds, may_settle
        self.random = RandomState(Random(seed).getrandbits(32))
        self.work_done, self.began = 0.0, time.monotonic()
        self.best: Shape | None = None
        self.least = self.least_at_the_last_gain = math.inf
        self.last_gain = 0.0  # the part of the budget that was spent by then

    @property
    def spent(self) -> float:
        """The part of its budget. It is all spent once nothing more is to be found."""
        part = max(
            self.work_done / self.work, (time.monotonic() - self.began) / max(self.seconds, 1e-9)
        )
        has_settled = (
            self.may_settle and part > max(PART_BEFORE_GROWTH, self.last_gain) + PART_IN_VAIN
        )
        return 1 if has_settled or self.least == 0 else part

    def margin(self, shape: Shape) -> float:
        """What the algorithm earns there, in units of what is due."""
        passed = self.tester.test(market := shape.market())
        buyers = (passed.trial.market if passed else market).buyers
        self.work_done += WORK_OF_A_CALL + WORK_OF_A_VALUE * sum(map(len, buyers))
        self.work_done += WORK_OF_A_DISTINCT_VALUE * sum(map(len, distinct_objects(buyers)))
        margin = passed.margin if passed else math.inf
        if margin < self.least:
            self.best, self.least = shape, margin
        if margin < self.least_at_the_last_gain - WORTHWHILE_GAIN:
            self.least_at_the_last_gain, self.last_gain = margin, self.spent
        return margin

    def from_(self, hard_markets: Sequence[Instance]) -> None:
        """Starts from these markets and from guesses of its own. Leaves the worst as `best`."""
        descents = []
        # Against the clock, each stage must leave time for the next, however slow the algorithm is.
        is_timed = self.work == math.inf
        for shape, step in self._starts(hard_markets):
            descent = Descent(self, shapes.within(shape, self.tester.limits.buyers), step)
            descents.append(descent.go_on(GLANCE, until=PART_FOR_GLANCES if is_timed else 1))
            if self.spent > PART_FOR_GLANCES:
                break
        for count in FINALISTS:
            descents = sorted(descents, key=lambda descent: descent.margin)[:count]
            for descent in descents:
                descent.go_on(DESCENT // 2, until=PART_BEFORE_GROWTH if is_timed else 1)
        best = min(descents, key=lambda descent: descent.margin)
        if best.margin < math.inf:  # or else the claim spoke of no start, and there is none to grow
            self._grow(best.shape, best.margin)

    def _starts(self, hard_markets: Sequence[Instance]) -> Iterator[tuple[Shape, float]]:
        """The given markets take turns with guesses."""
        scope, given = self.tester.scope, list(hard_markets)
        guesses = [shapes.alike_buyers]
        if not scope.alike:  # regular buyers cannot be spikes, and a ladder takes their place
            usual, other = (shapes.mixed_buyers, shapes.tiers)[:: -1 if scope.regular else 1]
            guesses += [usual] * 4 + [other]
        while True:
            if given and (shape := shapes.shape_like(given.pop(0), self.random)):
                yield shape, 2 * NARROW
            units = scope.units or min(self.random.choice(STOCKS), self.tester.limits.units)
            yield guesses[self.random.randint(len(guesses))](self.random, int(units)), WIDE

    def _grow(self, shape: Shape, margin: float) -> None:
        """Worst cases are limits of ever larger markets, so the best one grows while that pays."""
        shape, margin = self.after_leaps(shape, margin)
        while self.spent < 1:
            larger = shapes.grown(shape, self.random, self.tester.scope.alike)
            larger = shapes.within(larger, self.tester.limits.buyers)
            rival = Descent(self, larger, NARROW).go_on(GLANCE)
            if rival.margin < margin + 30 * LEAST_GAIN:
                rival.go_on(DESCENT)
            if rival.margin < margin - LEAST_GAIN:
                shape, margin = self.after_leaps(rival.shape, rival.margin)

    def after_leaps(self, shape: Shape, margin: float) -> tuple[Shape, float]:
        """Takes each leap that pays, at one call a try. The optimiser only creeps towards a limit,
        and slows down with every price that plays no part."""
        # A smaller shape may cost a little margin, though less than a larger one must bring.
        for leaps, gain in (shapes.nearer_a_limit, LEAST_GAIN), (shapes.pruned, -LEAST_GAIN / 2):
            untried = leaps(shape)
            while self.spent < 1 and (other := next(untried, None)):
                if (found := self.margin(other)) < margin - gain:
                    shape, margin, untried = other, found, leaps(other)
        return shape, margin
