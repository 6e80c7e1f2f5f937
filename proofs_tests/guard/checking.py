"""Each check of an algorithm, from its search to a note. It passes only if it tried a market."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from proofs_tests.examples.model import Instance
from proofs_tests.guard.options import Options
from proofs_tests.guard.properties.claims import BENCHMARKS, Claim
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import (
    LeastShare,
    NoWorseThan,
    OfAnAlgorithm,
    Share,
    Valid,
)
from proofs_tests.guard.reporting import notes
from proofs_tests.guard.reporting.algorithm_report import NOWHERE
from proofs_tests.guard.reporting.notes import Note
from proofs_tests.guard.runner.tester import Tester
from proofs_tests.guard.schedule import CORPUS, HIDDEN
from proofs_tests.guard.search import FULL, LIGHT, LONG_HUNT, Budget, Search, rows_for
from proofs_tests.guard.subjects.trial import Subject


@dataclass(frozen=True)
class Checks:
    """The loaded subjects of a run. pytest and the plain functions both call these methods."""

    options: Options
    algorithm: Subject
    claim: Claim
    baseline: Subject | None = None
    given: Sequence[Instance] = ()
    remembered: Sequence[Instance] = ()
    name: str = ""  # of the search, which makes its seed its own
    progress: Callable[[str], None] = lambda words: None
    is_thorough: bool = True  # in the default run, the regression checks do the heavy work
    is_repeat: bool = False  # an earlier search of this run has been through the corpus

    def valid(self) -> Note:
        """It returns a valid SPM."""
        return self._check(Valid(self.algorithm, self.claim), LIGHT)

    def share(self, benchmark: str, among_many: bool = False) -> Note:
        """It earns what is due. Each half of the first benchmark's check hunts on its own."""
        is_first = benchmark == self.options.benchmarks[0]
        budget = self._budget(among_many) if is_first else LIGHT
        if is_first and not self.claim.is_the_theorems:
            budget = budget._replace(hunt=LONG_HUNT)
        checked = Share(self.algorithm, BENCHMARKS[benchmark], self.claim)
        return self._check(checked, budget, among_many, is_main=is_first and not among_many)

    def no_worse_than_the_baseline(self, among_many: bool = False) -> Note:
        """It earns what the baseline does."""
        assert self.baseline
        checked = NoWorseThan(self.algorithm, self.baseline, self.claim)
        return self._check(checked, self._budget(among_many), among_many, is_main=not among_many)

    def worst(self, benchmark: str) -> Note:
        """Its least share. Only a fault of the algorithm makes this fail."""
        search = self._search(
            checked := LeastShare(self.algorithm, BENCHMARKS[benchmark], self.claim)
        )
        failure = search.counterexample(lambda: search.for_the_worst(rows_for(self.claim, False)))
        return self._note(checked, search, failure, is_main=True)

    def _budget(self, among_many: bool) -> Budget:
        """For the main search of a check."""
        budget = FULL if self.is_thorough else LIGHT
        return budget._replace(hunt=0) if among_many else budget

    def _search(self, checked: OfAnAlgorithm) -> Search:
        """The clock never thins the default run."""
        options = self.options
        tester = Tester(checked, options.seconds if options.is_asked_for else 0, options.sizes)
        seed = f"{options.seed} {self.name}"
        return Search(tester, seed, self.progress, self.given, self.remembered)

    def _check(
        self,
        checked: OfAnAlgorithm,
        budget: Budget,
        among_many: bool = False,
        is_main: bool = False,
    ) -> Note:
        """One search through the schedule."""
        search, rows = self._search(checked), rows_for(self.claim, among_many)
        rows = [row for row in rows if not (self.is_repeat and row.generators is CORPUS)]
        failure = search.counterexample(lambda: search.through(rows, budget))
        if is_main and checked.outside and not search.tester.coverage.tried:  # is it about crowds?
            crowds_only = budget._replace(hunt=0)
            failure = search.counterexample(lambda: search.through([HIDDEN], crowds_only))
        return self._note(checked, search, failure, is_main)

    def _note(
        self, checked: OfAnAlgorithm, search: Search, failure: Failure | None, is_main: bool
    ) -> Note:
        """What was found, with the ways to fail that have no counterexample."""
        note = notes.note_of(checked, search.tester.coverage, failure, self.options)
        note["failure"] = note["failure"] or self._nothing_shown(checked, note, is_main)
        return note

    def _nothing_shown(self, checked: OfAnAlgorithm, note: Note, is_main: bool) -> str | None:
        """Why a search that found no counterexample is still no pass."""
        if not self.options.is_asked_for and note["not_tried"]:
            return f"kspm.design could not be run {note['not_tried'][0]}."
        if is_main and isinstance(checked, NoWorseThan) and not checked.worst:
            causes = ["The baseline earned nothing anywhere, so nothing was compared."]
            if checked.unanswered or note["tried"]:
                return "\n".join(causes + checked.unanswered[:1])
        if is_main and note["outside"] and not note["tried"]:
            cause = "returned None, or 0, or nothing could be earned"
            return f"{NOWHERE} On all {note['outside']:,}, {self.claim.text} {cause}."
        return None
