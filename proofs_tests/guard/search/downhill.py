"""Searches on from the markets where an algorithm earns less than ours, and keeps the bound."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from operator import attrgetter
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets.neighbours import MOST_BUYERS, nudged
from proofs_tests.guard.markets.ranges import Recipe
from proofs_tests.guard.search.judge import Judge, Passed
from proofs_tests.oracles.crowds import lp_value

FAINTEST_TRAIL = 1e-7
FAR_STEPS = 300
FAR_VALUES = 3_000_000  # shown to the algorithm, in one search
HALVINGS = 3


def height(judge: Judge, passed: Passed) -> float:
    """Some markets are hard for every algorithm, and a walk on the margin alone ends at one of
    those. Adding the shortfall against the built-in algorithm leads to this one's own weakness."""
    trail = min(judge.trail(passed), 1 / 2)
    return passed.margin * (1 - 2 * trail / (1 - trail))


def descend(judge: Judge, random: Random, starts: list[Passed], walks: int, steps: int) -> None:
    """Walk downhill from the hardest small markets."""
    small = [start for start in starts if 0 < len(start.trial.market.buyers) <= MOST_BUYERS]
    hardest = sorted(small, key=attrgetter("margin"))[: len(small) // 3]
    for start in sorted(hardest, key=lambda start: height(judge, start))[:walks]:
        walk(judge, random, start.trial.market, start, iter(range(steps)))


def follow_in_crowds(judge: Judge, random: Random, starts: list[Passed], walks: int) -> None:
    """The same from larger markets, but only where the algorithm trails."""
    large = [start for start in starts if len(start.trial.market.buyers) > MOST_BUYERS]
    leads = [start for start in large if judge.trail(start) > FAINTEST_TRAIL]
    for lead in sorted(leads, key=lambda start: height(judge, start))[:walks]:
        walk(judge, random, lead.trial.market, lead, _allowance(judge, lead, FAR_STEPS // 6))


def follow_far(
    judge: Judge, random: Random, recipe: Recipe, lead: Passed, cores: list[Instance], floor: int
) -> None:
    """Find about where the trail starts, try the other hard markets there, and then walk."""
    for _ in range(HALVINGS):
        smaller = replace(recipe, size=math.isqrt(floor * recipe.size))
        if (passed := judge.test(smaller.market())) and judge.trail(passed) > judge.trail(lead) / 2:
            recipe, lead = smaller, passed
        else:
            floor = smaller.size
    first, lowest = recipe, height(judge, lead)
    for _, core in zip(_allowance(judge, lead, FAR_STEPS), cores, strict=False):
        other = replace(first, core=core, seed=random.random())
        if (passed := judge.test(other.market())) and (found := height(judge, passed)) < lowest:
            recipe, lead, lowest = other, passed, found
    steps = _allowance(judge, lead, FAR_STEPS)
    if recipe.uses_core():
        walk(
            judge, random, recipe.core, lead, steps, lambda own: replace(recipe, core=own).market()
        )
    else:
        walk(judge, random, lead.trial.market, lead, steps)


def walk(
    judge: Judge,
    random: Random,
    market: Instance,
    start: Passed,
    steps: Iterator[int],
    form: Callable[[Instance], Instance] | None = None,
) -> None:
    lowest = height(judge, start)
    for _ in steps:
        nearby = nudged(random, market)
        if nearby == market or (form and not lp_value(*nearby)):
            continue
        passed = judge.test(form(nearby) if form else nearby)
        if passed and (found := height(judge, passed)) <= lowest:
            lowest, market = found, nearby


def _allowance(judge: Judge, lead: Passed, most: int) -> Iterator[int]:
    """Fewer steps for a larger market, and no longer than one market may take."""
    deadline = time.monotonic() + (judge.seconds or math.inf)
    for step in range(min(most, FAR_VALUES // sum(map(len, lead.trial.market.buyers)))):
        if time.monotonic() > deadline:
            return
        yield step
