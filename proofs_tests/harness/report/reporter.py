"""From what the collector gathered to the run's last lines, its report and its exit status."""

import json
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path

import pytest

from kspm.cli.files import write_whole
from proofs_tests.harness.evidence.claims import claims
from proofs_tests.harness.report import ledger, terminal
from proofs_tests.harness.report.collector import Collector
from proofs_tests.harness.report.files import NO_STEPS, check_report_path
from proofs_tests.harness.report.markdown import Page
from proofs_tests.harness.report.record import as_record
from proofs_tests.harness.report.verdict import CLAIMS, THEOREM, Section, Verdict
from proofs_tests.steps import STEPS

SUITE = Path(__file__).resolve().parents[2]
UNFINISHED = {
    ".json": json.dumps(NO_STEPS),
    ".md": "# No report\n\nThe run that was to write this has not finished.\n",
}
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
    "worst",
)
FINISHED = (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED)


class Reporter:
    def __init__(self, config: pytest.Config, collector: Collector) -> None:
        self.config, self.collector, self.causes = config, collector, collector.causes
        self.results: list[ledger.StepResult] = []
        self.verdict = Verdict(list(claims()))
        self.sections: list[Section] = []

    def claim_the_report(self) -> None:
        """Replaces an earlier run's report at once, which also shows that it can be written."""
        path = report_path(self.config)
        if not path or hasattr(self.config, "workerinput"):
            return
        try:
            if not self._only_lists_tests():
                check_report_path(path)
                write_whole(path, UNFINISHED[path.suffix.lower()].encode())
        except ValueError as fault:
            raise pytest.UsageError(f"--proof-report: {fault}") from None
        except OSError as fault:
            words = f"--proof-report: {path} cannot be written: {fault.strerror}"
            raise pytest.UsageError(words) from None

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if hasattr(self.config, "workeroutput") or self._only_lists_tests():
            return
        outcomes, failures = self.collector.outcomes, self.collector.failures
        for test, used in self.collector.noted("rests_on").items():
            if used and outcomes.get(test) == ledger.PASSED:
                self.verdict.proofs[test] = used
        if any("axiom" in report.keywords for report in failures):
            self.verdict.objections.append("an axiom failed its check")
        is_cut_short = 0 < (self.config.getoption("maxfail") or 0) <= len(failures)
        if is_cut_short and session.exitstatus == pytest.ExitCode.INTERRUPTED:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED  # xdist calls -x an interruption
        is_whole = session.exitstatus in FINISHED and not is_cut_short and not self.causes
        demanded = self._demanded() if is_whole else []
        self.results = ledger.results(self.collector.entries.values(), outcomes, demanded)
        self.results = list(map(self._unless_incomplete, self.results))
        proves_a_claim = len(self.verdict.unproved_claims()) < len(self.verdict.claims)
        ask = self.config.hook.pytest_proof_section
        self.sections = ask(config=self.config, proves_a_claim=proves_a_claim)[::-1]
        if proves_a_claim and (lost := [one for one in CLAIMS if one not in self.verdict.claims]):
            self.verdict.objections.append(f"statement.py lacks {', '.join(lost)}")
        self.verdict.objections += [one.objection for one in self.sections if one.objection]
        self.results = list(map(self._held_to_the_statement, self.results))
        self.results = list(map(self._with_what_coq_proved, self.results))
        has_failed = any(result.status == ledger.FAILED for result in self.results)
        has_failed |= any(section.fails_the_run for section in self.sections)
        if (has_failed or self.verdict.objections) and session.exitstatus in FINISHED:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        if path := report_path(self.config):
            is_finished = session.exitstatus in FINISHED
            try:
                write_whole(path, self._report(path, is_finished).encode())
            except OSError as fault:
                words = f"--proof-report: {path} could not be written: {fault.strerror}"
                self.sections.append(Section({}, [words], stands_alone=True))
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(
        self, terminalreporter: pytest.TerminalReporter
    ) -> Generator[None, None, None]:
        """Writes the verdict, after pytest's own list of failures, so that it is the last lines."""
        yield
        table = list(terminal.as_table(self.results))
        others = [line for section in self.sections for line in section.lines]
        if table or self.verdict.objections or (self.causes and self._demanded()):
            causes = [f"Not all checks ran: {cause}." for cause in dict.fromkeys(self.causes)]
            table = table or [ledger.tally(self.results)] * bool(causes)
            lines = [*table, *causes, *self.verdict.conclusion(self.results), *others]
            terminal.write(terminalreporter, "proof of Theorem 14", lines)
        elif urgent := [line for one in self.sections if one.stands_alone for line in one.lines]:
            terminal.write(terminalreporter, "verdict", urgent)

    def _with_what_coq_proved(self, result: ledger.StepResult) -> ledger.StepResult:
        proved = [name for section in self.sections for name in section.theorems]
        if result.step.in_coq not in proved or result.status != ledger.PASSED:
            return result
        evidence = list(dict.fromkeys(["proved", *result.evidence]))
        return replace(result, evidence=evidence, is_proved_in_coq=True)

    def _unless_incomplete(self, result: ledger.StepResult) -> ledger.StepResult:
        """Returns a pass as not run, if a file in the step's folder could not be collected."""
        folders = {Path(entry["id"].partition("::")[0]).parent.name for entry, _ in result.checks}
        is_partial = result.status == ledger.PASSED and folders & self.collector.uncollected
        return replace(result, status=ledger.NOT_RUN) if is_partial else result

    def _held_to_the_statement(self, result: ledger.StepResult) -> ledger.StepResult:
        """Returns the theorem's step as failed, unless it proves all that statement.py asks."""
        if result.step.id != THEOREM or not result.lemmas:
            return result
        gaps = [f"no lemma for {claim}" for claim in self.verdict.unproved_claims()]
        if not gaps and not self.verdict.objections:
            return result
        evidence = [kind for kind in result.evidence if kind != "proved"]
        return replace(result, status=ledger.FAILED, evidence=evidence, gaps=gaps, lemmas=[])

    def _report(self, path: Path, is_finished: bool) -> str:
        sections = self.sections
        if path.suffix.lower() == ".json":
            record = {key: value for section in sections for key, value in section.record.items()}
            record["finished"] = is_finished
            return json.dumps(record | as_record(self.results, self.verdict), indent=2) + "\n"
        parts = [section.markdown for section in sections if section.markdown]
        if not any(section.replaces_the_proof for section in sections):
            others = [line for section in sections for line in section.lines]
            parts.insert(0, Page(self.results, self.verdict, path.parent, others).text())
        return "\n".join(["**This run was cut short.**\n"] * (not is_finished) + parts)

    def _only_lists_tests(self) -> bool:
        modes = (
            "collectonly",
            "setuponly",
            "setupplan",
            "showfixtures",
            "show_fixtures_per_test",
            "help",
            "markers",
        )
        return any(self.config.getoption(mode, None) for mode in modes)

    def _demanded(self) -> list[str]:
        """Returns the steps that this run set out to check in full."""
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
