"""Gathers what was collected and how it ended, from xdist's workers too, and reports it."""

from collections.abc import Generator
from pathlib import Path
from typing import Any, cast

import pytest

from proofs_tests.guard.verdicts.findings import FINDINGS
from proofs_tests.harness.report import ledger, render
from proofs_tests.harness.report.route import Route
from proofs_tests.steps import STEPS

SUITE = Path(__file__).resolve().parents[2]
FILTERS = (
    "keyword",
    "markexpr",
    "deselect",
    "ignore",
    "ignore_glob",
    "lf",
    "stepwise",
    "stepwise_skip",
    "stepwise_reset",
    "algorithm",
)
FINISHED = (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED)


class Reporter:
    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.entries: dict[str, ledger.Entry] = {}
        self.outcomes: dict[str, str] = {}
        self.results: list[ledger.Result] = []
        self.route = Route()
        self.failures = 0

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_make_collect_report(
        self,
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        """Sees every test of a file before any is deselected, so a part never passes for a step."""
        report = yield
        for node in report.result or ():
            if isinstance(node, pytest.Item) and (entry := ledger.entry_of(node)):
                self.entries[entry["id"]] = entry
                if entry["step"] not in STEPS:
                    report.outcome = "failed"
                    report.longrepr = f"{node.nodeid}: steps.py has no step {entry['step']!r}"
        return report

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        for entry in getattr(node, "workeroutput", {}).get("proof_entries", ()):
            self.entries[entry["id"]] = entry

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.outcomes[report.nodeid] = ledger.FAILED
            self.failures += 1
        elif report.when == "call" and report.passed and not hasattr(report, "wasxfail"):
            self.outcomes.setdefault(report.nodeid, ledger.PASSED)
            if used := dict(report.user_properties).get("rests_on"):
                self.route.rests_on[report.nodeid] = cast(dict[str, list[str]], used)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if hasattr(self.config, "workeroutput"):
            self.config.workeroutput["proof_entries"] = list(self.entries.values())
            return
        if self._only_lists_tests():
            return
        is_cut_short = 0 < (self.config.getoption("maxfail") or 0) <= self.failures
        if is_cut_short and session.exitstatus == pytest.ExitCode.INTERRUPTED:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED  # xdist calls -x an interruption
        demanded = self._demanded() if session.exitstatus in FINISHED and not is_cut_short else []
        self.results = ledger.results(self.entries.values(), self.outcomes, demanded)
        if any(result.status == ledger.FAILED for result in self.results):
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        if path := report_path(self.config):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(self._report(path.suffix.lower()), encoding="utf-8")

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if lines := list(render.as_table(self.results, self.route)):
            terminalreporter.section("proof of Theorem 14")
            terminalreporter.write_line("\n".join(lines))

    def _report(self, suffix: str) -> str:
        """An algorithm's findings can depend on the clock, so they are there only if asked for."""
        findings, is_alone = self.config.stash[FINDINGS], self.config.getoption("algorithm")
        is_asked_for = is_alone or self.config.getoption("baseline")
        if suffix == ".json":
            algorithm = findings.as_record() if is_asked_for else None
            return render.as_json(self.results, self.route, algorithm)
        parts = [] if is_alone else [render.as_markdown(self.results, self.route)]
        return "\n".join([*parts, findings.as_markdown()] if is_asked_for else parts)

    def _only_lists_tests(self) -> bool:
        modes = ("collectonly", "setuponly", "setupplan", "showfixtures", "show_fixtures_per_test")
        return any(self.config.getoption(mode, None) for mode in modes)

    def _demanded(self) -> list[str]:
        """The steps that this run set out to check in full."""
        config = self.config
        if any(config.getoption(name, None) for name in FILTERS):
            return []
        if config.getoption("pyargs") and SUITE.name in config.args:
            paths = [SUITE]
        else:
            paths = [(config.invocation_params.dir / arg).resolve() for arg in config.args]
        if not any(SUITE.is_relative_to(path) for path in paths):
            return []
        return list(config.getoption("step") or STEPS)


def report_path(config: pytest.Config) -> Path | None:
    name = config.getoption("proof_report")
    return None if name is None else config.invocation_params.dir / Path(name).expanduser()
