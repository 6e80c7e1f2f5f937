"""What the checks of an algorithm found: for the terminal, and for the report in both formats."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from typing import Any, cast

import pytest

from proofs_tests.guard.given import LAST_COUNTEREXAMPLES
from proofs_tests.guard.options import AMONG_MANY, VALID, Options
from proofs_tests.guard.properties.revenue import Score
from proofs_tests.guard.reporting.notes import KEY, Note, Worst
from proofs_tests.guard.sizes import NO_LIMIT, Size, Span
from proofs_tests.harness.report import terminal
from proofs_tests.harness.report.causes import cause_of
from proofs_tests.harness.report.verdict import Section

NOWHERE = "The claim applied to no market that was tried, so nothing was shown."
WEAKER = "our families are tight for c(K) alone, so a pass on another claim is weaker evidence"
MAY_BE_LOWER = "A search found this, so the true worst case may be lower."


class AlgorithmReport:
    def __init__(self, options: Options) -> None:
        self.options, self.name = options, options.algorithm or "kspm.design"
        self.claims = options.checks()  # in words, by check
        self.notes: dict[str, list[Note]] = defaultdict(list)  # by check
        self.outcomes: dict[str, set[str]] = defaultdict(set)  # by test

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Gathers each check's outcome and notes, from whichever worker ran it."""
        test = _name_of(report)
        check = test.removesuffix(AMONG_MANY)
        if check in self.claims and (report.when == "call" or report.failed):
            self.outcomes[test].add("cut short" if cause_of(report) else report.outcome)
            self.notes[check] += _notes_in(report) if report.when == "call" else []

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """A claim that applied to no market fails the run."""
        if self._applied_nowhere() and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        is_main = hasattr(session.config, "cache") and not hasattr(session.config, "workerinput")
        if is_main and self._all():
            records = [note["record"] for note in self._all() if note["record"]]
            session.config.cache.set(LAST_COUNTEREXAMPLES, records)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        """The summary, if any check ran."""
        if self._all():
            lines = [*self._lines(), *self._worst_markets()]
            terminal.write(terminalreporter, f"algorithm {self.name}", lines)

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self, report: pytest.TestReport) -> tuple[str, str, str] | None:
        """Makes pytest's own last line read "4 passed, 1 of them passed up to" some size."""
        if getattr(report, "when", "") != "teardown" or not report.passed:
            return None
        if (sizes := _up_to(_notes_in(report))) and self.outcomes[_name_of(report)] == {"passed"}:
            return f"of them passed up to {_words(sizes)}", "", ""
        return None

    def pytest_proof_section(self) -> Section | None:
        """An algorithm's findings can depend on the clock, so they are there only if asked for."""
        if not self.options.is_asked_for:
            return None
        record, is_alone = {"algorithm": self.as_record()}, self.options.runs_alone
        return Section(record, markdown=self.as_markdown(), replaces_the_proof=is_alone)

    def as_record(self) -> dict[str, Any]:
        """The key `algorithm` of the JSON report; see docs/running.md."""
        checks, notes = list(map(self._check, self.claims)), self._all()
        statuses = [check["status"] for check in checks] + ["failed"] * self._applied_nowhere()
        return {
            "name": self.name,
            "baseline": self.options.baseline,
            "guarantee": self.options.guarantee or "c(K)",
            "against": self.options.benchmarks,
            "units": self.options.units,
            "buyers": list(self.options.buyers or ()),
            "order": self.options.claim().order,
            "seed": self.options.seed,
            "status": _worst_of(statuses),
            "checks": checks,
            "markets_tried": self._tried(),
            "markets_outside_the_claim": self._outside(),
            "worst_shares": [
                {"of": worst["of"], **_figures(worst), "market": worst["market"]}
                for worst in self._worst()
            ],
            "ranges": _finite(self._span()._asdict()),
            "limits": _finite(self.options.limits._asdict()),
            "not_tried": self._not_tried(),
            "up_to": _up_to(notes),
        }

    def as_markdown(self) -> str:
        """The same record, for people."""
        record = self.as_record()
        is_partial = record["up_to"] and record["status"] == "passed"
        verdict = f"passed up to {_words(record['up_to'])}" if is_partial else record["status"]
        lines = [f"# Algorithm `{self.name}`: {verdict}", ""]
        lines += [f"The baseline is `{record['baseline']}`.", ""] if record["baseline"] else []
        lines += ["| Check | Verdict |", "|---|---|"]
        lines += [f"| It {check['claim']} | {check['status']} |" for check in record["checks"]]
        lines += ["", *(f"- {line}" for line in self._lines())]
        for check in record["checks"]:
            if check["failure"]:
                lines += ["", f"## Failed: it {check['claim']}", ""]
                lines += _fenced(check["failure"], "text")
        lines += ["", MAY_BE_LOWER] if self.options.worst else []
        for worst in record["worst_shares"]:
            lines += ["", f"## The market with the worst share of {worst['of']}", ""]
            lines += _fenced(worst["market"], "python")
        return "\n".join(lines) + "\n"

    def _check(self, check: str) -> dict[str, Any]:
        """A check has passed only if each of its tests has."""
        failed = next((note for note in self.notes[check] if note["failure"]), None)
        halves = [self.outcomes[test] for test in self.options.tests_of(check)]
        outcomes = set().union(*halves)
        # The limits may leave a half no market.
        has_passed = all(halves) and "passed" in outcomes and "cut short" not in outcomes
        return {
            "id": check,
            "claim": self.claims[check],
            "status": "failed" if "failed" in outcomes else "passed" if has_passed else "not run",
            "failure": failed and failed["failure"],
            "market": failed and failed["market"],
        }

    def _all(self) -> list[Note]:
        """The notes of all checks."""
        return [note for notes in self.notes.values() for note in notes]

    def _tried(self) -> int:
        return sum(note["tried"] for note in self._all())

    def _outside(self) -> int:
        """On how many markets the claim said nothing."""
        return sum(note["outside"] for note in self._all())

    def _applied_nowhere(self) -> bool:
        return bool(self._outside()) and not self._tried()

    def _span(self) -> Span:
        """The extremes among all markets that were answered."""
        return reduce(Span.joined, (Span._make(note["span"]) for note in self._all()), Span())

    def _not_tried(self) -> list[str]:
        return sorted({line for note in self._all() for line in note["not_tried"]})

    def _worst(self) -> list[Worst]:
        """The worst market for each benchmark."""
        found = [note["worst"] for note in self._all() if note["worst"]]
        if self.options.worst:  # only these were found again in Fractions
            searched = {worst["of"] for worst in found if not worst["is_claimed"]}
            found = [one for one in found if not one["is_claimed"] or one["of"] not in searched]
        found.sort(key=lambda worst: (worst["score"], worst["market"]), reverse=True)
        return [worst for _, worst in sorted({worst["of"]: worst for worst in found}.items())]

    def _lines(self) -> Iterator[str]:
        """What was claimed, covered and left out."""
        limits = _finite(self.options.limits._asdict()).items()
        flags = " ".join(f"--max-{axis}={most}" for axis, most in limits if most)
        if self.options.has_own_claim and VALID in self.claims:
            yield from self._claim_lines()
        yield f"markets tried: {self._tried():,}" + (f", within {flags}" if flags else "")
        if self._tried():
            yield from _span_lines(self._span())
        yield from (f"not tried: {line}" for line in self._not_tried())
        for worst in self._worst():
            figures = _figures(worst)
            due = ", where {due:.6f} is due" if worst["is_claimed"] else self.options.conditions()
            words = "worst share of {}: {share:.6f}" + due + " (n = {buyers}, K = {units})"
            yield words.format(worst["of"], **figures)
        for counts in filter(None, (note["against_ours"] for note in self._all())):
            more, same, less = (counts.get(key, 0) for key in ("more", "same", "less"))
            invalid = f", no valid answer on {counts['invalid']}" if "invalid" in counts else ""
            yield (
                f"against the built-in algorithm on {sum(counts.values())} stored markets: earns "
                f"more on {more}, as much on {same}, less on {less}{invalid}"
            )
        has_failed = any("failed" in outcomes for outcomes in self.outcomes.values())
        if (sizes := _up_to(self._all())) and not has_failed:
            yield f"passed up to {_words(sizes)}; what lies beyond could not all be tried"

    def _worst_markets(self) -> Iterator[str]:
        """With `--worst`, each as code to paste."""
        for worst in self._worst() if self.options.worst else []:
            yield from ("", f"# The market with the worst share of {worst['of']}", worst["market"])
        yield from ["", MAY_BE_LOWER] if self.options.worst else []

    def _claim_lines(self) -> Iterator[str]:
        """For a claim of the user's own."""
        yield f"claim: it {self.options.claim_in_words()}"
        yield f"it applied to {self._tried():,} markets, and said nothing of {self._outside():,}"
        if self._applied_nowhere():
            yield NOWHERE
        elif self.options.guarantee:
            yield WEAKER


