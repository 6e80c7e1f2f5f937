"""What one search found, as plain data: xdist brings it back from any host as a user property."""

from typing import Any, TypedDict

from proofs_tests.guard.options import Options
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import NoWorseThan, OfAnAlgorithm, Score, Share, Valid
from proofs_tests.guard.reporting.counterexample import described
from proofs_tests.guard.runner.tester import Coverage

KEY = "guard"


class Worst(TypedDict):
    of: str
    score: list[Any]  # a Score
    market: str  # as code


class Note(TypedDict):
    failure: str | None
    market: str | None  # the counterexample, as code
    tried: int
    outside: int  # markets of which the claim says nothing
    span: list[Any]  # a Span
    not_tried: list[str]
    up_to: dict[str, int]
    worst: Worst | None
    against_ours: dict[str, int]


def note_of(checked: OfAnAlgorithm, coverage: Coverage, failure: Failure | None) -> Note:
    not_tried, worst = coverage.not_tried(), None
    if isinstance(checked, NoWorseThan) and checked.unanswered:
        not_tried.append(f"{len(checked.unanswered)} markets: the baseline gave no valid answer")
    if checked.worst:
        name = checked.benchmark.name if isinstance(checked, Share) else "the baseline"
        worst = Worst(of=name, score=list(checked.worst[0]), market=as_code(checked.worst[1]))
    return Note(
        failure=described(failure) if failure else None,
        market=as_code(failure.trial.market) if failure else None,
        tried=coverage.tried,
        outside=checked.outside,
        span=list(coverage.span),
        not_tried=not_tried,
        up_to=coverage.up_to() if coverage.tried else {},
        worst=worst,
        against_ours=dict(checked.against_ours) if isinstance(checked, Valid) else {},
    )


def claim_so_far(options: Options, note: Note) -> str:
    words = f"The claim is that it {options.claim_in_words()}. "
    words += f"It applied to {note['tried']:,} of this search's markets"
    if note["worst"]:
        words += f", and the worst share found is {Score._make(note['worst']['score']).share:.6f}"
    return f"{words}."
