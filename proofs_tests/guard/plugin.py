"""The pytest side of the guard: `--algorithm` and the options around it."""

import os
from pathlib import Path

import pytest

from proofs_tests.guard import built_in
from proofs_tests.guard.markets.extent import Extent
from proofs_tests.guard.running.loading import Algorithm, NotLoaded
from proofs_tests.guard.running.worker import Worker
from proofs_tests.guard.verdicts.findings import Findings
from proofs_tests.guard.verdicts.standing import Standing

CHECKS = Path(__file__).resolve().with_name("test_algorithm.py")
BASELINE_CHECK = CHECKS.with_name("test_baseline.py")
ALGORITHM, BASELINE = (pytest.StashKey[Algorithm | Worker]() for _ in range(2))
TERMINAL = pytest.StashKey[int]()  # standard error as it is before the tests capture it
LIMITS = {  # the least setting of each, and what it leaves out
    "buyers": (2, "with more buyers"),
    "units": (1, "with more units"),
    "values": (2, "with more values for one buyer"),
    "exponent": (1, "with a value outside 10^-N to 10^N, or a chance or relative gap below 10^-N"),
}
DEFAULT_SECONDS = 30
MOST_SECONDS = 10**6


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("kspm").addoption
    add(
        "--algorithm",
        metavar="MODULE:FUNCTION",
        help="run only the checks that any SPM algorithm must pass, on this one; "
        "path/to/file.py:function works too",
    )
    add(
        "--algorithm-timeout",
        metavar="SECONDS",
        type=float,
        default=DEFAULT_SECONDS,
        help=f"time allowed for one market; 0 for no limit (default: {DEFAULT_SECONDS})",
    )
    add("--baseline", metavar="MODULE:FUNCTION", help="also fail where this one earns more")
    for measure, (_, meaning) in LIMITS.items():
        add(f"--max-{measure}", metavar="N", type=int, help=f"try no market {meaning}")


def pytest_configure(config: pytest.Config) -> None:
    for option in "algorithm", "baseline":
        if config.getoption(option) is not None and config.getoption("step"):
            raise pytest.UsageError(f"--{option} runs no step of the proof, so it excludes --step")
    for measure, (least, _) in LIMITS.items():
        if getattr(limits_of(config), measure) < least:
            raise pytest.UsageError(f"--max-{measure} must be at least {least}")
    if not 0 <= config.getoption("algorithm_timeout") <= MOST_SECONDS:
        raise pytest.UsageError(f"--algorithm-timeout must be from 0 to {MOST_SECONDS:,} seconds")
    config.stash[ALGORITHM] = _loaded(config, "algorithm")
    config.stash[BASELINE] = _loaded(config, "baseline")
    name, baseline = config.getoption("algorithm"), config.getoption("baseline")
    config.pluginmanager.register(Findings(name, baseline, limits_of(config)))
    config.pluginmanager.register(Standing())
    if name and config.args_source != pytest.Config.ArgsSource.ARGS:
        config.args[:] = [str(CHECKS.parent)]  # wherever the run was started
    if (name or baseline) and os.isatty(2):
        config.stash[TERMINAL] = os.dup(2)
        config.add_cleanup(lambda: os.close(config.stash[TERMINAL]))


def limits_of(config: pytest.Config) -> Extent:
    given = {measure: config.getoption(f"max_{measure}") for measure in LIMITS}
    return Extent(**{measure: most for measure, most in given.items() if most is not None})


def _loaded(config: pytest.Config, option: str) -> Algorithm | Worker:
    if (name := config.getoption(option)) is None:
        return built_in.design
    worker = Worker(name, config.invocation_params.dir)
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
    items[:] = [item for item in items if wanted[item.path]]


def _is_wanted(path: Path, config: pytest.Config) -> bool:
    files = [CHECKS, BASELINE_CHECK] if config.getoption("baseline") else [CHECKS]
    if config.getoption("algorithm"):
        return any(file.is_relative_to(path.resolve()) for file in files)
    return path.resolve() != BASELINE_CHECK or BASELINE_CHECK in files
