"""One hunt for a market on which an algorithm fails one check."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter
from random import Random
from typing import NamedTuple

from proofs_tests.guard import built_in, trial
from proofs_tests.guard.disguises import disguised
from proofs_tests.guard.families import FAMILIES
from proofs_tests.guard.loading import Algorithm
from proofs_tests.guard.moves import MOST_BUYERS, nudged
from proofs_tests.guard.promise import Benchmark, share
from proofs_tests.guard.trial import Trial
from proofs_tests.model import Instance
from proofs_tests.oracles.poisson import c_above

# (buyers, units). Effort is counted in markets, never in seconds, so that runs repeat.
SMALL_SIZES = [(1, 1), (2, 1), (2, 1), (3, 1), (5, 1), (8, 1), (3, 2), (6, 2), (8, 3), (9, 5)]
MIDDLE_SIZES = [(24, 1), (20, 2), (30, 3), (30, 5), (40, 8)]
LARGE_SIZES = [(300, 1), (150, 2), (120, 6), (100, 12), (100, 24), (130, 40)]
SHORTFALL = "shortfall"


class Score(NamedTuple):
    """Ordered from worst to best: any shortfall first, then by share."""

    kept: bool
    share: float
    buyers: int
    units: int
    due: float


class Caught(Exception):
    def __init__(self, failed: Trial, kind: str) -> None:
        self.trial, self.kind = failed, kind


@dataclass
class Hunt:
    algorithm: Algorithm
    benchmark: Benchmark | None  # with none, any valid SPM passes
    seconds: float = 0
    most_buyers: int | None = None
    tried: int = 0
    worst: Score | None = None

    def admits(self, market: Instance) -> bool:
        return self.most_buyers is None or len(market.buyers) <= self.most_buyers

    def test(self, market: Instance) -> float:
        """The share earned, in units of c(K). Raises `Caught` at a fault or below 1."""
        outcome = trial.run(self.algorithm, market, self.seconds)
        self.tried += 1
        if outcome.fault:
            raise Caught(outcome, outcome.fault)
        if self.benchmark is None:
            return 1.0
        earned, due = share(outcome, self.benchmark), c_above(market.K)
        margin = earned / due
        score = Score(bool(margin >= 1), float(earned), len(market.buyers), market.K, float(due))
        self.worst = min(self.worst or score, score)
        if margin < 1:
            raise Caught(outcome, SHORTFALL)
        return float(margin)

    def sweep(self, markets: Iterable[Instance]) -> list[tuple[float, Instance]]:
        return [(self.test(market), market) for market in markets if self.admits(market)]

    def descend(
        self, random: Random, starts: list[tuple[float, Instance]], walks: int, steps: int
    ) -> None:
        """Walk downhill from the small markets where the algorithm trails the built-in one most.

        Some markets are hard for every algorithm, and a walk on the share alone ends at one of
        those. Adding the shortfall against the built-in algorithm leads to this one's own weakness.
        """
        small = [start for start in starts if 0 < len(start[1].buyers) <= MOST_BUYERS]
        hardest = sorted(small, key=itemgetter(0))[: len(small) // 3]
        ranked = sorted(((self._height(*start), start[1]) for start in hardest), key=itemgetter(0))
        for height, market in ranked[:walks]:
            for _ in range(steps):
                nearby = nudged(random, market)
                if nearby != market and self.admits(nearby):
                    found = self._height(self.test(nearby), nearby)
                    if found <= height:
                        height, market = found, nearby

    def _height(self, margin: float, market: Instance) -> float:
        if self.benchmark is None or self.algorithm is built_in.design:
            return margin
        ours = trial.run(built_in.design, market)
        our_margin = float(share(ours, self.benchmark) / c_above(market.K))
        return margin + 2 * min(margin - our_margin, 0)


def drawn(random: Random, sizes: list[tuple[int, int]], each: int) -> Iterator[Instance]:
    """`each` markets of every family, in turn through the sizes."""
    first = random.randrange(len(sizes))
    for turn in range(each):
        for place, family in enumerate(FAMILIES):
            n, K = sizes[(first + turn + place) % len(sizes)]
            yield disguised(random, family(random, n, K))
