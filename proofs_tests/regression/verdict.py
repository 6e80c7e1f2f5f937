"""What the run found of kspm itself: it matches the proved algorithm, differs, or is broken.

A check of kspm declares what its failure means, with the marker `promise` or `equality`.
"""

import traceback
from collections.abc import Generator, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, cast

import pytest

from proofs_tests.examples.model import Instance
from proofs_tests.guard.findings import BROKEN, DIFFERS, Finding, Found
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.subjects.watchdog import Stuck
from proofs_tests.harness.evidence import lemmas
from proofs_tests.harness.report.causes import cause_of, is_timeout
from proofs_tests.harness.report.verdict import Section
from proofs_tests.regression import reach
from proofs_tests.regression.swarm.cases import Case
from proofs_tests.regression.trying import broken_promise_on

MATCHES, KEY, REACHED = "matches", "kspm", "reached"
MARKERS = {"promise": BROKEN, "equality": DIFFERS}  # what a failure shows
FOLDER = Path(__file__).resolve().parent
AGAIN = FOLDER / "test_again.py"
LAST_FAILURES = "kspm/regression"  # in pytest's cache
MOST_REMEMBERED = 5
LINES_OF_A_MARKET = 16
KEPT = (
    "kspm kept its promises on every market tried, and matches the proved algorithm on the "
    "small ones."
)
UPDATE = (
    "If you mean it to, change the proved `design` in proofs_tests/constructions/ to match,",
    "and store the new revenues with `python -m proofs_tests.guard.update_corpus`.",
)


def last_failures(config: pytest.Config) -> dict[str, list[Any]]:
    """The `tests` that failed in the last run that had failures, and their `cases`."""
    found = config.cache.get(LAST_FAILURES, {}) if hasattr(config, "cache") else {}
    return {"tests": [], "cases": []} | found


def last_cases(config: pytest.Config) -> list[list[Any]]:
    """Each as its fields. One that another release stored in another form is passed over."""
    return [case for case in last_failures(config)["cases"] if len(case) == len(Case._fields)]


