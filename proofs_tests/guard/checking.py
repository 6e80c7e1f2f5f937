"""From a search to a test's outcome. It passes only if it tried a market, and none failed."""

import os
from typing import NamedTuple

import pytest
from hypothesis import settings

from proofs_tests.guard.findings import BROKEN, Finding, Found
from proofs_tests.guard.options import Options
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.claims import BENCHMARKS, Claim
from proofs_tests.guard.properties.revenue import NoWorseThan, OfAnAlgorithm, Share, Valid
from proofs_tests.guard.reporting import notes
from proofs_tests.guard.reporting.algorithm_report import NOWHERE
from proofs_tests.guard.runner.search import FULL, LIGHT, ORDINARY_IN_FULL, Budget, Search
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import CORPUS, HIDDEN, ROWS, ROWS_FOR_CLAIMS, Row
from proofs_tests.guard.sizes import WIDEST_EXPONENT, Size
from proofs_tests.guard.subjects.trial import InProcess, Subject


class Setup(NamedTuple):
    options: Options
    algorithm: Subject
    baseline: Subject | None
    claim: Claim
    terminal: int | None  # where progress is shown


SETUP = pytest.StashKey[Setup]()


def rows_for(claim: Claim, among_many: bool) -> list[Row]:
    if among_many:
        return [HIDDEN]
    rows = [row for row in ROWS if row.search and row is not HIDDEN]
    return rows if claim.is_the_theorems else rows + ROWS_FOR_CLAIMS


class Guard:
    """What a test of the guard calls."""

    def __init__(self, request: pytest.FixtureRequest) -> None:
        self.request, self.setup = request, request.config.stash[SETUP]
        self.options, self.algorithm, self.baseline, self.claim, _ = self.setup
        self.seed = f"{self.options.seed} {request.node.name}"
        is_thorough = self.options.is_asked_for or not settings().derandomize
        self.budget = FULL if is_thorough else ORDINARY_IN_FULL

    def valid(self) -> None:
        self._check(Valid(self.algorithm, self.claim), LIGHT)

    def share(self, benchmark: str, among_many: bool = False) -> None:
        budget = self.budget if benchmark == self.options.benchmarks[0] else LIGHT
        self._check(Share(self.algorithm, BENCHMARKS[benchmark], self.claim), budget, among_many)

    def no_worse_than_the_baseline(self, among_many: bool = False) -> None:
        assert self.baseline
        self._check(NoWorseThan(self.algorithm, self.baseline, self.claim), self.budget, among_many)

    def _check(self, checked: OfAnAlgorithm, budget: Budget, among_many: bool = False) -> None:
        limits = self.options.limits.within(Size(exponent=WIDEST_EXPONENT))
        seconds = self.options.seconds if self.options.is_asked_for else 0
        tester, rows = Tester(checked, seconds, limits), rows_for(self.claim, among_many)
        if getattr(self.request, "param", 0):  # a deep run's first search has been through it
            rows = [row for row in rows if row.generators is not CORPUS]
        search, is_main = Search(tester, self.seed, self._show), not (among_many or budget is LIGHT)
        failure = search.counterexample(lambda: search.through(rows, budget))
        if is_main and checked.outside and not tester.coverage.tried:  # it may be about crowds
            failure = search.counterexample(lambda: search.through([HIDDEN], budget))

        note = notes.note_of(checked, tester.coverage, failure)
        if failure and (self.options.guarantee or self.options.against):
            note["failure"] = f"{note['failure']}\n\n{notes.claim_so_far(self.options, note)}"
        note["failure"] = note["failure"] or self._nothing_shown(checked, note, is_main)
        self.request.node.user_properties.append((notes.KEY, note))
        is_kspms = isinstance(self.algorithm, InProcess) and self.claim.is_the_theorems
        if failure and note["failure"] and is_kspms and not isinstance(checked, NoWorseThan):
            words = note["failure"].partition("\n")[0].replace("The algorithm", "kspm.design")
            words = words.removesuffix(" on this market:").rstrip(":.")
            market, origin = as_code(failure.trial.market), str(failure.case)
            finding = Finding(verdict=BROKEN, words=f"{words}.", market=market, origin=origin)
            raise Found(finding, note["failure"])
        if note["failure"]:
            pytest.fail(note["failure"], pytrace=False)
        if not note["tried"]:
            pytest.skip("; ".join(["no market was tried", *note["not_tried"][:1]]))

    def _nothing_shown(self, checked: OfAnAlgorithm, note: notes.Note, is_main: bool) -> str | None:
        """The ways to fail with no counterexample."""
        if not self.options.is_asked_for and note["not_tried"]:
            return f"kspm.design could not be run {note['not_tried'][0]}."
        if is_main and isinstance(checked, NoWorseThan) and not checked.worst:
            causes = ["The baseline earned nothing anywhere, so nothing was compared."]
            if checked.unanswered or note["tried"]:
                return "\n".join(causes + checked.unanswered[:1])
        if is_main and note["outside"] and not note["tried"]:
            return f"{NOWHERE} {self.claim.text} returned None on all {note['outside']:,}."
        return None

    def _show(self, words: str) -> None:
        if self.setup.terminal:
            check = self.request.node.name.removeprefix("test_").replace("_", " ")
            os.write(self.setup.terminal, f"\r{check}: trying {words}\n".encode())
