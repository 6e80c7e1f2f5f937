"""Takes an algorithm up each range, for as long as it keeps pace."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from random import Random
from typing import Literal, NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets.extent import ORDINARY, WORDS
from proofs_tests.guard.markets.neighbours import MOST_BUYERS
from proofs_tests.guard.markets.ranges import EVERY, PROBES, Range, Recipe, Rung
from proofs_tests.guard.search import downhill
from proofs_tests.guard.search.judge import Judge, Passed

# "full" is every rung; "tour" a few markets at the foot and one at the top; "foot" only the former.
Reach = Literal["full", "tour", "foot"]

MARKETS_AT_THE_FOOT = 8
FURTHER_SEARCHES = 2


class Lead(NamedTuple):
    height: float
    recipe: Recipe
    passed: Passed
    floor: int  # the size of the rung below


@dataclass
class SizeBySize:
    judge: Judge
    random: Random
    reach: Reach
    progress: Callable[[str], None] = lambda words: None
    cut_short: list[str] = field(default_factory=list)
    reached: dict[str, int] = field(default_factory=dict)  # by measure, if a range ended early

    def run(self, ranges: list[Range], cores: list[Instance]) -> None:
        self.judge.go_far()
        # Each range has its own chance, so that where one is cut short changes no other.
        seeds = [Random(self.random.random()) for _ in ranges]
        leads = [self._go_up(*pair, cores) for pair in zip(ranges, seeds, strict=True)]
        for lead in sorted(filter(None, leads), key=attrgetter("height"))[:FURTHER_SEARCHES]:
            downhill.follow_far(
                self.judge, self.random, lead.recipe, lead.passed, cores, lead.floor
            )

    def _rungs(self, one: Range, cores: int) -> list[Rung]:
        limits = self.judge.limits
        most = getattr(limits, one.measure)
        if one.measure == "units":  # they need buyers
            most = min(most, (limits.buyers - MOST_BUYERS) / (1 if one.has_core else 2))
        rungs = [Rung(size, cores if markets == EVERY else markets) for size, markets in one.rungs]
        if self.reach != "full":
            foot = Rung(rungs[0].size, min(rungs[0].markets, MARKETS_AT_THE_FOOT))
            top = Rung(rungs[-1].size, MARKETS_AT_THE_FOOT if one.measure == "exponent" else 1)
            rungs = [foot, top] if self.reach == "tour" else [foot]
        within = [rung for rung in rungs if rung.size < most]
        last = [Rung(int(most), rung.markets) for rung in rungs[len(within) :][:1]]
        return [rung for rung in within + last if rung.size > _ground(one)]

    def _go_up(self, one: Range, random: Random, cores: list[Instance]) -> Lead | None:
        """Returns the strongest lead. The clock only ever leaves markets out."""
        limit = self.judge.seconds / (3 if one.is_costly else 1)
        leads: list[Lead] = []
        floor, slowest = _ground(one), 0.0
        for size, markets in self._rungs(one, len(cores)):
            where = f"{one.name}, at {WORDS[one.measure].format(size)}"
            if limit and slowest * (size / floor if self.reach == "full" else 1) > limit:
                self.cut_short.append(f"{where} and beyond: it would take over {limit:g} s")
                self._end_at(one, floor)
                break
            self.progress(where)
            share = max(1 / 4, size / one.rungs[-1].size) if one.is_costly else 1 / 2
            deadline = time.monotonic() + (share * limit or math.inf)
            slowest, seeds = 0.0, Random(random.random())
            for turn in range(markets):
                is_essential = turn < (1 if one.is_costly else len(PROBES))
                if not is_essential and time.monotonic() > deadline:
                    self.cut_short.append(f"{where}: {markets - turn} of {markets}, for time")
                    break
                core = cores[(turn // 2 if one.is_costly else turn) % len(cores)]
                # A market meets another stretch at each exponent.
                variant = turn + size * (one.measure == "exponent")
                recipe = Recipe(one, core, size, variant, seeds.random(), self.judge.limits)
                gaps, began = len(self.judge.gaps), time.monotonic()
                missed = self.judge.missed
                passed = self.judge.test(recipe.market(), limit)
                if self.judge.missed > missed:
                    self._end_at(one, floor)
                if one.is_costly and self.judge.gaps[gaps:]:  # other markets that large may be easy
                    self.cut_short.append(f"{where} and beyond: {self.judge.gaps.pop().reason}")
                    return min(leads, key=attrgetter("height"), default=None)
                if passed:
                    slowest = max(slowest, time.monotonic() - began)
                    if self.reach == "full" and self._is_a_lead(recipe, passed):
                        leads.append(
                            Lead(downhill.height(self.judge, passed), recipe, passed, floor)
                        )
            floor = size
        return min(leads, key=attrgetter("height"), default=None)

    def _end_at(self, one: Range, floor: int) -> None:
        size = int(
            min(max(floor, getattr(ORDINARY, one.measure)), getattr(self.judge.limits, one.measure))
        )
        self.reached[one.measure] = min(size, self.reached.get(one.measure, size))

    def _is_a_lead(self, recipe: Recipe, passed: Passed) -> bool:
        """Whether the algorithm trails ours by more than it does on the small market inside."""
        if (trail := self.judge.trail(passed)) <= downhill.FAINTEST_TRAIL:
            return False
        alone = recipe.uses_core() and self.judge.test(recipe.core)
        return not alone or trail > 1.5 * self.judge.trail(alone)


def _ground(one: Range) -> int:
    """Below this size the ordinary markets have done the work."""
    return int(getattr(ORDINARY, one.measure)) // 3
