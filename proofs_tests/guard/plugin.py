"""The pytest side of the guard: it starts the workers and the watchdog, and picks the checks."""

import os
from pathlib import Path

import pytest

from kspm.cli.output import printable
from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in, given
from proofs_tests.guard.checking import Checks
from proofs_tests.guard.options import Options, add_options
from proofs_tests.guard.reporting.algorithm_report import AlgorithmReport
from proofs_tests.guard.subjects import trial
from proofs_tests.guard.subjects.loading import NotLoaded
from proofs_tests.guard.subjects.watchdog import Watchdog
from proofs_tests.guard.subjects.worker import Worker, memory_cap

CHECKS, TERMINAL = pytest.StashKey[Checks](), pytest.StashKey[int | None]()
TESTS = Path(__file__).resolve().with_name("test_algorithm.py")
BASELINE_TESTS = TESTS.with_name("test_baseline.py")
ROLES = {"algorithm": trial.ALGORITHM, "baseline": trial.BASELINE, "guarantee": trial.CLAIM}


def pytest_addoption(parser: pytest.Parser) -> None:
    """See options.py."""
    add_options(parser)


def pytest_configure(config: pytest.Config) -> None:
    """Loads what the options name, so that a mistake shows before any test runs."""
    try:
        options = Options.of(config)
        markets = _given_markets(config, options)
    except ValueError as fault:
        raise pytest.UsageError(printable(str(fault))) from None
    names = {option: getattr(options, option) for option in ROLES}
    names = {option: name for option, name in names.items() if name is not None}
    if options.constant_share():
        del names["guarantee"]
    # Each of xdist's processes has its own workers.
    count = len(names) * getattr(config, "workerinput", {}).get("workercount", 1)
    workers = {option: _loaded(config, option, names[option], count) for option in names}
    algorithm = workers.get("algorithm") or trial.InProcess(built_in.design)
    claim, baseline = options.claim(workers.get("guarantee")), workers.get("baseline")
    remembered = given.remembered(config)
    config.stash[CHECKS] = Checks(options, algorithm, claim, baseline, markets, remembered)

    terminal = os.dup(2) if options.is_asked_for and os.isatty(2) else None  # before it is captured
    config.stash[TERMINAL] = terminal
    if terminal:
        config.add_cleanup(lambda: os.close(terminal))
    config.pluginmanager.register(AlgorithmReport(options))
    if options.runs_alone and config.args_source != pytest.Config.ArgsSource.ARGS:
        config.args[:] = [str(TESTS.parent)]  # wherever the run was started
    # A short limit is meant for the user's algorithm, and ours is run to compare.
    config.add_cleanup(Watchdog(0 if options.algorithm else options.seconds).start())


def _given_markets(config: pytest.Config, options: Options) -> list[Instance]:
    """That of `--market`, if any."""
    if options.market is None or options.units is None:
        return []
    path = config.invocation_params.dir / Path(options.market).expanduser()
    return [Instance(given.read_buyers(path, config.getoption("market_options")), options.units)]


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
    return None if _is_wanted(collection_path, config) else True


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Files named on the command line are collected regardless."""
    wanted = {path: _is_wanted(path, config) for path in {item.path for item in items}}
    config.hook.pytest_deselected(items=[item for item in items if not wanted[item.path]])
    options = config.stash[CHECKS].options
    tests = [test for check in options.checks() for test in options.tests_of(check)]
    # A check that is not asked for is no test of this run, so it is not counted.
    items[:] = [
        item
        for item in items
        if wanted[item.path] and (item.path.resolve() != TESTS or item.name.split("[")[0] in tests)
    ]


def _is_wanted(path: Path, config: pytest.Config) -> bool:
    """Whether the options leave this file or folder in the run."""
    options = config.stash[CHECKS].options
    files = [TESTS, BASELINE_TESTS] if options.baseline else [TESTS]
    if options.runs_alone:
        return any(file.is_relative_to(path.resolve()) for file in files)
    return path.resolve() != BASELINE_TESTS or BASELINE_TESTS in files
