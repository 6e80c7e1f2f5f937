"""The pytest side of the guard: it builds the plan, and gathers what its searches report."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import cast

import psutil
import pytest

from kspm.cli.output import printable
from proofs_tests.guard import flags, given
from proofs_tests.guard.plan import Plan, tasks_for
from proofs_tests.guard.reporting import plot
from proofs_tests.guard.reporting.notes import Note
from proofs_tests.guard.reporting.progress import Progress
from proofs_tests.guard.reporting.result import FAILED, Result, how_far
from proofs_tests.guard.under_test import trial
from proofs_tests.guard.under_test.loading import NotLoaded
from proofs_tests.guard.under_test.watchdog import Watchdog
from proofs_tests.guard.under_test.worker import Worker, memory_cap
from proofs_tests.harness.report import terminal
from proofs_tests.harness.report.verdict import Section

PLAN = pytest.StashKey[Plan]()
KEY = "guard"  # of a note among a report's user properties
TESTS = Path(__file__).resolve().with_name("test_algorithm.py")
ROLES = {"algorithm": trial.ALGORITHM, "baseline": trial.BASELINE, "guarantee": trial.CLAIM}


def pytest_addoption(parser: pytest.Parser) -> None:
    flags.declare(parser)


def pytest_configure(config: pytest.Config) -> None:
    """Loads what the options name, so that a mistake shows before any test runs."""
    try:
        options = flags.options_of(config)
        markets = given.markets_of(options, config.invocation_params.dir)
        if options.plot:
            plot.check(config.invocation_params.dir / options.plot)
    except ValueError as fault:
        raise pytest.UsageError(printable(str(fault))) from None
    names = {option: name for option in ROLES if (name := getattr(options, option)) is not None}
    if options.constant_share():
        del names["guarantee"]
    # Each of xdist's processes has its own workers.
    count = len(names) * getattr(config, "workerinput", {}).get("workercount", 1)
    workers = {option: _loaded(config, option, names[option], count) for option in names}
    plan = Plan(options, tasks_for(options), given=markets, remembered=given.remembered(config))
    config.stash[PLAN] = plan = replace(plan, **workers)  # type: ignore[arg-type]
    config.pluginmanager.register(Collector(config, plan))
    if options.runs_alone and config.args_source != pytest.Config.ArgsSource.ARGS:
        config.args[:] = [str(TESTS.parent)]  # wherever the run was started
    # A short limit is meant for the user's algorithm, and ours is run to compare.
    config.add_cleanup(Watchdog(0 if options.algorithm else options.algorithm_timeout).start())


def _loaded(config: pytest.Config, option: str, name: str, workers: int) -> Worker:
    """The worker for one option's function, which is known to load."""
    worker = Worker(name, config.invocation_params.dir, ROLES[option], memory_cap(workers))
    config.add_cleanup(worker.stop)
    if not hasattr(config, "workerinput"):  # xdist's processes start theirs when they need it
        try:
            worker.start()
        except NotLoaded as fault:
            raise pytest.UsageError(printable(f"--{option}={name}: {fault}")) from None
        if config.getoption("dist", "no") != "no":
            worker.stop()
    return worker


def pytest_report_header(config: pytest.Config) -> str:
    """Echoes what is being checked."""
    return f"algorithm: {config.getoption('algorithm') or 'kspm.design (built in)'}"


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """With `--algorithm` or `--worst`, nothing but the guard's tests is loaded."""
    is_elsewhere = not TESTS.is_relative_to(collection_path.resolve())
    return True if config.stash[PLAN].options.runs_alone and is_elsewhere else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Files named on the command line are collected regardless."""
    if config.stash[PLAN].options.runs_alone:
        config.hook.pytest_deselected(items=[one for one in items if one.path.resolve() != TESTS])
        items[:] = [item for item in items if item.path.resolve() == TESTS]


def forward(item: pytest.Item) -> Callable[[Note], None]:
    """Sends each note to the main process at once, in a report of the kind that pytest never shows.
    The last one also goes with the test's own report."""

    def send(note: Note) -> None:
        if note["has_ended"]:
            item.user_properties.append((KEY, note))
            return
        report = pytest.TestReport(item.nodeid, item.location, {}, "passed", None, "setup")
        report.user_properties.append((KEY, note))
        item.ihook.pytest_runtest_logreport(report=report)

    return send


class Collector:
    """Holds the latest note of each search, from whichever worker runs it."""

    def __init__(self, config: pytest.Config, plan: Plan) -> None:
        self.config, self.plan, self.notes = config, plan, dict[str, Note]()
        self.result = Result.of(plan.options, plan.tasks, {})
        self.is_main, self.was_interrupted = not hasattr(config, "workerinput"), False
        errors = open(os.dup(2), "w", 1)  # noqa: SIM115  (before it is captured)
        config.add_cleanup(errors.close)
        self.progress = Progress(errors)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if (note := _note_in(report)) and self.is_main:
            self.notes[note["task"]] = note
            self.progress.show(note)

    def pytest_keyboard_interrupt(self) -> None:
        """xdist would wait for its workers, which have not heard a signal sent to this process."""
        self.was_interrupted = True
        for child in psutil.Process().children() if self.is_main else []:
            with suppress(psutil.Error):
                child.terminate()

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        options, tasks = self.plan.options, self.plan.tasks
        was_interrupted = self.was_interrupted and not session.shouldfail and not session.shouldstop
        self.result = result = Result.of(options, tasks, self.notes, was_interrupted)
        if result.verdict == FAILED and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        if self.notes and hasattr(self.config, "cache"):
            self.config.cache.set(given.LAST_COUNTEREXAMPLES, result.counterexamples())
        if options.plot and result.worst_shares:
            plot.draw(result, self.config.invocation_params.dir / options.plot)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        """The summary, if any check ran."""
        if self.notes:
            terminal.write(terminalreporter, f"algorithm {self.result.name}", [str(self.result)])

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self, report: pytest.TestReport) -> tuple[str, str, str] | None:
        """Makes pytest's own last line read "4 passed, 1 of them passed up to" some size."""
        if getattr(report, "when", "") == "teardown" and (note := _note_in(report)):
            has_passed = report.passed and note["tried"] and not note["failure"]
            if has_passed and (extent := how_far([note])):
                return f"of them passed {extent}", "", ""
        return None

    def pytest_proof_section(self) -> Section | None:
        """An algorithm's findings can depend on the clock, so they are there only if asked for."""
        result, options = self.result, self.plan.options
        if not options.is_asked_for:
            return None
        record, markdown = {"algorithm": result.as_record()}, result.as_markdown()
        return Section(record, markdown=markdown, replaces_the_proof=options.runs_alone)


def _note_in(report: pytest.TestReport) -> Note | None:
    return cast(Note | None, dict(report.user_properties).get(KEY))
