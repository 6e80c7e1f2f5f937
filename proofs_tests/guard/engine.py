"""Runs a plan, for pytest, `kspm verify`, the notebook's functions and the regression checks."""

import math
import time
from collections.abc import Callable
from functools import partial

from proofs_tests.guard.plan import Plan, Task
from proofs_tests.guard.properties.claims import BENCHMARKS
from proofs_tests.guard.properties.revenue import earns_what_the_baseline_does
from proofs_tests.guard.properties.setting import Setting
from proofs_tests.guard.reporting.notes import Note, NoteTaker
from proofs_tests.guard.reporting.result import Result
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import CORPUS, HIDDEN
from proofs_tests.guard.search import Search, rows_for
from proofs_tests.guard.sizes import UNLIMITED

SECONDS_BETWEEN_NOTES = 1  # unless the least share falls


def run(
    plan: Plan,
    listener: Callable[[Note], None] = lambda note: None,
    stops_at_a_failure: bool = False,
) -> Result:
    """The listener hears how each search stands as it goes. Ctrl-C gives the result so far."""
    notes: dict[str, Note] = {}

    def take(note: Note) -> None:
        notes[note["task"]] = note
        listener(note)

    try:
        for task in plan.tasks:
            _search(plan, task, take)
            if stops_at_a_failure and notes[task.name]["failure"]:
                break
    except KeyboardInterrupt:
        return Result.of(plan.options, plan.tasks, notes, was_interrupted=True)
    return Result.of(plan.options, plan.tasks, notes)


def _search(plan: Plan, task: Task, take: Callable[[Note], None]) -> None:
    """The clock never thins the default run."""
    options, seconds = plan.options, plan.options.algorithm_timeout * plan.options.is_asked_for
    limits = options.sizes if task.listed is None else UNLIMITED
    tester = Tester(task.property, _setting(plan, task), seconds, limits)
    tester.deadline = time.monotonic() + (task.seconds or math.inf)
    given = [market for market in plan.given if market.K == task.units]
    search = Search(tester, f"{options.seed} {task.name}", given, plan.remembered)
    note, heard, least = NoteTaker(options, task, search), 0.0, tester.coverage.worst

    def tell() -> None:
        nonlocal heard, least
        has_fallen = task.is_for_the_worst and tester.coverage.worst is not least
        pause = SECONDS_BETWEEN_NOTES / (10 if has_fallen else 1)
        if time.monotonic() - heard > pause or (search.shrinker and not note.counterexample):
            take(note.so_far())
            heard, least = time.monotonic(), tester.coverage.worst

    tester.after_each = tell if options.is_asked_for else tester.after_each
    try:
        _try_markets(search, task, may_settle=options.search_time is None)
    except KeyboardInterrupt:
        take(note.so_far(is_the_last=True))
        raise
    take(note.at_the_end())


def _setting(plan: Plan, task: Task) -> Setting:
    baseline = plan.baseline if task.property is earns_what_the_baseline_does else None
    claim = plan.options.claim(plan.guarantee, task.units)
    return Setting(plan.algorithm, claim, BENCHMARKS.get(task.benchmark), baseline)


def _try_markets(search: Search, task: Task, may_settle: bool) -> None:
    """Leaves any counterexample with the search's shrinker."""
    budget, coverage = task.budget, search.tester.coverage
    rows = rows_for(search.tester.setting.claim, task.among_many)
    rows = [row for row in rows if not (task.turn and row.generators is CORPUS)]
    no_hunt = budget._replace(hunt=0)
    if task.listed is not None:
        search.counterexample(partial(search.through_a_list, task.listed), budget.shrinking)
    elif task.is_for_the_worst:
        search.counterexample(partial(search.for_the_worst, rows, budget, may_settle))
    else:
        search.counterexample(partial(search.through, rows, no_hunt if task.among_many else budget))
        if task.is_main and coverage.outside and not coverage.tried:  # it may be about crowds
            search.counterexample(partial(search.through, [HIDDEN], no_hunt))
