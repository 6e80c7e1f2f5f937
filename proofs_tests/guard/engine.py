"""Runs a plan, for pytest, for `kspm verify` and for the notebook's functions."""

import math
import time
from collections.abc import Callable
from functools import partial

from proofs_tests.guard.plan import Plan, Task
from proofs_tests.guard.properties.claims import BENCHMARKS
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import (
    LeastShare,
    NoWorseThan,
    OfAnAlgorithm,
    Share,
    Valid,
)
from proofs_tests.guard.reporting.notes import Note, NoteTaker
from proofs_tests.guard.reporting.result import Result
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import CORPUS, HIDDEN
from proofs_tests.guard.search import Search, rows_for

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
    options, checked = plan.options, _property(plan, task)
    tester = Tester(checked, options.algorithm_timeout * options.is_asked_for, options.sizes)
    tester.deadline = time.monotonic() + (task.seconds or math.inf)
    given = [market for market in plan.given if market.K == task.units]
    search = Search(tester, f"{options.seed} {task.name}", given, plan.remembered)
    note, heard, least = NoteTaker(options, task, checked, search), 0.0, checked.worst

    def tell() -> None:
        nonlocal heard, least
        has_fallen = task.kind == "worst" and checked.worst is not least
        if time.monotonic() - heard > SECONDS_BETWEEN_NOTES / (10 if has_fallen else 1):
            take(note.so_far())
            heard, least = time.monotonic(), checked.worst

    tester.after_each = tell if options.is_asked_for else tester.after_each
    try:
        failure = _counterexample(search, task, may_settle=options.search_time is None)
    except KeyboardInterrupt:
        take(note.so_far())
        raise
    take(note.at_the_end(failure))


def _property(plan: Plan, task: Task) -> OfAnAlgorithm:
    claim = plan.options.claim(plan.guarantee, task.units)
    if task.kind == "valid":
        return Valid(plan.algorithm, claim)
    if task.kind == "baseline":
        assert plan.baseline
        return NoWorseThan(plan.algorithm, plan.baseline, claim)
    kind = LeastShare if task.kind == "worst" else Share
    return kind(plan.algorithm, BENCHMARKS[task.benchmark], claim)


def _counterexample(search: Search, task: Task, may_settle: bool) -> Failure | None:
    checked, budget = search.tester.property, task.budget
    assert isinstance(checked, OfAnAlgorithm)
    rows = rows_for(checked.claim, task.among_many)
    rows = [row for row in rows if not (task.turn and row.generators is CORPUS)]
    if task.kind == "worst":
        return search.counterexample(partial(search.for_the_worst, rows, budget, may_settle))
    no_hunt = budget._replace(hunt=0)
    failure = search.counterexample(
        partial(search.through, rows, no_hunt if task.among_many else budget)
    )
    if task.is_main and checked.outside and not search.tester.coverage.tried:  # about crowds?
        return search.counterexample(partial(search.through, [HIDDEN], no_hunt))
    return failure
