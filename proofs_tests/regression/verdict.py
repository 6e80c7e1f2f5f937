"""What the run found of kspm itself: it matches, conforms, differs, or is broken."""

import textwrap
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from proofs_tests.harness.counterexamples import (
    BROKEN,
    COUNTEREXAMPLE,
    Counterexample,
    plainest_first,
)
from proofs_tests.harness.report.collector import Collector
from proofs_tests.harness.report.ledger import PASSED
from proofs_tests.harness.report.verdict import Section
from proofs_tests.regression import coverage

MATCHES, CONFORMS = "matches", "conforms"
KEY = "kspm"  # in the JSON report
REACHED, DIFFERENCE, CRASH = "reached", "difference", "crash"  # user properties
FOLDER = Path(__file__).resolve().parent
AGAIN = FOLDER / "test_again.py"
PROOF = FOLDER.parent / "part6_theorem/test_proved_design.py"
MOST_OTHER_FAULTS = 8
LONGEST_LINE = 250
UPDATE_CORPUS = "python -m proofs_tests.guard.update_corpus"
KEPT = "kspm {}: it kept its promises and the contract on every market tried."
AS_ALLOWED = "Some of its answers are not the proved algorithm's, which the contract allows"
AS_PROVED = "On the small stored markets, it makes the offers of the proved algorithm."


def verdict_of(run: Collector) -> Section:
    """Returns the verdict on kspm, as the run's last lines."""
    found = [one for one in plainest_first(run.noted(COUNTEREXAMPLE)).values() if one["verdict"]]
    if found:
        verdict = found[0]["verdict"]
        lines = [*_each_promise_once(found), *([] if verdict == BROKEN else _advice(found[0], run))]
        return Section({KEY: verdict}, lines, stands_alone=True)
    causes = [*run.causes, *run.noted(CRASH).values()]
    if causes and not run.config.getoption("algorithm"):
        line = f"There is no verdict on kspm: {causes[0]}."
        return Section({KEY: None}, [line], stands_alone=True)
    if not _is_complete(run):
        return Section({KEY: None})
    verdict, remark = MATCHES, AS_PROVED
    if differences := run.noted(DIFFERENCE):
        verdict, remark = CONFORMS, f"{AS_ALLOWED}: {min(differences.values())}."
    remarks = [KEPT.format(verdict), remark, *_not_reached(run)]
    return Section({KEY: verdict}, remarks, stands_alone=True)


def _each_promise_once(found: list[Counterexample]) -> Iterator[str]:
    """Yields the first fault in full, and a line for each other promise that failed."""
    by_promise: dict[str, Counterexample] = {}
    for one in found:
        by_promise.setdefault(one["promise"], one)
    first, *others = by_promise.values()
    yield (
        "kspm is broken. It fails a promise of its docs."
        if first["verdict"] == BROKEN
        else ("kspm differs. It earns less than the proved algorithm, or than it used to.")
    )
    yield first["text"]
    if others:
        yield "\nThese also failed, which may follow from that. Pass -v to see each in full."
    for one in others[:MOST_OTHER_FAULTS]:
        yield "- " + textwrap.shorten(one["words"], LONGEST_LINE, placeholder=" ...")
    if others[MOST_OTHER_FAULTS:]:
        yield f"- and {len(others) - MOST_OTHER_FAULTS} more"


def _is_complete(run: Collector) -> bool:
    """Returns whether every regression check came to an end."""
    checks = [test for test, markers in run.markers.items() if "regression" in markers]
    files = {path.name for path in FOLDER.glob("test_*.py")} - {AGAIN.name} | {PROOF.name}
    refuted = run.noted(COUNTEREXAMPLE)
    has_ended = all(run.outcomes.get(test) == PASSED or test in refuted for test in checks)
    return has_ended and files <= {Path(test.partition("::")[0]).name for test in checks}


def _advice(found: Counterexample, run: Collector) -> Iterator[str]:
    """Yields what to do about a shortfall. Only a complete run can say that no promise failed."""
    if not _is_complete(run):
        yield "To learn whether it fails a promise, run `pytest -n auto -m regression`."
    elif found.get("is_only_stored"):
        yield "It kept its promises and the contract on every market tried. If you mean those"
        yield f"revenues to fall, store the new ones: {UPDATE_CORPUS} --accept-lower"
    else:
        yield "No market of this run shows that it fails a promise, but it falls short of the"
        yield "contract, so the proof does not cover it. No stored revenue can clear that."


def _not_reached(run: Collector) -> Iterator[str]:
    """Yields a line for each file with code that no check ran; none under a debugger or a
    tracer."""
    reached = set().union(*run.noted(REACHED).values())
    missed = [place.partition(":") for place in coverage.lines() if place not in reached]
    for file, own in groupby(missed if reached else [], key=lambda parts: parts[0]):
        lines = [line for _, _, line in own]
        word = "lines" if lines[1:] else "line"
        yield f"No regression check ran {file}, {word} {', '.join(lines)}."