def _name_of(report: pytest.TestReport) -> str:
    """The test's, without its file and parameters."""
    return report.nodeid.rpartition("::")[2].partition("[")[0]


def _fenced(text: str, language: str) -> list[str]:
    """With a fence longer than any run of backticks inside it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`*", text))))
    return [fence + language, text, fence]


def _notes_in(report: pytest.TestReport) -> list[Note]:
    return [cast(Note, note) for key, note in report.user_properties if key == KEY]


def _span_lines(span: Span) -> Iterator[str]:
    """The sizes and the numbers that were covered."""
    yield (
        f"sizes covered: up to {span.buyers:,} buyers, {span.units:,} units "
        f"and {span.values:,} values a buyer"
    )
    if span.highest_value:
        gaps = f", gaps between values down to {span.finest_gap:.0e}"
        yield (
            f"numbers covered: values from {span.lowest_value:.0e} to {span.highest_value:.0e}, "
            f"chances down to {span.lowest_chance:.0e}{gaps if span.finest_gap < math.inf else ''}"
        )


def _figures(worst: Worst) -> dict[str, Any]:
    """Nothing is due where nothing was claimed."""
    score = Score._make(worst["score"])
    due = score.due if worst["is_claimed"] else None
    return {"share": score.share, "buyers": score.buyers, "units": score.units, "due": due}


def _up_to(notes: list[Note]) -> dict[str, int]:
    """On each axis, the least size at which any check stopped."""
    pairs = sorted((pair for note in notes for pair in note["up_to"].items()), reverse=True)
    return dict(sorted(dict(pairs).items()))


def _words(sizes: dict[str, int]) -> str:
    return Size(**sizes).words(list(sizes))


def _worst_of(statuses: list[str]) -> str:
    return min(statuses, key=["failed", "not run", "passed"].index)


def _finite(numbers: dict[str, float]) -> dict[str, float | None]:
    """JSON has no infinity, so no limit is null."""
    return {key: None if n in (math.inf, NO_LIMIT) else n for key, n in numbers.items()}
