"""Lowers an algorithm's margin by CMA-ES, which needs no gradient and gets past kinks.

The budget is counted work, never time, so a seed gives the same search on a slow machine.
"""

import math
from collections.abc import Callable, Iterator, Sequence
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
PART_FOR_GLANCES = 0.22
FINALISTS = 6, 3, 1  # so many go on to each longer descent
LEAST_GAIN = 1e-4  # a larger market must lower the margin by this much, to be worth its size
STOCKS = 1, 1, 1, 1, 2, 2, 3, 5  # most shares are least with one unit


class Descent:
    """One run of the optimiser, which can be taken up again."""

    def __init__(self, hunt: "Hunt", shape: Shape, step: float) -> None:
        from cmaes import CMA  # slow to load, and a worker never needs it

        self.hunt, self.shape, self.margin = hunt, shape, hunt.margin(shape)
        self.optimiser = CMA(shape.coordinates(), step, seed=hunt.random.randint(2**31))

    def go_on(self, calls_a_coordinate: int) -> "Descent":
        """Nothing is spent on a shape of which the claim says nothing."""
        optimiser, size = self.optimiser, self.optimiser.population_size
        for _ in range(calls_a_coordinate * optimiser.dim // size):
            if self.margin == math.inf or self.hunt.left <= 0 or optimiser.should_stop():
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

    def __init__(self, tester: Tester, seed: str, work: float, show: Callable[[], None]) -> None:
        self.tester, self.work, self.left, self.show = tester, work, work, show
        self.random = RandomState(Random(seed).getrandbits(32))

    def margin(self, shape: Shape) -> float:
        """What the algorithm earns there, in units of what is due."""
        passed = self.tester.test(market := shape.market())
        buyers = (passed.trial.market if passed else market).buyers
        self.left -= WORK_OF_A_CALL + WORK_OF_A_VALUE * sum(map(len, buyers))
        self.left -= WORK_OF_A_DISTINCT_VALUE * sum(map(len, distinct_objects(buyers)))
        return passed.margin if passed else math.inf

    def from_(self, hard_markets: Sequence[Instance]) -> Shape:
        """The worst shape found, starting from these markets and from guesses of its own."""
        descents = []
        for shape, step in self._starts(hard_markets):
            descents.append(Descent(self, shape, step).go_on(GLANCE))
            self.show()
            if self.left < self.work * (1 - PART_FOR_GLANCES):
                break
        for count in FINALISTS:
            descents = sorted(descents, key=lambda descent: descent.margin)[:count]
            for descent in descents:
                descent.go_on(DESCENT // 2)
                self.show()
        if descents[0].margin == math.inf:  # the claim spoke of no start, so there is none to grow
            return descents[0].shape
        return self._grown(descents[0].shape, descents[0].margin)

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

    def _grown(self, shape: Shape, margin: float) -> Shape:
        """Worst cases are limits of ever larger markets, so the best one grows while that pays."""
        shape, margin = self.after_leaps(shape, margin)
        while self.left > 0:
            larger = shapes.grown(shape, self.random, self.tester.scope.alike)
            rival = Descent(self, larger, NARROW).go_on(GLANCE)
            if rival.margin < margin + 30 * LEAST_GAIN:
                rival.go_on(DESCENT)
            if rival.margin < margin - LEAST_GAIN:
                shape, margin = self.after_leaps(rival.shape, rival.margin)
            self.show()
        return shape

    def after_leaps(self, shape: Shape, margin: float) -> tuple[Shape, float]:
        """Takes each leap that pays, at one call a try. The optimiser only creeps towards a limit,
        and slows down with every price that plays no part."""
        # A smaller shape may cost a little margin, though less than a larger one must bring.
        for leaps, gain in (shapes.nearer_a_limit, LEAST_GAIN), (shapes.pruned, -LEAST_GAIN / 2):
            untried = leaps(shape)
            while self.left > 0 and (other := next(untried, None)):
                if (found := self.margin(other)) < margin - gain:
                    shape, margin, untried = other, found, leaps(other)
        return shape, margin
