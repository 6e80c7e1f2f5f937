"""The pytest side of the guard: `--algorithm`, its header, and its summary."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from proofs_tests.guard import built_in
from proofs_tests.guard.hunt import Score
from proofs_tests.guard.loading import Algorithm, NotLoaded, load

CHECKS = Path(__file__).resolve().with_name("test_algorithm.py")
ALGORITHM = pytest.StashKey[Algorithm]()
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
    add("--max-buyers", metavar="N", type=int, help="spare a slow algorithm any larger market")


def pytest_configure(config: pytest.Config) -> None:
    name, most_buyers = config.getoption("algorithm"), config.getoption("max_buyers")
    if name is not None and config.getoption("step"):
        raise pytest.UsageError("--algorithm runs no step of the proof, so it excludes --step")
    if most_buyers is not None and most_buyers < 2:
        raise pytest.UsageError("--max-buyers must be at least 2")
    if not 0 <= config.getoption("algorithm_timeout") <= MOST_SECONDS:
        raise pytest.UsageError(f"--algorithm-timeout must be from 0 to {MOST_SECONDS:,} seconds")
    try:
        config.stash[ALGORITHM] = (
            built_in.design if name is None else load(name, config.invocation_params.dir)
        )
    except NotLoaded as fault:
        raise pytest.UsageError(f"--algorithm={name}: {fault}") from None
    config.pluginmanager.register(Summary(name or "kspm.design", most_buyers))


def pytest_report_header(config: pytest.Config) -> str:
    return f"algorithm: {config.getoption('algorithm') or 'kspm.design (built in)'}"


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    if config.getoption("algorithm") and not CHECKS.is_relative_to(collection_path.resolve()):
        return True
    return None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.getoption("algorithm"):  # files named on the command line are collected regardless
        config.hook.pytest_deselected(items=[i for i in items if i.path.resolve() != CHECKS])
        items[:] = [item for item in items if item.path.resolve() == CHECKS]


class Summary:
    """Findings travel as the tests' user properties, which xdist brings back from any host."""

    def __init__(self, name: str, most_buyers: int | None) -> None:
        self.name, self.most_buyers = name, most_buyers
        self.findings: list[dict[str, Any]] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call":
            self.findings += [
                finding
                for key, finding in report.user_properties
                if key == "guard" and isinstance(finding, dict)
            ]

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self.findings:
            terminalreporter.section(f"algorithm {self.name}")
            terminalreporter.write_line("\n".join(self._lines()))

    def _lines(self) -> Iterator[str]:
        only = f", none with more than {self.most_buyers} buyers" if self.most_buyers else ""
        yield f"markets tried: {sum(f.get('tried', 0) for f in self.findings):,}{only}"
        scores = [(f["benchmark"], Score(*f["worst"])) for f in self.findings if "worst" in f]
        for benchmark, worst in sorted(dict(sorted(scores, reverse=True)).items()):
            yield (
                f"worst share of {benchmark}: {worst.share:.6f}, where {worst.due:.6f} "
                f"is due (n = {worst.buyers}, K = {worst.units})"
            )
        for counts in (finding["stored"] for finding in self.findings if "stored" in finding):
            invalid = f", no valid answer on {counts['invalid']}" if counts["invalid"] else ""
            yield (
                f"against the built-in algorithm on {sum(counts.values())} stored markets: earns "
                f"more on {counts['more']}, as much on {counts['same']}, "
                f"less on {counts['less']}{invalid}"
            )
