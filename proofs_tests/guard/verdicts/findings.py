"""What the guard's checks found: for the terminal, and for the report in both its formats."""

import math
from collections.abc import Iterator
from functools import reduce
from typing import Any

import pytest

from proofs_tests.guard.markets.extent import Extent, Span
from proofs_tests.guard.verdicts.promise import Score
from proofs_tests.harness.report import terminal
from proofs_tests.harness.report.verdict import Section

CHECKS = {
    "test_returns_a_valid_spm": "returns a valid SPM",
    "test_earns_its_share_of_the_lp": "earns c(K) of the LP",
    "test_earns_its_share_of_the_optimal_auction": "earns c(K) of the optimal auction",
    "test_earns_what_the_baseline_does": "earns what the baseline does",
}
IN_TWO_HALVES = list(CHECKS)[1::2]  # so that two cores share the work
SECOND_HALF = "_among_many_buyers"


class Findings:
    """They travel as the tests' user properties, which xdist brings back from any host."""

    def __init__(self, name: str | None, baseline: str | None, limits: Extent) -> None:
        self.name, self.is_alone = name or "kspm.design", name is not None
        self.baseline, self.limits = baseline, limits
        self.notes: list[dict[str, Any]] = []
        self.statuses: dict[str, str] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        test = name_of(report)
        check = test.removesuffix(SECOND_HALF)
        if check in CHECKS and (report.when == "call" or report.failed) and not report.skipped:
            if self.statuses.get(test) != "failed":
                self.statuses[test] = report.outcome
            notes = (note for key, note in report.user_properties if key == "guard")
            self.notes += [note | {"check": check} for note in notes if isinstance(note, dict)]

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self.notes:
            terminal.write(terminalreporter, f"algorithm {self.name}", self._lines())

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self, report: pytest.TestReport) -> tuple[str, str, str] | None:
        """Makes pytest's own last line read "4 passed, 1 of them passed up to" some size."""
        notes: list[tuple[str, Any]] = getattr(report, "user_properties", [])
        reached = [note["up_to"] for key, note in notes if key == "guard" and "up_to" in note]
        if reached and report.when == "teardown" and self.statuses.get(name_of(report)) == "passed":
            return (f"of them passed up to {_sizes(reached)}", "", "") if report.passed else None
        return None

    def pytest_proof_section(self) -> Section | None:
        """An algorithm's findings can depend on the clock, so they are there only if asked for."""
        if not (self.is_alone or self.baseline):
            return None
        record = {"algorithm": self.as_record()}
        return Section(record, markdown=self.as_markdown(), replaces_the_proof=self.is_alone)

    def as_record(self) -> dict[str, Any]:
        checks = [self._check(check) for check in list(CHECKS)[: 4 if self.baseline else 3]]
        return {
            "name": self.name,
            "baseline": self.baseline,
            "status": _worst_of([check["status"] for check in checks]),
            "checks": checks,
            "markets_tried": sum(self._all("tried")),
            "worst_shares": [
                {"of": benchmark, **{key: getattr(worst, key) for key in Score._fields[1:]}}
                for benchmark, worst in self._worst()
            ],
            "ranges": _finite(self._span()._asdict()),
            "limits": _finite(self.limits._asdict()),
            "not_tried": self._not_tried(),
            "up_to": _least(self._all("up_to")),
        }

    def as_markdown(self) -> str:
        record = self.as_record()
        lines = [f"# Algorithm `{self.name}`: {self._verdict()}", ""]
        lines += [f"The baseline is `{self.baseline}`.", ""] * bool(self.baseline)
        lines += ["| Check | Verdict |", "|---|---|"]
        lines += [f"| It {check['claim']} | {check['status']} |" for check in record["checks"]]
        lines += ["", *(f"- {line}" for line in self._lines())]
        for check in record["checks"]:
            if check["failure"]:
                lines += ["", f"## Failed: it {check['claim']}", ""]
                lines += ["````text", check["failure"], "````"]
        return "\n".join(lines) + "\n"

    def _verdict(self) -> str:
        status, reached = self.as_record()["status"], self._all("up_to")
        return f"passed up to {_sizes(reached)}" if reached and status == "passed" else str(status)

    def _check(self, check: str) -> dict[str, Any]:
        failed = next((n for n in self.notes if n["check"] == check and "failure" in n), {})
        tests = [check, check + SECOND_HALF] if check in IN_TWO_HALVES else [check]
        return {
            "id": check,
            "claim": CHECKS[check],
            "status": _worst_of([self.statuses.get(test, "not run") for test in tests]),
            "failure": failed.get("failure"),
            "market": failed.get("market"),
        }

    def _all(self, key: str) -> list[Any]:
        return [note[key] for note in self.notes if key in note]

    def _span(self) -> Span:
        return reduce(Span.joined, map(Span._make, self._all("span")), Span())

    def _not_tried(self) -> list[str]:
        return sorted({line for lines in self._all("not_tried") for line in lines})

    def _worst(self) -> list[tuple[str, Score]]:
        scores = zip(self._all("benchmark"), map(Score._make, self._all("worst")), strict=True)
        return sorted(dict(sorted(scores, reverse=True)).items())

    def _lines(self) -> Iterator[str]:
        span, limits = self._span(), _finite(self.limits._asdict()).items()
        options = " ".join(f"--max-{measure}={most}" for measure, most in limits if most)
        yield f"markets tried: {sum(self._all('tried')):,}" + f", within {options}" * bool(options)
        yield (
            f"sizes covered: up to {span.buyers:,} buyers, {span.units:,} units "
            f"and {span.values:,} values a buyer"
        )
        if span.highest_value:
            low, high = span.lowest_value, span.highest_value
            gaps = f", gaps between values down to {span.finest_gap:.0e}"
            yield (
                f"numbers covered: values from {low:.0e} to {high:.0e}, "
                f"chances down to {span.lowest_chance:.0e}{gaps * (span.finest_gap < math.inf)}"
            )
        yield from (f"not tried: {line}" for line in self._not_tried())
        for benchmark, worst in self._worst():
            yield (
                f"worst share of {benchmark}: {worst.share:.6f}, where {worst.due:.6f} "
                f"is due (n = {worst.buyers}, K = {worst.units})"
            )
        for counts in self._all("stored"):
            invalid = f", no valid answer on {counts['invalid']}" if counts["invalid"] else ""
            yield (
                f"against the built-in algorithm on {sum(counts.values())} stored markets: earns "
                f"more on {counts['more']}, as much on {counts['same']}, "
                f"less on {counts['less']}{invalid}"
            )
        if (reached := self._all("up_to")) and "failed" not in self.statuses.values():
            yield f"passed up to {_sizes(reached)}; what lies beyond could not all be tried"


def name_of(report: pytest.TestReport) -> str:
    return report.nodeid.rpartition("::")[2].partition("[")[0]


def _least(reached: list[dict[str, int]]) -> dict[str, int]:
    pairs = sorted((pair for sizes in reached for pair in sizes.items()), reverse=True)
    return dict(sorted(dict(pairs).items()))


def _sizes(reached: list[dict[str, int]]) -> str:
    sizes = _least(reached)
    return Extent(**sizes).words(list(sizes))


def _worst_of(statuses: list[str]) -> str:
    return min(statuses, key=["failed", "not run", "passed"].index)


def _finite(numbers: dict[str, float]) -> dict[str, float | None]:
    return {key: number if number < math.inf else None for key, number in numbers.items()}
