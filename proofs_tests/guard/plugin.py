"""The pytest side of the guard: it builds the plan, and reports what came of it."""

import os
import sys
from collections.abc import Callable, Generator
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import pytest
from hypothesis import settings

from kspm.cli.output import printable
from kspm.cli.verify import ALGORITHM_OPTIONS
from proofs_tests.guard import given, plot
from proofs_tests.guard.notes import Note, Progress
from proofs_tests.guard.options import ASKING, Options
from proofs_tests.guard.plan import Plan, tasks_for
from proofs_tests.guard.result import Result, how_far
from proofs_tests.guard.under_test import trial
from proofs_tests.guard.under_test.loading import NotLoaded
from proofs_tests.guard.under_test.watchdog import Watchdog
from proofs_tests.guard.under_test.worker import Worker, memory_cap
from proofs_tests.harness.counterexamples import (
    COUNTEREXAMPLE,
    REPLAYED,
    Refuted,
    plainest_first,
    recalled,
    remember,
)
from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES
from proofs_tests.harness.report import terminal
from proofs_tests.harness.report.collector import collector_of
from proofs_tests.harness.report.verdict import Section
from proofs_tests.harness.seed import SEED
from proofs_tests.markets import corpus

PLAN, RESULT = pytest.StashKey[Plan](), pytest.StashKey[Result]()
KEY = "guard"  # of a note among a report's user properties
TESTS = Path(__file__).resolve().with_name("test_algorithm.py")
ROLES = {"algorithm": trial.ALGORITHM, "baseline": trial.BASELINE, "guarantee": trial.CLAIM}


def pytest_addoption(parser: pytest.Parser) -> None:
    for flag, keywords in ALGORITHM_OPTIONS.items():
        parser.getgroup("kspm").addoption(flag, **keywords)


def _options_of(config: pytest.Config) -> Options:
    """Returns the options on pytest's command line. Raises ValueError."""
    names = (flag.removeprefix("--").replace("-", "_") for flag in ALGORITHM_OPTIONS)
    flags = {name: config.getoption(name) for name in names}
    for name in (*ASKING, "worst") if config.getoption("step") else ():
        if flags[name] not in (None, False):
            flag = name.replace("_", "-")
            raise ValueError(f"--{flag} runs no step of the proof, so it excludes --step")
    # Hypothesis's plugin may not have loaded the profile yet.
    profile = config.getoption("hypothesis_profile")
    examples = (settings.get_profile(profile) if profile else settings()).max_examples
    return Options.of(**flags, seed=config.stash[SEED], rounds=max(1, examples // DEFAULT_EXAMPLES))


def pytest_configure(config: pytest.Config) -> None:
    """Loads what the options name, so that a mistake shows before any test runs."""
    try:
        options = _options_of(config)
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
    remembered = list(map(corpus.market_of, recalled(config, "record")))
    plan = Plan(options, tasks_for(options), given=markets, remembered=remembered)
    plan = config.stash[PLAN] = replace(plan, **workers)  # type: ignore[arg-type]
    if not hasattr(config, "workerinput"):
        try:
            plan.check()
        except ValueError as fault:
            raise pytest.UsageError(printable(str(fault))) from None
        errors = open(os.dup(2), "w", 1)  # noqa: SIM115  (before it is captured)
        config.add_cleanup(errors.close)
        collector_of(config).listeners[KEY] = Progress(errors).show
    if options.runs_alone and config.args_source != pytest.Config.ArgsSource.ARGS:
        config.args[:] = [str(TESTS.parent)]  # wherever the run was started
    # A short limit is meant for the user's algorithm, and ours is run to compare.
    config.add_cleanup(Watchdog(0 if options.algorithm else options.algorithm_timeout).start())


def _loaded(config: pytest.Config, option: str, name: str, workers: int) -> Worker:
    """Returns the worker for one option's function, which is known to load."""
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
    """Loads nothing but the guard's tests, with `--algorithm` or `--worst`."""
    is_elsewhere = not TESTS.is_relative_to(collection_path.resolve())
    return True if config.stash[PLAN].options.runs_alone and is_elsewhere else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Deselects all but the guard's tests, since a file that is named is collected regardless."""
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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, Any]:
    """Attaches a counterexample to the report, in the traceback's place."""
    report = yield
    if call.excinfo and isinstance(error := call.excinfo.value, Refuted) and report.failed:
        report.user_properties.append((COUNTEREXAMPLE, error.counterexample))
        report.longrepr = str(error)
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_sessionfinish(session: pytest.Session) -> None:
    """Makes the result, remembers the failures, and has pytest show the plainest first."""
    config = session.config
    plan, collector = config.stash[PLAN], collector_of(config)
    notes = {note["task"]: note for note in collector.noted(KEY).values()}
    was_interrupted = collector.was_interrupted and not (session.shouldfail or session.shouldstop)
    result = config.stash[RESULT] = Result.of(plan.options, plan.tasks, notes, was_interrupted)
    if hasattr(config, "workerinput"):
        return
    if not result.has_no_fault and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
    found = plainest_first(collector.noted(COUNTEREXAMPLE))
    if found or collector.noted(REPLAYED):
        remember(config, found)
    if reporter := config.pluginmanager.get_plugin("terminalreporter"):
        places = {test: place for place, test in enumerate(found)}
        reporter.stats.get("failed", []).sort(key=lambda one: places.get(one.nodeid, len(places)))


@pytest.hookimpl(specname="pytest_sessionfinish", wrapper=True, tryfirst=True)
def pytest_draw_the_plot(session: pytest.Session) -> Generator[None, None, None]:
    """Draws the plot last, so that a fault in it loses neither the result nor the report."""
    yield
    config = session.config
    path, result = config.stash[PLAN].options.plot, config.stash[RESULT]
    is_wanted = result.worst_shares and not hasattr(config, "workerinput")
    if path and is_wanted and (fault := plot.draw(result, config.invocation_params.dir / path)):
        print(printable(fault), file=sys.stderr)
        session.exitstatus = session.exitstatus or pytest.ExitCode.USAGE_ERROR


def pytest_terminal_summary(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> None:
    """Prints the summary, if any check ran."""
    if (result := config.stash[RESULT]).notes:
        terminal.write(terminalreporter, f"algorithm {result.name}", [str(result)])


@pytest.hookimpl(tryfirst=True)
def pytest_report_teststatus(report: pytest.TestReport) -> tuple[str, str, str] | None:
    """Makes pytest's own last line read "4 passed, 1 of them passed up to" some size."""
    if getattr(report, "when", "") == "teardown" and report.passed:
        note = cast(Note | None, dict(report.user_properties).get(KEY))
        if note and note["tried"] and not note["failure"] and (extent := how_far([note])):
            return f"of them passed {extent}", "", ""
    return None


def pytest_proof_section(config: pytest.Config) -> Section | None:
    """Returns the report's part on the algorithm, only if asked for, since it can depend on the
    clock."""
    result = config.stash[RESULT]
    if not result.options.is_asked_for:
        return None
    record, markdown = {"algorithm": result.as_record()}, result.as_markdown()
    return Section(record, markdown=markdown, replaces_the_proof=result.options.runs_alone)
