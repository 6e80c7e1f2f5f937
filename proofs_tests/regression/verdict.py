"""What the run found of kspm itself: it matches, conforms, differs, or is broken."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from proofs_tests.guard.counterexample import (
    BROKEN,
    COUNTEREXAMPLE,
    Counterexample,
    plainest_first,
)
from proofs_tests.harness.report.collector import Collector
from proofs_tests.harness.report.ledger import PASSED
from proofs_tests.harness.report.verdict import Section
from proofs_tests.regression import reach

MATCHES, CONFORMS = "matches", "conforms"
KEY = "kspm"  # in the JSON report
REACHED, DEPARTURE, CRASH = "reached", "departure", "crash"  # user properties
FOLDER = Path(__file__).resolve().parent
AGAIN = FOLDER / "test_again.py"
PROOF = FOLDER.parent / "part6_theorem/test_proved_design.py"
LINES_OF_A_MARKET = 16
UPDATE_CORPUS = "python -m proofs_tests.guard.update_corpus"
KEPT = "kspm {}: it kept its promises and the contract on every market tried."
AS_PROVED = "On the small stored markets, it makes the offers of the proved algorithm."


def verdict_of(run: Collector) -> Section:
    """As the run's last lines."""
    first = next(iter(plainest_first(run.noted(COUNTEREXAMPLE)).values()), None)
    if first and (verdict := first["verdict"]):
        lines = (
            _with_market("kspm is broken.", first) if verdict == BROKEN else _differs(first, run)
        )
        return Section({KEY: verdict}, list(lines), stands_alone=True)
    causes = [*run.causes, *run.noted(CRASH).values()]
    if causes and not run.config.getoption("algorithm"):
        line = f"There is no verdict on kspm: {causes[0]}."
        return Section({KEY: None}, [line], stands_alone=True)
    if not _is_complete(run):
        return Section({KEY: None})
    verdict, remark = MATCHES, AS_PROVED
    if departures := run.noted(DEPARTURE):
        verdict, remark = CONFORMS, f"Its answers are its own: {min(departures.values())}."
    remarks = [KEPT.format(verdict), remark, *_not_reached(run)]
    return Section({KEY: verdict}, remarks, stands_alone=True)


def _is_complete(run: Collector) -> bool:
    """Whether every regression check came to an end."""
    checks = [test for test, markers in run.markers.items() if "regression" in markers]
    files = {path.name for path in FOLDER.glob("test_*.py")} - {AGAIN.name} | {PROOF.name}
    refuted = run.noted(COUNTEREXAMPLE)
    has_ended = all(run.outcomes.get(test) == PASSED or test in refuted for test in checks)
    return has_ended and files <= {Path(test.partition("::")[0]).name for test in checks}


def _differs(found: Counterexample, run: Collector) -> Iterator[str]:
    """Only a run of all the regression checks can say that no promise failed."""
    yield from _with_market("kspm differs.", found)
    if not _is_complete(run):
        yield "To learn whether it fails a promise, run `pytest -n auto -m regression`."
    elif found.get("is_only_stored"):
        yield "It kept its promises and the contract on every market tried. If you mean those"
        yield f"revenues to fall, store the new ones: {UPDATE_CORPUS} --accept-lower"
    else:
        yield "No market of this run shows that it fails a promise, but it falls short of the"
        yield "contract, so the proof does not cover it. No stored revenue can clear that."


def _not_reached(run: Collector) -> Iterator[str]:
    """Nothing under a debugger or a tracer, where no line is noted."""
    reached = set().union(*run.noted(REACHED).values())
    missed = [place.partition(":") for place in reach.lines() if place not in reached]
    for file, own in groupby(missed if reached else [], key=lambda parts: parts[0]):
        lines = [line for _, _, line in own]
        word = "lines" if lines[1:] else "line"
        yield f"No regression check ran {file}, {word} {', '.join(lines)}."


def _with_market(verdict: str, found: Counterexample) -> Iterator[str]:
    """The verdict, with the start of the market."""
    words, code = found["words"], found["market"].splitlines()
    space = "\n" if "\n" in words else " "
    yield f"{verdict} {words}" + f"{space}This market shows it:" * bool(code)
    yield from code[:LINES_OF_A_MARKET]
    if code[LINES_OF_A_MARKET:]:
        yield "    ... (the failure above has all of it)"
