"""What the run found of kspm itself: it matches, conforms, differs, or is broken.

A check of kspm declares what its failure means, with the marker `promise` or `contract`.
"""

from collections.abc import Generator, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any, cast

import pytest

from proofs_tests.examples.model import Instance
from proofs_tests.guard.findings import BROKEN, DIFFERS, Finding, Found
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.under_test.watchdog import Stuck
from proofs_tests.harness.evidence import checks, lemmas
from proofs_tests.harness.report.causes import cause_of, is_timeout
from proofs_tests.harness.report.verdict import Section
from proofs_tests.regression import reach, source
from proofs_tests.regression.swarm.scenarios import Scenario
from proofs_tests.regression.trying import try_market

MATCHES, CONFORMS = "matches", "conforms"
KEY, REACHED, DEPARTURE, CRASH = "kspm", "reached", "departure", "crash"  # of user properties
MARKERS = {"promise": BROKEN, "contract": DIFFERS}  # what a failure shows
FOLDER = Path(__file__).resolve().parent
AGAIN = FOLDER / "test_again.py"
PROOF = FOLDER.parent / "part6_theorem/test_proved_design.py"
LAST_FAILURES = "kspm/regression"  # in pytest's cache
MOST_REMEMBERED = 5
LINES_OF_A_MARKET = 16
UPDATE_CORPUS = "python -m proofs_tests.guard.update_corpus"
KEPT = "kspm {}: it kept its promises and the contract on every market tried."
AS_PROVED = "On the small stored markets, it makes the offers of the proved algorithm."


def last_failures(config: pytest.Config) -> dict[str, list[Any]]:
    """The `tests` that failed in the last run that had failures, and their `cases`."""
    found = config.cache.get(LAST_FAILURES, {}) if hasattr(config, "cache") else {}
    return {"tests": [], "cases": []} | found


def last_cases(config: pytest.Config) -> list[list[Any]]:
    """Each as its fields. One that another release stored in another form is passed over."""
    return [case for case in last_failures(config)["cases"] if len(case) == len(Scenario._fields)]


class KspmVerdict:
    """A plugin. Workers attach findings to their reports, and the main process gathers them."""

    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.required: dict[str, str] = {}  # each regression check, with its file
        self.passed: set[str] = set()
        self.findings: dict[str, Finding] = {}  # by test
        self.reached: set[str] = set()
        self.departures: set[str] = set()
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
        elif error and item.get_closest_marker("regression"):
            cause = f"a check itself raised {type(error).__name__}, in {item.nodeid}"
            is_proof = item.path.resolve() == PROOF
            unproved = "the theorem is not proved for the `design` that it is compared with"
            report.user_properties.append((CRASH, unproved if is_proof else cause))
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Gathers the outcomes."""
        notes: dict[str, Any] = dict(report.user_properties)
        if report.passed and report.when == "call":
            self.passed.add(report.nodeid)
        self.was_stuck |= "stuck" in notes
        self.reached.update(notes.get(REACHED, ()))
        self.departures.update(filter(None, [notes.get(DEPARTURE)]))
        if KEY in notes:
            self.findings[report.nodeid] = cast(Finding, notes[KEY])
        elif cause := cause_of(report) or notes.get(CRASH):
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
            is_broken = first["verdict"] == BROKEN
            words = _with_market("kspm is broken.", first) if is_broken else self._differs(first)
            return Section({KEY: first["verdict"]}, list(words), stands_alone=True)
        if self.causes and not self.config.getoption("algorithm"):
            line = f"There is no verdict on kspm: {self.causes[0]}."
            return Section({KEY: None}, [line], stands_alone=True)
        if not self._is_complete():
            return Section({KEY: None})
        verdict, remark = MATCHES, AS_PROVED
        if self.departures:
            verdict, remark = CONFORMS, f"Its answers are its own: {min(self.departures)}."
        lines = [KEPT.format(verdict), remark, *self._not_reached()]
        return Section({KEY: verdict}, lines, stands_alone=True)

    def _is_complete(self) -> bool:
        """Whether every regression check came to an end."""
        files = {path.name for path in FOLDER.glob("test_*.py")} - {AGAIN.name} | {PROOF.name}
        has_ended = self.required.keys() <= self.passed | self.findings.keys()
        return has_ended and files <= set(self.required.values())

    def _differs(self, finding: Finding) -> Iterator[str]:
        """Only a run of all the regression checks can say that no promise failed."""
        yield from _with_market("kspm differs.", finding)
        if not self._is_complete():
            yield "To learn whether it fails a promise, run `pytest -n auto -m regression`."
        elif finding.get("is_only_stored"):
            yield "It kept its promises and the contract on every market tried. If you mean those"
            yield f"revenues to fall, store the new ones: {UPDATE_CORPUS} --accept-lower"
        else:
            yield "No market of this run shows that it fails a promise, but it falls short of the"
            yield "contract, so the proof does not cover it. No stored revenue can clear that."

    def _not_reached(self) -> Iterator[str]:
        """Nothing under a debugger or a tracer, where no line is noted."""
        missed = [place.partition(":") for place in reach.lines() if place not in self.reached]
        for file, own in groupby(missed if self.reached else [], key=lambda parts: parts[0]):
            lines = [line for _, _, line in own]
            word = "lines" if lines[1:] else "line"
            yield f"No regression check ran {file}, {word} {', '.join(lines)}."

    def _ranked(self) -> list[str]:
        """The failed tests: the gravest first, and then a short market first."""

        def rank(test: str) -> tuple[Any, ...]:
            one = self.findings[test]
            is_vague = not one["market"], not one.get("origin")
            return (
                one["verdict"] != BROKEN,
                "is_only_stored" in one,
                *is_vague,
                len(one["market"]),
                test,
            )

        return sorted(self.findings, key=rank)


def _with_market(verdict: str, finding: Finding) -> Iterator[str]:
    """The verdict, with the start of the market."""
    words, code = finding["words"], finding["market"].splitlines()
    space = "\n" if "\n" in words else " "
    yield f"{verdict} {words}" + f"{space}This market shows it:" * bool(code)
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
    is_a_check = isinstance(error, AssertionError | pytest.fail.Exception)
    if not (is_a_check or source.was_raised_by_kspm(error)):
        return None
    arguments = checks.LAST_ARGUMENTS if item.get_closest_marker("step") else []
    parts = [part for one in arguments for part in (one, *(one if type(one) is tuple else ()))]
    try:
        for market in (part for part in parts if isinstance(part, Instance)):
            try_market(market)
    except Found as found:
        return found.finding
    return Finding(verdict=verdicts[0], words=f"{item.nodeid} fails.", market="")
