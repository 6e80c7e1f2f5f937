"""What the run found of kspm itself: it matches the proved algorithm, differs, or is broken."""

from collections import Counter
from collections.abc import Generator
from pathlib import Path
from typing import Any, TypedDict

import pytest

import kspm
from proofs_tests.examples import lottery
from proofs_tests.guard.markets.ladders import LADDERS
from proofs_tests.guard.verdicts.findings import name_of
from proofs_tests.harness.report.verdict import Section

MATCHES, DIFFERS, BROKEN = "matches", "differs", "broken"
SUITE = Path(__file__).resolve().parents[2]
CORPUS_PARTS = 4
# kspm matches only if so many tests of each of these passed.
REQUIRED = {
    "test_kspm_keeps_its_promises": sum(map(len, LADDERS.values())),
    "test_lp_stays_and_revenue_does_not_fall": CORPUS_PARTS,
    "test_the_proved_design_is_kspms": 4,
    "test_earns_its_share_of_the_lp": 1,
}
UPDATE = (
    "If you mean it to, change the proved `design` in proofs_tests/constructions/ to match,\n"
    "and store the new revenues with `python -m proofs_tests.guard.update_corpus`."
)
LINES_OF_A_MARKET = 16


class Finding(TypedDict):
    standing: str
    words: str
    market: str  # as code


def fail_with(finding: Finding, request: pytest.FixtureRequest) -> None:
    request.node.user_properties.append(("kspm", finding))
    pytest.fail(f"{finding['words']} The market:\n\n{finding['market']}", pytrace=False)


class Standing:
    def __init__(self) -> None:
        self.passed: Counter[str] = Counter()
        self.findings: list[Finding] = []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, Any, Any]:
        """A step's check of kspm that fails shows a difference, and by itself no more."""
        report = yield
        if report.failed and report.when == "call" and _calls_kspm(item):
            finding = Finding(standing=DIFFERS, words=f"{item.nodeid} fails.", market="")
            report.user_properties.append(("kspm", finding))
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when != "call":
            return
        self.passed[name_of(report)] += report.passed
        notes: list[tuple[str, Any]] = report.user_properties
        for key, note in notes:
            if key == "kspm":
                self.findings.append(note)
            elif key == "guard" and note.get("market") and note["is_ours"]:
                words = note["failure"].partition("\n")[0].replace("The algorithm", "kspm.design")
                words = words.removesuffix(" on this market:").rstrip(":.")
                self.findings.append(
                    Finding(standing=BROKEN, words=f"{words}.", market=note["market"])
                )

    def pytest_proof_section(self) -> Section:
        findings = sorted(
            self.findings, key=lambda one: (len(one["market"]) or 10**9, one["words"])
        )
        if broken := [finding for finding in findings if finding["standing"] == BROKEN]:
            code = broken[0]["market"].splitlines()
            if len(code) > LINES_OF_A_MARKET:
                code[LINES_OF_A_MARKET:] = ["    ... (the failure above has all of it)"]
            lines = [f"kspm is broken. {broken[0]['words']} This market shows it:", *code]
            return Section({"kspm": BROKEN}, lines, stands_alone=True)
        if findings:
            lines = [
                "kspm differs from the proved algorithm or the stored revenues: "
                + findings[0]["words"]
            ]
            lines += ["No market of this run shows that it fails a promise.", *UPDATE.splitlines()]
            return Section({"kspm": DIFFERS}, lines, stands_alone=True)
        if all(self.passed[test] >= count for test, count in REQUIRED.items()):
            line = (
                "kspm matches the proved algorithm, and kept its promises, on every market tried."
            )
            return Section({"kspm": MATCHES}, [line])
        return Section({"kspm": None})


def _calls_kspm(item: pytest.Item) -> bool:
    function = getattr(item, "function", None)
    is_a_step = item.get_closest_marker("step") and item.path.is_relative_to(SUITE)
    if not is_a_step or not getattr(function, "__module__", "").startswith("proofs_tests.part"):
        return False
    own = vars(item.module).values()  # type: ignore[attr-defined]
    return any(
        one is kspm or one is lottery or getattr(one, "__module__", "") == lottery.__name__
        for one in own
    )
