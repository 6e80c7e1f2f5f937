"""What the kernel found the lemmas of this run to rest on."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from proofs_tests.harness.report.ledger import FAILED, Result

THEOREM = "theorem-14"


@dataclass
class Route:
    rests_on: dict[str, Mapping[str, list[str]]] = field(default_factory=dict)  # by test

    def axioms(self) -> list[str]:
        return _merged(list(self.rests_on.values()), "axioms")

    def beneath_the_theorem(self, results: list[Result], kind: str) -> list[str]:
        """The "lemmas" or the "axioms" that its proof uses. None, if it is not proved."""
        theorem = _theorem(results)
        tests = [entry["id"] for entry, _ in theorem.checks if entry.get("lemma") in theorem.lemmas]
        return _merged([self.rests_on.get(test, {}) for test in tests], kind)

    def steps(self, results: list[Result]) -> list[str]:
        """Those with a lemma that the theorem's proof uses."""
        used = set(self.beneath_the_theorem(results, "lemmas"))
        return [r.step.id for r in results if any(e.get("lemma") in used for e, _ in r.checks)]

    def conclusion(self, results: list[Result]) -> str:
        theorem = _theorem(results)
        if not theorem.lemmas:
            has_failed = any(e.get("whole") and own == FAILED for e, own in theorem.checks)
            why = ": a lemma failed" if has_failed else " by this run, which left out its lemmas"
            return f"Theorem 14 is not proved{why}."
        axioms = " and ".join(self.beneath_the_theorem(results, "axioms"))
        proved = f"Theorem 14 is proved for every market and K, from {axioms}"
        if any(result.status == FAILED for result in results):
            return (
                f"{proved}; but other checks failed, so its tie to kspm and the text is in doubt."
            )
        return f"{proved}."


def _theorem(results: list[Result]) -> Result:
    return next(result for result in results if result.step.id == THEOREM)


def _merged(records: list[Mapping[str, list[str]]], kind: str) -> list[str]:
    return sorted({name for record in records for name in record.get(kind, ())})
