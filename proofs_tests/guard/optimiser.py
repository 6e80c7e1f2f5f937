"""Lowers an algorithm's margin by CMA-ES, which needs no gradient and gets past kinks.

The budget is either counted work, with which a seed gives the same search on any machine, or time.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random

from numpy.random import RandomState

from proofs_tests.examples.model import Instance, distinct_objects
from proofs_tests.guard import shapes
from proofs_tests.guard.shapes import Shape
from proofs_tests.guard.tester import Clock, Tester

# A call's work, in about microseconds: for the trip to the worker, for each value that the
# algorithm sees, and for each that the oracles convert from a Fraction.
WORK_OF_A_CALL, WORK_OF_A_VALUE, WORK_OF_A_DISTINCT_VALUE = 700, 3, 25
# Calls for each coordinate: to tell whether a shape has promise, and to come near its bottom.
SCREENING, DESCENT = 14, 40
# The first step, in the coordinates' own units: from a guess, and from a market that is hard.
WIDE, NARROW = 0.6, 0.15
PART_FOR_SCREENING, PART_BEFORE_GROWTH = 0.22, 0.4  # of the budget
# An optimisation may end early if so much of its budget has not lowered the share by this.
PART_IN_VAIN, WORTHWHILE_GAIN = 0.25, 5e-4
FINALISTS = 6, 3, 1  # so many go on to each longer descent
LEAST_GAIN = 1e-4  # a larger market must lower the margin by this much, to be worth its size
STOCKS = 1, 1, 1, 1, 2, 2, 3, 5  # most shares are least with one unit


class Descent:
    """One run of the optimiser, which can be taken up again."""

    def __init__(self, optimisation: "Optimisation", shape: Shape, step: float) -> None:
        from cmaes import CMA  # slow to load

        self.optimisation, self.shape, self.margin = optimisation, shape, optimisation.margin(shape)
        self.optimiser = CMA(shape.coordinates(), step, seed=optimisation.random.randint(2**31))

    def go_on(self, calls_a_coordinate: int, until: float = 1) -> "Descent":
        """Runs the optimiser for so many more calls. Nothing is spent on a shape of which the
        claim says nothing."""
        optimiser, size = self.optimiser, self.optimiser.population_size
        for _ in range(calls_a_coordinate * optimiser.dim // size):
            if (
                self.margin == math.inf
                or self.optimisation.spent >= until
                or optimiser.should_stop()
            ):
                break
            tried = []
            for point in (optimiser.ask() for _ in range(size)):
                margin = self.optimisation.margin(shape := self.shape.at(point))
                if margin < self.margin:
                    self.shape, self.margin = shape, margin
                tried.append((point, min(margin, 1e9)))
            optimiser.tell(tried)
        return self


class Optimisation:
    """One search. The tester raises Failure as soon as a market breaks the claim."""

    def __init__(
        self, tester: Tester, seed: str, work: float, clock: Clock, may_settle: bool = False
    ) -> None:
        """Sets up a search that ends when the work is done or the clock runs out."""
        self.tester, self.work, self.clock, self.may_settle = tester, work, clock, may_settle
        self.random, self.work_done = RandomState(Random(seed).getrandbits(32)), 0.0
        self.best: Shape | None = None
        self.least = self.least_at_the_last_gain = math.inf
        self.last_gain = 0.0  # the part of the budget that was spent by then

    @property
    def spent(self) -> float:
        """The part of its budget. It is all spent once nothing more is to be found."""
        part = max(self.work_done / self.work, self.clock.elapsed / self.clock.seconds)
        has_settled = (
            self.may_settle and part > max(PART_BEFORE_GROWTH, self.last_gain) + PART_IN_VAIN
        )
        return 1 if has_settled or self.least == 0 else part

    def margin(self, shape: Shape) -> float:
        """Returns what the algorithm earns there, in units of what is due."""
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
            descents.append(descent.go_on(SCREENING, until=PART_FOR_SCREENING if is_timed else 1))
            if self.spent > PART_FOR_SCREENING:
                break
        for count in FINALISTS:
            descents = sorted(descents, key=lambda descent: descent.margin)[:count]
            for descent in descents:
                descent.go_on(DESCENT // 2, until=PART_BEFORE_GROWTH if is_timed else 1)
        best = min(descents, key=lambda descent: descent.margin)
        if best.margin < math.inf:  # or else the claim spoke of no start, and there is none to grow
            self._grow(best.shape, best.margin)

    def _starts(self, hard_markets: Sequence[Instance]) -> Iterator[tuple[Shape, float]]:
        """Yields shapes to start from, each with its first step. The given markets take turns
        with guesses."""
        scope, given = self.tester.scope, list(hard_markets)
        guesses = [shapes.alike_buyers]
        if not scope.alike:  # regular buyers cannot be spikes, and tiers take their place
            usual, other = (shapes.mixed_buyers, shapes.tiers)[:: -1 if scope.regular else 1]
            guesses += [usual] * 4 + [other]
        while True:
            if given and (shape := shapes.shape_like(given.pop(0), self.random)):
                yield shape, 2 * NARROW
            units = scope.units or min(self.random.choice(STOCKS), self.tester.limits.units)
            yield guesses[self.random.randint(len(guesses))](self.random, int(units)), WIDE

    def _grow(self, shape: Shape, margin: float) -> None:
        """Enlarges the best shape while that lowers the margin, since worst cases are limits of
        ever larger markets."""
        shape, margin = self.after_large_steps(shape, margin)
        while self.spent < 1:
            larger = shapes.grown(shape, self.random, self.tester.scope.alike)
            larger = shapes.within(larger, self.tester.limits.buyers)
            rival = Descent(self, larger, NARROW).go_on(SCREENING)
            if rival.margin < margin + 30 * LEAST_GAIN:
                rival.go_on(DESCENT)
            if rival.margin < margin - LEAST_GAIN:
                shape, margin = self.after_large_steps(rival.shape, rival.margin)

    def after_large_steps(self, shape: Shape, margin: float) -> tuple[Shape, float]:
        """Takes each large step that pays, at one call a try. The optimiser nears a limit slowly,
        and slows down with every price that plays no part."""
        # A smaller shape may cost a little margin, though less than a larger one must bring.
        for moves, gain in (shapes.nearer_a_limit, LEAST_GAIN), (shapes.pruned, -LEAST_GAIN / 2):
            untried = moves(shape)
            while self.spent < 1 and (other := next(untried, None)):
                if (found := self.margin(other)) < margin - gain:
                    shape, margin, untried = other, found, moves(other)
        return shape, margin
