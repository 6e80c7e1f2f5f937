"""From the tests' outcomes to a status for each step."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NotRequired, TypedDict

import pytest

from proofs_tests.harness.evidence.checks import EVIDENCE
from proofs_tests.harness.evidence.lemmas import ROOT, definitions_in, source_of
from proofs_tests.harness.evidence.notation import Formal, as_formal
from proofs_tests.steps import STEPS, Step, foundations

PASSED, FAILED, NOT_RUN = "passed", "failed", "not run"


class Entry(TypedDict):
    """One test of a step, as plain data that a worker can send."""

    id: str
    step: str
    role: str  # "check", "near-miss" or "counterexample"
    evidence: str | None
    covers: str
    claim: str
    file: NotRequired[str]  # of the lemma, or else of the test
    lemma: NotRequired[str]
    whole: NotRequired[bool]  # the lemma is one of those that state all of the step
    formal: NotRequired[Formal]  # what such a lemma claims
    defined: NotRequired[dict[str, tuple[str, int, str]]]  # its names: file, line and sentence


@dataclass(frozen=True)
class StepResult:
    step: Step
    status: str
    evidence: list[str]
    checks: list[tuple[Entry, str]]  # each with its own status
    gaps: list[str]
    lemmas: list[str]  # those that prove the whole statement, if all of them passed
    is_proved_in_coq: bool = False  # the step's `in_coq`, in this run

    @property
    def is_whole(self) -> bool:
        """Whether this run proved all of its statement."""
        return bool(self.lemmas) or self.is_proved_in_coq


def entry_of(item: pytest.Item) -> Entry | None:
    marker = item.get_closest_marker("step")
    if marker is None:
        return None
    marks = {mark.name: "".join(map(str, mark.args)) for mark in item.iter_markers()}
    evidence = next((kind for kind in EVIDENCE if kind in marks), None)
    role = "counterexample" if "counterexample" in marks else "check"
    docstring = getattr(getattr(item, "obj", None), "__doc__", None) or ""
    entry = Entry(
        id=item.nodeid,
        step="".join(map(str, marker.args)),
        role="near-miss" if "near_miss" in marks else role,
        evidence=evidence,
        covers=marks.get(evidence or "", ""),
        claim=marks.get("near_miss", " ".join(docstring.split())),
    )
    if item.path.is_relative_to(ROOT):
        entry["file"] = item.path.relative_to(ROOT).as_posix()
    if lemma := item.get_closest_marker("lemma"):
        entry.update({"lemma": lemma.args[0], "whole": lemma.kwargs["whole"]})
        if own := lemma.kwargs.get("item"):
            entry["file"] = source_of(own)
            if entry["whole"]:
                with suppress(Exception):  # a claim that cannot be built fails its own test
                    entry["formal"] = as_formal(own)
                    entry["defined"] = definitions_in(own)
    return entry


def results(
    entries: Iterable[Entry], outcomes: Mapping[str, str], demanded: Collection[str]
) -> list[StepResult]:
    """Returns each step's result.

    A step passes if it lacks nothing and all its tests passed. `demanded` steps must.
    """
    checks: dict[str, list[tuple[Entry, str]]] = {step: [] for step in STEPS}
    for entry in entries:
        checks.get(entry["step"], []).append((entry, outcomes.get(entry["id"], NOT_RUN)))
    return [_result(step, checks[step.id], step.id in demanded) for step in STEPS.values()]


def undermined_by(failed: StepResult) -> list[str]:
    if failed.status != FAILED:
        return []
    return [step for step in STEPS if failed.step.id in foundations(step)]


def standing(result: StepResult, results: list[StepResult]) -> str:
    """Returns its status in the light of the steps that it rests on."""
    if result.status != PASSED:
        return "failed" if result.status == FAILED else "unchecked"
    beneath = foundations(result.step.id)
    statuses = {other.status for other in results if other.step.id in beneath}
    return "undermined" if FAILED in statuses else "unsupported" if NOT_RUN in statuses else "sound"


def remarked(result: StepResult, results: list[StepResult]) -> str:
    remarks = ["undermined"] if standing(result, results) == "undermined" else result.gaps
    if result.step.in_coq and not result.lemmas and result.status == PASSED and not remarks:
        remarks = ["proved in Coq alone" if result.is_proved_in_coq else "proved only with --coq"]
    return result.status + (f" ({', '.join(remarks)})" if remarks else "")


def tally(results: list[StepResult]) -> str:
    counts = Counter(result.status for result in results)
    parts = ", ".join(f"{counts[status]} {status}" for status in (PASSED, FAILED, NOT_RUN))
    return f"Of {len(results)} steps: {parts}."


def _result(step: Step, checks: list[tuple[Entry, str]], demanded: bool) -> StepResult:
    roles = {entry["role"] for entry, _ in checks}
    needed = ["check", "near-miss", *["counterexample"] * (step.verdict == "corrected")]
    gaps = [f"no {role}" for role in needed if role not in roles]
    whole = {entry["lemma"]: own for entry, own in checks if entry.get("whole")}
    if whole and not any(e["role"] == "near-miss" and e["evidence"] == "proved" for e, _ in checks):
        gaps.append("no near-miss of a lemma")
    statuses = {status for _, status in checks}
    if NOT_RUN in statuses and FAILED not in statuses:
        gaps.append("a test did not run")
    status = NOT_RUN if gaps else PASSED
    if FAILED in statuses or (gaps and demanded):
        status = FAILED
    kinds = {entry["evidence"] for entry, _ in checks if entry["role"] == "check"}
    lemmas = list(whole) if set(whole.values()) == {PASSED} else []
    evidence = [kind for kind in EVIDENCE if kind in kinds and (lemmas or kind != "proved")]
    return StepResult(step, status, evidence, checks, gaps if demanded else [], lemmas)
