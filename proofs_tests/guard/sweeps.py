"""The searches among large markets: a sweep of one row's sizes, and a local search from a
recipe."""

import math
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.outcomes import Passed
from proofs_tests.guard.tester import Clock, Tester
from proofs_tests.markets.corpus import HARDEST_SEEDS, MOST_BUYERS
from proofs_tests.markets.mutations import mutated
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.rows import SEEDS, Row
from proofs_tests.markets.sizes import SMALL, WORDS, Size
from proofs_tests.oracles.crowds import lp_value

# To the algorithm, in one local search; so a larger market gets fewer steps.
MOST_VALUES_SHOWN = 3_000_000
COSTLY_PART_OF_THE_TIME = 1 / 3  # there are several such rows, and each would use it all


class Start(NamedTuple):
    recipe: Recipe
    passed: Passed


def slack(tester: Tester, passed: Passed) -> float:
    """Returns the number that a local search lowers. Some markets are hard for every algorithm,
    and the margin alone leads to those. Counting the loss against the built-in algorithm leads
    to this one's own weakness."""
    loss = min(tester.setting.loss(passed.trial), 1 / 2)
    return passed.margin * (1 - 2 * loss / (1 - loss))


def search_locally(tester: Tester, random: Random, start: Start, steps: int) -> None:
    """Mutates the generated market. The transforms then give it its size and class again."""
    market, lowest = start.recipe.generated(), slack(tester, start.passed)
    for _ in _budget(tester, start, steps):
        nearby = mutated(random, market)
        if nearby != market and lp_value(*nearby):
            passed = tester.test(start.recipe.transformed(nearby))
            if passed and (found := slack(tester, passed)) <= lowest:
                market, lowest = nearby, found


def with_the_hardest(tester: Tester, start: Start, generators: Sequence[str], steps: int) -> Start:
    """Returns the hardest start among those with each of these generators in the recipe."""
    best, lowest = start, slack(tester, start.passed)
    for _, generator in zip(_budget(tester, start, steps), generators, strict=False):
        recipe = start.recipe._replace(generator=generator)
        if (passed := tester.test(recipe.market())) and (found := slack(tester, passed)) < lowest:
            best, lowest = Start(recipe, passed), found
    return best


def _budget(tester: Tester, start: Start, steps: int) -> Iterator[int]:
    """Yields the steps of a local search, for no longer than one market may take."""
    market: Instance = start.passed.trial.market
    clock = Clock(tester.seconds)
    for step in range(min(steps, MOST_VALUES_SHOWN // sum(map(len, market.buyers)))):
        if clock.left < 0:
            return
        yield step


def within_limits(row: Row, counts: dict[int, int], limits: Size) -> dict[int, int]:
    """Returns the counts for the sizes that may be tried. The first size past a limit moves down
    to it."""
    most = getattr(limits, row.axis)
    if row.axis == "units":  # they need buyers: one each beside a seed input, and else two
        beside = 0 if row.is_dense else MOST_BUYERS
        most = min(most, (limits.buyers - beside) // (1 if row.generators is SEEDS else 2))
    kept: dict[int, int] = {}
    for size, count in counts.items():
        kept.setdefault(min(size, most), count)
    return {size: count for size, count in kept.items() if size > _ground(row)}


def sweep(
    tester: Tester, row: Row, counts: dict[int, int], seed: str, progress: Callable[[str], None]
) -> Iterator[Start]:
    """Tries a row size by size, and yields each market that passes. The clock only ever leaves
    markets out, and never a small one."""
    coverage, floor, slowest = tester.coverage, _ground(row), 0.0
    seconds = tester.seconds * (COSTLY_PART_OF_THE_TIME if row.is_costly else 1)
    patience = math.inf if row.is_small or not seconds else seconds
    sure = 1 if row.is_costly else len(HARDEST_SEEDS)  # tried at each size, however long they take
    for size, count in within_limits(row, counts, tester.limits).items():
        where = f"{row.name}, at {WORDS[row.axis].format(size)}"
        end = floor if row.is_dense else max(floor, getattr(SMALL, row.axis))
        if slowest * size > patience * max(floor, 1):
            coverage.cut_short.append(f"{where} and beyond: it would take over {seconds:g} s")
            return coverage.end_at(row.axis, end)
        if not (row.is_dense and floor):
            progress(where)
        clock, slowest = Clock(patience / 2), 0.0
        # Each size has its own chance, so that where one is cut short changes no other.
        recipes = row.recipes(size, count, Random(f"{seed} {where}"), tester.limits)
        for turn, recipe in enumerate(recipes):
            if turn >= sure and clock.left < 0:
                coverage.cut_short.append(f"{where}: {count - turn} of {count}, for time")
                break
            recipe, market = recipe.within(tester.limits.exponent)
            gaps, missed, began = len(coverage.gaps), coverage.missed, clock.elapsed
            passed = tester.test(market, seconds, recipe)
            if coverage.missed > missed:
                coverage.end_at(row.axis, end)
            if row.is_costly and coverage.gaps[gaps:]:  # other markets that large may be easy
                coverage.cut_short.append(f"{where} and beyond: {coverage.gaps.pop().reason}")
                return coverage.end_at(row.axis, end)
            if passed:
                slowest = max(slowest, clock.elapsed - began)
                yield Start(recipe, passed)
        floor = size


def _ground(row: Row) -> int:
    """Returns the size up to which the small markets have done the work."""
    return 0 if row.is_small or row.is_dense else int(getattr(SMALL, row.axis)) // 3
