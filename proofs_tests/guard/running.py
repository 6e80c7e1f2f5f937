"""Runs a plan, for pytest, `kspm verify` and the notebook's functions."""

from collections.abc import Callable
from functools import partial

from proofs_tests.guard.claims import BENCHMARKS
from proofs_tests.guard.notes import Note, NoteTaker
from proofs_tests.guard.outcomes import Setting
from proofs_tests.guard.plan import Plan, Task
from proofs_tests.guard.properties import earns_what_the_baseline_does
from proofs_tests.guard.result import Result
from proofs_tests.guard.schedule import HIDDEN
from proofs_tests.guard.search import Search, rows_for
from proofs_tests.guard.tester import Clock, Tester
from proofs_tests.markets.rows import CORPUS

SECONDS_BETWEEN_NOTES = 1  # unless the least share falls


def run(
    plan: Plan,
    listener: Callable[[Note], None] = lambda note: None,
    stops_at_a_failure: bool = False,
) -> Result:
    """Runs each search of the plan, and returns the result. The listener hears how each search
    stands as it goes. Ctrl-C gives the result so far."""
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
    """Runs one task, and hands its notes to `take`. The clock never thins the default run."""
    options, seconds = plan.options, plan.options.algorithm_timeout * plan.options.is_asked_for
    tester = Tester(task.property, _setting(plan, task), seconds, options.sizes)
    tester.clock = Clock(task.seconds)
    given = [market for market in plan.given if market.K == task.units]
    search = Search(tester, f"{options.seed} {task.name}", given, plan.remembered)
    note, least = NoteTaker(options, task, search), tester.coverage.worst
    heard: Clock | None = None  # since the last note

    def tell() -> None:
        nonlocal heard, least
        has_fallen = task.is_for_the_worst and tester.coverage.worst is not least
        pause = SECONDS_BETWEEN_NOTES / (10 if has_fallen else 1)
        if not heard or heard.elapsed > pause or (search.failure and not note.counterexample):
            take(note.so_far())
            heard, least = Clock(), tester.coverage.worst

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
    """Runs the stages that the task asks for, and leaves any counterexample with the search."""
    budget, coverage = task.budget, search.tester.coverage
    rows = rows_for(search.tester.setting.claim, task.among_many)
    rows = [row for row in rows if not (task.turn and row.generators is CORPUS)]
    no_optimiser = budget._replace(optimisation=0)
    if task.is_for_the_worst:
        search.find(partial(search.for_the_worst, rows, budget, may_settle))
    else:
        search.find(partial(search.through, rows, no_optimiser if task.among_many else budget))
        if task.is_main and coverage.outside and not coverage.tried:  # it may be about crowds
            search.find(partial(search.through, [HIDDEN], no_optimiser))
