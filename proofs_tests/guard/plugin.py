"""The pytest side of the guard: it starts the workers and the watchdog, and picks the checks."""

import os
from pathlib import Path

import pytest

from proofs_tests.guard import built_in
from proofs_tests.guard.checking import SETUP, Setup
from proofs_tests.guard.options import Options, add_options
from proofs_tests.guard.properties.claims import THEOREM, Claim
from proofs_tests.guard.reporting.algorithm_report import AlgorithmReport
from proofs_tests.guard.subjects import trial
from proofs_tests.guard.subjects.loading import NotLoaded
from proofs_tests.guard.subjects.watchdog import Watchdog
from proofs_tests.guard.subjects.worker import Worker, memory_cap

CHECKS = Path(__file__).resolve().with_name("test_algorithm.py")
BASELINE_CHECK = CHECKS.with_name("test_baseline.py")
ROLES = {"algorithm": trial.ALGORITHM, "baseline": trial.BASELINE, "guarantee": trial.CLAIM}


def pytest_addoption(parser: pytest.Parser) -> None:
    add_options(parser)


def pytest_configure(config: pytest.Config) -> None:
    options = Options.of(config)
    share = options.constant_share()
    names = {option: getattr(options, option) for option in ROLES}
    names = {option: name for option, name in names.items() if name is not None}
    if share:
        del names["guarantee"]
    # Each of xdist's processes has its own workers.
    count = len(names) * getattr(config, "workerinput", {}).get("workercount", 1)
    workers = {option: _loaded(config, option, names[option], count) for option in names}
    claim = (
        Claim(options.guarantee, share or workers["guarantee"]) if options.guarantee else THEOREM
    )
    terminal = os.dup(2) if options.is_asked_for and os.isatty(2) else None  # before it is captured
    if terminal:
        config.add_cleanup(lambda: os.close(terminal))
    algorithm = workers.get("algorithm") or trial.InProcess(built_in.design)
    config.stash[SETUP] = Setup(options, algorithm, workers.get("baseline"), claim, terminal)

    config.pluginmanager.register(AlgorithmReport(options))
    if options.algorithm and config.args_source != pytest.Config.ArgsSource.ARGS:
        config.args[:] = [str(CHECKS.parent)]  # wherever the run was started
    # A short limit is meant for the user's algorithm, and ours is run to compare.
    config.add_cleanup(Watchdog(0 if options.algorithm else options.seconds).start())


def _loaded(config: pytest.Config, option: str, name: str, workers: int) -> Worker:
    worker = Worker(name, config.invocation_params.dir, ROLES[option], memory_cap(workers))
    config.add_cleanup(worker.stop)
    if not hasattr(config, "workerinput"):  # xdist's processes start theirs when they need it
        try:
            worker.start()
        except NotLoaded as fault:
            raise pytest.UsageError(f"--{option}={name}: {fault}") from None
        if config.getoption("dist", "no") != "no":
            worker.stop()
    return worker


def pytest_report_header(config: pytest.Config) -> str:
    return f"algorithm: {config.getoption('algorithm') or 'kspm.design (built in)'}"


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    return None if _is_wanted(collection_path, config) else True


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Files named on the command line are collected regardless."""
    wanted = {path: _is_wanted(path, config) for path in {item.path for item in items}}
    config.hook.pytest_deselected(items=[item for item in items if not wanted[item.path]])
    options = config.stash[SETUP].options
    tests = [test for check in options.checks() for test in options.tests_of(check)]
    # A check of a benchmark that is not asked for is no test of this run, so it is not counted.
    items[:] = [
        item
        for item in items
        if wanted[item.path] and (item.path.resolve() != CHECKS or item.name.split("[")[0] in tests)
    ]


def _is_wanted(path: Path, config: pytest.Config) -> bool:
    files = [CHECKS, BASELINE_CHECK] if config.getoption("baseline") else [CHECKS]
    if config.getoption("algorithm"):
        return any(file.is_relative_to(path.resolve()) for file in files)
    return path.resolve() != BASELINE_CHECK or BASELINE_CHECK in files
