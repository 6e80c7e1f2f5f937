"""What one search found, as plain data: xdist brings it back from any host as a user property."""

from typing import Any, TypedDict

from proofs_tests.guard.generators.corpus import record_of
from proofs_tests.guard.options import Options
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import NoWorseThan, OfAnAlgorithm, Score, Share, Valid
from proofs_tests.guard.reporting.counterexample import described
from proofs_tests.guard.runner.tester import Coverage
from proofs_tests.guard.subjects.trial import InProcess

KEY = "guard"


class Worst(TypedDict):
    of: str
    score: list[Any]  # a Score
    market: str  # as code
    record: dict[str, Any]  # the same market, as the corpus stores one
    is_claimed: bool  # false in the search of `--worst`, where no share is due


class Note(TypedDict):
    failure: str | None
    market: str | None  # the counterexample, as code
    record: dict[str, Any] | None  # the same, as the corpus stores a market
    breaks_kspm: bool  # it is kspm.design that failed, and the claim is the theorem's
    tried: int
    outside: int  # markets of which the claim says nothing
    span: list[Any]  # a Span
    not_tried: list[str]
    up_to: dict[str, int]
    worst: Worst | None
    against_ours: dict[str, int]


def note_of(
    checked: OfAnAlgorithm, coverage: Coverage, failure: Failure | None, options: Options
) -> Note:
    """All that the reports need of a search that has ended."""
    not_tried, worst = coverage.not_tried(), None
    if isinstance(checked, NoWorseThan) and checked.unanswered:
        not_tried.append(f"{len(checked.unanswered)} markets: the baseline gave no valid answer")
    if checked.worst:
        name = checked.benchmark.name if isinstance(checked, Share) else "the baseline"
        score, market = checked.worst
        code, record = as_code(market), record_of(market)
        worst = Worst(
            of=name, score=list(score), market=code, record=record, is_claimed=checked.is_binding
        )
    text = failure and described(failure, may_mean_the_auction=not options.against)
    if text and options.has_own_claim and checked.is_binding:
        text += f"\n\n{_claim_so_far(options, coverage.tried, worst)}"
    is_ours = isinstance(checked.algorithm, InProcess) and checked.algorithm.is_built_in
    return Note(
        failure=text or None,
        record=record_of(failure.trial.market) if failure else None,
        breaks_kspm=is_ours
        and checked.claim.is_the_theorems
        and not isinstance(checked, NoWorseThan),
        market=as_code(failure.trial.market) if failure else None,
        tried=coverage.tried,
        outside=checked.outside,
        span=list(coverage.span),
        not_tried=not_tried,
        up_to=coverage.up_to() if coverage.tried else {},
        worst=worst,
        against_ours=dict(checked.against_ours) if isinstance(checked, Valid) else {},
    )


def _claim_so_far(options: Options, tried: int, worst: Worst | None) -> str:
    """The last paragraph of a failure."""
    words = f"The claim is that it {options.claim_in_words()}. "
    words += f"It applied to {tried:,} of this search's markets"
    if worst:
        words += f", and the worst share found is {Score._make(worst['score']).share:.6f}"
    return f"{words}."
