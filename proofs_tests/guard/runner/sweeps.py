"""A size sweep: one row of the schedule, size by size, for as long as the algorithm keeps pace."""

import math
import time
from collections.abc import Callable, Iterator
from random import Random

from proofs_tests.guard.generators.seed_inputs import MOST_BUYERS, PROBES
from proofs_tests.guard.runner.climbing import Start
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import SEEDS, Row
from proofs_tests.guard.sizes import SMALL, WORDS, Size

COSTLY_PART_OF_THE_TIME = 1 / 3  # there are several such rows, and each would use it all


def within_limits(row: Row, counts: dict[int, int], limits: Size) -> dict[int, int]:
    """The first size past a limit moves down to it."""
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
    """The clock only ever leaves markets out, and never a small one."""
    coverage, floor, slowest = tester.coverage, _ground(row), 0.0
    seconds = tester.seconds * (COSTLY_PART_OF_THE_TIME if row.is_costly else 1)
    patience = math.inf if row.is_small or not seconds else seconds
    sure = 1 if row.is_costly else len(PROBES)  # tried at each size, however long they take
    for size, count in within_limits(row, counts, tester.limits).items():
        where = f"{row.name}, at {WORDS[row.axis].format(size)}"
        end = floor if row.is_dense else max(floor, getattr(SMALL, row.axis))
        if slowest * size > patience * max(floor, 1):
            coverage.cut_short.append(f"{where} and beyond: it would take over {seconds:g} s")
            return coverage.end_at(row.axis, end)
        if not (row.is_dense and floor):
            progress(where)
        deadline, slowest = time.monotonic() + patience / 2, 0.0
        # Each size has its own chance, so that where one is cut short changes no other.
        cases = row.cases(size, count, Random(f"{seed} {where}"), tester.limits)
        for turn, case in enumerate(cases):
            if turn >= sure and time.monotonic() > deadline:
                coverage.cut_short.append(f"{where}: {count - turn} of {count}, for time")
                break
            case, market = case.fitted(tester.limits.exponent)
            gaps, missed, began = len(coverage.gaps), coverage.missed, time.monotonic()
            passed = tester.test(market, seconds, case)
            if coverage.missed > missed:
                coverage.end_at(row.axis, end)
            if row.is_costly and coverage.gaps[gaps:]:  # other markets that large may be easy
                coverage.cut_short.append(f"{where} and beyond: {coverage.gaps.pop().reason}")
                return coverage.end_at(row.axis, end)
            if passed:
                slowest = max(slowest, time.monotonic() - began)
                yield Start(case, passed)
        floor = size


def _ground(row: Row) -> int:
    """Up to this size the small markets have done the work."""
    return 0 if row.is_small or row.is_dense else int(getattr(SMALL, row.axis)) // 3
