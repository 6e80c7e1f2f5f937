"""Gathers which tests there are, how each ended and what it noted, from xdist's workers too.

The verdicts on the proof, on kspm and on an algorithm are all made from this.
"""

from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

import pytest

from proofs_tests.harness.report import ledger
from proofs_tests.harness.report.causes import cause_of
from proofs_tests.steps import STEPS, step_of_file


class Collector:
    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.entries: dict[str, ledger.Entry] = {}  # each test of a step
        self.markers: dict[str, list[str]] = {}  # of each test
        self.outcomes: dict[str, str] = {}
        self.failures: list[pytest.TestReport] = []
        self.properties: dict[str, dict[str, Any]] = {}  # each test's, the latest of each name
        self.listeners: dict[str, Callable[[Any], None]] = {}  # each hears one, as it comes
        self.causes: list[str] = []  # why some checks came to no end
        self.uncollected: set[str] = set()  # the folders with a file that could not be collected
        self.was_interrupted = False

    def noted(self, name: str) -> dict[str, Any]:
        """Returns one user property, by the tests that have it."""
        return {test: own[name] for test, own in self.properties.items() if name in own}

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_make_collect_report(self) -> Generator[None, Any, Any]:
        """Sees every test before any is deselected, so that a part never passes for the whole."""
        report = yield
        for node in report.result or ():
            if not isinstance(node, pytest.Item):
                continue
            self.markers[node.nodeid] = [marker.name for marker in node.iter_markers()]
            if entry := ledger.entry_of(node):
                self.entries[entry["id"]] = entry
                if entry["step"] not in STEPS:
                    report.outcome = "failed"
                    report.longrepr = f"{node.nodeid}: steps.py has no step {entry['step']!r}"
                elif step_of_file(node.path.name) not in (None, entry["step"]):
                    report.outcome = "failed"  # `--step` would not load it
                    report.longrepr = f"{node.nodeid}: steps.py gives this file to another step"
        return report

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if cause := cause_of(report):
            self.causes.append(cause)
            self.uncollected.add(Path(report.nodeid).parent.name)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.properties.setdefault(report.nodeid, {}).update(report.user_properties)
        for name, value in report.user_properties:
            if name in self.listeners:
                self.listeners[name](value)
        if cause := cause_of(report):
            self.causes.append(cause)
            self.outcomes[report.nodeid] = ledger.NOT_RUN
        elif report.failed:
            self.outcomes[report.nodeid] = ledger.FAILED
            self.failures.append(report)
        elif report.when == "call" and report.passed and not hasattr(report, "wasxfail"):
            self.outcomes.setdefault(report.nodeid, ledger.PASSED)

    def pytest_keyboard_interrupt(self) -> None:
        self.was_interrupted = True

    def pytest_sessionfinish(self) -> None:
        """Hands on what this process collected. Under xdist only the workers collect."""
        if hasattr(self.config, "workeroutput"):
            self.config.workeroutput["collected"] = self.entries, self.markers

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any, error: object) -> None:
        if error and not self.outcomes:  # later, the test that it was running is named instead
            self.causes.append("a worker crashed")
        entries, markers = getattr(node, "workeroutput", {}).get("collected", ({}, {}))
        self.entries |= entries
        self.markers |= markers


COLLECTOR = pytest.StashKey[Collector]()


def collector_of(config: pytest.Config) -> Collector:
    """Returns the run's collector.

    Made at the first call: where a conftest loads the plugins late, they start in any order.
    """
    return config.stash.setdefault(COLLECTOR, Collector(config))
