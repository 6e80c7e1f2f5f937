"""Hill climbing: from a case that passed, towards one with less margin."""

import math
import time
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.cases import Case
from proofs_tests.guard.properties.outcomes import Passed
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.transforms.mutations import mutated
from proofs_tests.oracles.crowds import lp_value

MOST_VALUES_SHOWN = 3_000_000  # to the algorithm, in one climb; so a larger market gets fewer steps


class Start(NamedTuple):
    case: Case
    passed: Passed


def slack(tester: Tester, passed: Passed) -> float:
    """What a climb lowers. Some markets are hard for every algorithm, and the margin alone leads to
    those. Counting the loss against the built-in algorithm leads to this one's own weakness."""
    loss = min(tester.setting.loss(passed.trial), 1 / 2)
    return passed.margin * (1 - 2 * loss / (1 - loss))


def climb(tester: Tester, random: Random, start: Start, steps: int) -> None:
    """Mutates the generated market. The transforms then give it its size and class again."""
    market, lowest = start.case.generated(), slack(tester, start.passed)
    for _ in _budget(tester, start, steps):
        nearby = mutated(random, market)
        if nearby != market and lp_value(*nearby):
            passed = tester.test(start.case.transformed(nearby))
            if passed and (found := slack(tester, passed)) <= lowest:
                market, lowest = nearby, found


def with_the_hardest(tester: Tester, start: Start, generators: Sequence[str], steps: int) -> Start:
    """The same case with each of these generators."""
    best, lowest = start, slack(tester, start.passed)
    for _, generator in zip(_budget(tester, start, steps), generators, strict=False):
        case = start.case._replace(generator=generator)
        if (passed := tester.test(case.market())) and (found := slack(tester, passed)) < lowest:
            best, lowest = Start(case, passed), found
    return best


def _budget(tester: Tester, start: Start, steps: int) -> Iterator[int]:
    """Also no longer than one market may take."""
    market: Instance = start.passed.trial.market
    deadline = time.monotonic() + (tester.seconds or math.inf)
    for step in range(min(steps, MOST_VALUES_SHOWN // sum(map(len, market.buyers)))):
        if time.monotonic() > deadline:
            return
        yield step