class KspmVerdict:
    """A plugin. Workers attach findings to their reports, and the main process gathers them."""

    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.required: dict[str, str] = {}  # each regression check, with its file
        self.passed: set[str] = set()
        self.findings: dict[str, Finding] = {}  # by test
        self.reached: set[str] = set()
        self.causes: list[str] = []  # why a check came to no end
        self.was_stuck = False

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_make_collect_report(self) -> Generator[None, Any, Any]:
        """Sees every check before any is deselected, so that a part never passes for the whole."""
        report = yield
        for node in report.result or ():
            if isinstance(node, pytest.Item) and node.get_closest_marker("regression"):
                self.required[node.nodeid] = node.path.name
        return report

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        """Under xdist only the workers collect."""
        self.required |= getattr(node, "workeroutput", {}).get("regression_checks", {})

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, Any, Any]:
        """Attaches what a failure shows of kspm."""
        report = yield
        error = call.excinfo.value if call.excinfo and report.failed else None
        if error and not is_timeout(error) and (finding := _finding(item, error)):
            report.user_properties.append((KEY, finding))
            if isinstance(error, Found | Stuck):
                report.longrepr = str(error if isinstance(error, Found) else Found(finding))
            if isinstance(error, Stuck):
                item.session.shouldfail = "kspm is stuck, and each further test could be too"
                report.user_properties.append(("stuck", True))
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Gathers the outcomes."""
        notes: dict[str, Any] = dict(report.user_properties)
        if report.passed and report.when == "call":
            self.passed.add(report.nodeid)
        self.was_stuck |= "stuck" in notes
        self.reached.update(notes.get(REACHED, ()))
        if KEY in notes:
            self.findings[report.nodeid] = cast(Finding, notes[KEY])
        elif cause := cause_of(report):
            self.causes.append(cause)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        """A file that cannot be collected may hold checks of kspm."""
        self.causes += filter(None, [cause_of(report)])

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Remembers the failures, and has pytest show the plainest counterexample first."""
        if hasattr(self.config, "workeroutput"):
            self.config.workeroutput["regression_checks"] = self.required
            return
        if self.was_stuck:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED  # xdist calls it an interruption
        ranked = self._ranked()
        if hasattr(self.config, "cache") and (ranked or self._is_complete()):
            cases = [case for test in ranked if (case := self.findings[test].get("case"))]
            self.config.cache.set(
                LAST_FAILURES, {"tests": ranked, "cases": cases[:MOST_REMEMBERED]}
            )
        if reporter := self.config.pluginmanager.get_plugin("terminalreporter"):
            places = {test: place for place, test in enumerate(ranked)}
            failed = reporter.stats.get("failed", [])
            failed.sort(key=lambda report: places.get(report.nodeid, len(places)))

    def pytest_proof_section(self) -> Section:
        """The verdict, as the run's last lines."""
        if self.findings:
            first = self.findings[self._ranked()[0]]
            words = self._differs if first["verdict"] == DIFFERS else _broken
            return Section({KEY: first["verdict"]}, list(words(first)), stands_alone=True)
        if self.causes and not self.config.getoption("algorithm"):
            line = f"There is no verdict on kspm: {self.causes[0]}."
            return Section({KEY: None}, [line], stands_alone=True)
        if not self._is_complete():
            return Section({KEY: None})
        return Section({KEY: MATCHES}, [KEPT, *self._not_reached()], stands_alone=True)

    def _is_complete(self) -> bool:
        """Whether every regression check came to an end."""
        files = {path.name for path in FOLDER.glob("test_*.py")} - {AGAIN.name}
        has_ended = self.required.keys() <= self.passed | self.findings.keys()
        return has_ended and files <= set(self.required.values())

    def _differs(self, finding: Finding) -> Iterator[str]:
        """Only a run of all the regression checks can say that no promise failed."""
        yield f"kspm differs from the proved algorithm or the stored revenues: {finding['words']}"
        if self._is_complete():
            yield from ("No market of this run shows that it fails a promise.", *UPDATE)
        else:
            yield "To learn whether it fails a promise, run `pytest -n auto -m regression`."

    def _not_reached(self) -> Iterator[str]:
        """Nothing under a debugger or a tracer, where no line is noted."""
        missed = [place.partition(":") for place in reach.lines() if place not in self.reached]
        for file, own in groupby(missed if self.reached else [], key=lambda parts: parts[0]):
            lines = [line for _, _, line in own]
            word = "lines" if lines[1:] else "line"
            yield f"No regression check ran {file}, {word} {', '.join(lines)}."

    def _ranked(self) -> list[str]:
        """The failed tests: a broken promise before a difference, and a short market first."""

        def rank(test: str) -> tuple[Any, ...]:
            one = self.findings[test]
            is_vague = not one["market"], not one.get("origin")
            return one["verdict"] != BROKEN, *is_vague, len(one["market"]), test

        return sorted(self.findings, key=rank)


def _broken(finding: Finding) -> Iterator[str]:
    """The verdict, with the start of the market."""
    words, code = finding["words"], finding["market"].splitlines()
    space = "\n" if "\n" in words else " "
    yield f"kspm is broken. {words}" + f"{space}This market shows it:" * bool(code)
    yield from code[:LINES_OF_A_MARKET]
    if code[LINES_OF_A_MARKET:]:
        yield "    ... (the failure above has all of it)"


def _finding(item: pytest.Item, error: BaseException) -> Finding | None:
    """None if the failure says nothing of kspm, as when a lemma fails."""
    if isinstance(error, Found):
        return error.finding
    if isinstance(error, Stuck):
        code = as_code(error.market) if error.market else ""
        return Finding(verdict=BROKEN, words=str(error), market=code)
    verdicts = [MARKERS[mark.name] for mark in item.iter_markers() if mark.name in MARKERS]
    if not verdicts or getattr(item, "function", None).__module__ == lemmas.__name__:
        return None
    market = _market_at_hand(error)
    if market and (broken := broken_promise_on(market)):
        return broken
    return Finding(verdict=verdicts[0], words=f"{item.nodeid} fails.", market="")


def _market_at_hand(error: BaseException) -> Instance | None:
    """The innermost one among the failed test's variables."""
    for frame, _ in reversed(list(traceback.walk_tb(error.__traceback__))):
        for variable in frame.f_locals.values():
            for one in variable, *(variable if type(variable) is tuple else ()):
                if isinstance(one, Instance):
                    return one
    return None
