"""Whether this run proved Theorem 14, and what the kernel found its lemmas to rest on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from proofs_tests.harness.report.ledger import FAILED, PASSED, StepResult

THEOREM = "theorem-14"
# The last lines speak of these, so statement.py may gain claims but not lose one.
CLAIMS = (
    "one_offer_each",
    "share_of_the_lp",
    "share_of_any_auction",
    "stirlings_form",
    "polynomial_time",
)


class Section(NamedTuple):
    """What another plugin adds to the run's last lines and its report."""

    record: Mapping[str, Any]  # for the JSON's top level
    lines: Sequence[str] = ()
    markdown: str = ""
    objection: str = ""  # why the theorem does not count as proved
    stands_alone: bool = False  # the lines are shown even if no step was run
    replaces_the_proof: bool = False
    fails_the_run: bool = False  # a check that was asked for could not be made
    theorems: Sequence[str] = ()  # each `in_coq` of a step that Coq proved in this run


@dataclass
class Verdict:
    claims: Sequence[str] = ()  # those of statement.py
    proofs: dict[str, Mapping[str, list[str]]] = field(default_factory=dict)  # by test that passed
    objections: list[str] = field(default_factory=list)

    def axioms(self) -> list[str]:
        return _merged(list(self.proofs.values()), "axioms")

    def unproved_claims(self) -> list[str]:
        shown = _merged(list(self.proofs.values()), "claims")
        return [claim for claim in self.claims if claim not in shown]

    def beneath_the_theorem(self, kind: str) -> list[str]:
        """Returns the "lemmas" or the "axioms" that its proof uses.

        There are none if a claim is not proved.
        """
        own = [proof for proof in self.proofs.values() if proof.get("claims")]
        return [] if self.unproved_claims() else _merged(own, kind)

    def steps(self, results: list[StepResult]) -> list[str]:
        """Returns the steps with a lemma that the theorem's proof uses."""
        used = set(self.beneath_the_theorem("lemmas"))
        return [r.step.id for r in results if any(e.get("lemma") in used for e, _ in r.checks)]

    def route(self, results: list[StepResult]) -> dict[str, list[str]]:
        """Returns each of those steps, with the nearest steps before it whose lemmas its own rest
        on."""
        used, order = set(self.beneath_the_theorem("lemmas")), self.steps(results)
        lemmas = {r.step.id: {e.get("lemma") for e, _ in r.checks} & used for r in results}
        beneath: dict[str, set[str]] = {}
        for place, step in enumerate(order):
            tests = (e["id"] for e, _ in _find(step, results).checks if e.get("lemma") in used)
            cited = {name for test in tests for name in self.proofs.get(test, {}).get("lemmas", ())}
            direct = {earlier for earlier in order[:place] if lemmas[earlier] & cited}
            beneath[step] = direct.union(*(beneath[earlier] for earlier in direct))
        return {
            step: [one for one in order if one in own - set().union(*map(beneath.__getitem__, own))]
            for step, own in beneath.items()
        }

    def why_not_proved(self, results: list[StepResult]) -> str:
        """Returns the end of a sentence, or nothing if it is proved."""
        own = {status for entry, status in _find(THEOREM, results).checks if entry.get("whole")}
        if self.objections:
            return f": {self.objections[0]}"
        if FAILED in own:
            return ": a lemma failed"
        if not self.claims:
            return ": statement.py has no claim"
        if not (missing := self.unproved_claims()):
            return ""
        if own == {PASSED}:
            return f": no lemma of this run shows {', '.join(missing)} as statement.py has it"
        return " by this run, which left out its lemmas"

    def conclusion(self, results: list[StepResult]) -> list[str]:
        if reason := self.why_not_proved(results):
            return [f"Theorem 14 is not proved{reason}."]
        axioms = " and ".join(self.beneath_the_theorem("axioms")) or "no axiom"
        has_failed = any(result.status == FAILED for result in results)
        caveat = (
            "; but other checks failed, so its tie to kspm and the text is in doubt" * has_failed
        )
        return [
            f"Theorem 14 is proved for every market and K, from {axioms}{caveat}.",
            "All three parts are proved: the share c(K); polynomial time, with an operation on "
            "numbers as one step;",
            "and Stirling's form, given Wallis's limit: that his product tends to π/2.",
        ]


def _find(step: str, results: list[StepResult]) -> StepResult:
    return next(result for result in results if result.step.id == step)


def _merged(records: list[Mapping[str, list[str]]], kind: str) -> list[str]:
    return sorted({name for record in records for name in record.get(kind, ())})
