"""What the run found of kspm itself: it matches the proved algorithm, differs, or is broken."""

from collections import Counter
from collections.abc import Generator
from pathlib import Path
from typing import Any, NoReturn, TypedDict, cast

import pytest

import kspm
from proofs_tests.examples import lottery
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.differential import BROKEN, DIFFERS
from proofs_tests.guard.reporting.algorithm_report import name_of
from proofs_tests.guard.schedule import SIZES
from proofs_tests.guard.subjects.watchdog import Stuck
from proofs_tests.harness.report.verdict import Section

MATCHES, KEY = "matches", "kspm"
SUITE = Path(__file__).resolve().parents[2]
CORPUS_PARTS = 4
# kspm matches only if so many tests of each of these passed.
REQUIRED = {
    "test_kspm_keeps_its_promises": sum(map(len, SIZES.values())),
    "test_lp_stays_and_revenue_does_not_fall": CORPUS_PARTS,
    "test_the_proved_design_is_kspms": 4,
    "test_earns_its_share_of_the_lp": 1,
    "test_history_does_not_matter": 1,
}
UPDATE = (
    "If you mean it to, change the proved `design` in proofs_tests/constructions/ to match,",
    "and store the new revenues with `python -m proofs_tests.guard.update_corpus`.",
)
LINES_OF_A_MARKET = 16


class Finding(TypedDict):
    verdict: str
    words: str
    market: str  # as code, or empty
    is_shrunk: bool


def fail_with(finding: Finding, request: pytest.FixtureRequest, text: str = "") -> NoReturn:
    request.node.user_properties.append((KEY, finding))
    pytest.fail(text or f"{finding['words']} The market:\n\n{finding['market']}", pytrace=False)


class KspmVerdict:
    def __init__(self) -> None:
        self.passed: Counter[str] = Counter()
        self.findings: dict[str, Finding] = {}  # by test
        self.was_stuck = False

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, Any, Any]:
        report = yield
        words = f"{item.nodeid} fails."
        if call.excinfo and isinstance(stuck := call.excinfo.value, Stuck):
            code = as_code(stuck.market) if stuck.market else ""
            finding = Finding(verdict=BROKEN, words=str(stuck), market=code, is_shrunk=False)
            report.longrepr = (
                f"{stuck}\n\nIt was given this market:\n\n{code}" if code else str(stuck)
            )
            item.session.shouldfail = "kspm is stuck, and each further test could be too"
            report.user_properties += [(KEY, finding), ("stuck", True)]
        elif report.failed and report.when == "call" and (verdict := _shown_by(item)):
            finding = Finding(verdict=verdict, words=words, market="", is_shrunk=False)
            report.user_properties.append((KEY, finding))
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.passed[name_of(report)] += report.passed and report.when == "call"
        notes = dict(report.user_properties)
        self.was_stuck |= "stuck" in notes
        if KEY in notes:
            self.findings[report.nodeid] = cast(Finding, notes[KEY])

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Of many failures, pytest then shows the plainest counterexample first."""
        if self.was_stuck and not hasattr(session.config, "workerinput"):
            session.exitstatus = pytest.ExitCode.TESTS_FAILED  # xdist calls it an interruption
        places = {test: place for place, test in enumerate(self._ranked())}
        if reporter := session.config.pluginmanager.get_plugin("terminalreporter"):
            failed = reporter.stats.get("failed", [])
            failed.sort(key=lambda report: places.get(report.nodeid, len(places)))

    def pytest_proof_section(self) -> Section:
        if not self.findings:
            if any(self.passed[test] < count for test, count in REQUIRED.items()):
                return Section({KEY: None})
            line = (
                "kspm matches the proved algorithm, and kept its promises, on every market tried."
            )
            return Section({KEY: MATCHES}, [line])
        first = self.findings[self._ranked()[0]]
        words, code = first["words"], first["market"].splitlines()
        if first["verdict"] == DIFFERS:
            lines = [f"kspm differs from the proved algorithm or the stored revenues: {words}"]
            lines += ["No market of this run shows that it fails a promise.", *UPDATE]
            return Section({KEY: DIFFERS}, lines, stands_alone=True)
        if len(code) > LINES_OF_A_MARKET:
            code[LINES_OF_A_MARKET:] = ["    ... (the failure above has all of it)"]
        space = "\n" if "\n" in words else " "
        line = f"kspm is broken. {words}{space}This market shows it:" if code else ""
        return Section(
            {KEY: BROKEN}, [line or f"kspm is broken. {words}", *code], stands_alone=True
        )

    def _ranked(self) -> list[str]:
        def rank(test: str) -> tuple[Any, ...]:
            one = self.findings[test]
            is_vague = not one["is_shrunk"], not one["market"]
            return one["verdict"] != BROKEN, *is_vague, len(one["market"]), test

        return sorted(self.findings, key=rank)


def _shown_by(item: pytest.Item) -> str:
    """A property of the API is a promise. A step's check shows a difference, and no more."""
    module = getattr(getattr(item, "function", None), "__module__", "")
    if item.path.is_relative_to(SUITE / "api"):
        return BROKEN
    if not item.get_closest_marker("step") or not module.startswith("proofs_tests.part"):
        return ""
    own = vars(item.module).values()  # type: ignore[attr-defined]
    calls_kspm = any(
        one is kspm or one is lottery or getattr(one, "__module__", "") == lottery.__name__
        for one in own
    )
    return DIFFERS if calls_kspm else ""
