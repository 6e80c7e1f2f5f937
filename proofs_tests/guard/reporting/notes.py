"""How one search stands, as plain data: xdist brings it back from any host."""

from typing import Any, TypedDict

from proofs_tests.guard.findings import BROKEN, Finding
from proofs_tests.guard.generators.corpus import record_of
from proofs_tests.guard.options import Options
from proofs_tests.guard.plan import Task
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import Failure
from proofs_tests.guard.properties.revenue import NoWorseThan, OfAnAlgorithm, Share, Valid
from proofs_tests.guard.reporting.counterexample import described, offers_in_words
from proofs_tests.guard.search import Search
from proofs_tests.guard.sizes import size_of

NOWHERE = "The claim applied to no market that was tried, so nothing was shown."


class Worst(TypedDict):
    """The market with the least share, or with the least margin if the share due varies."""

    of: str
    share: float
    due: float | None  # None if nothing was claimed
    buyers: int
    units: int
    market: str  # as code
    offers: str
    earned: float
    benchmark: float | None  # None against a baseline
    at_limits: list[str]  # the `--max` options that it has come up against
    record: dict[str, Any]  # the market, as the corpus stores one
    rank: list[Any]  # lower is worse


class Note(TypedDict):
    task: str
    has_ended: bool
    where: str  # it has got to
    was_cut_short: bool  # by `--search-time`
    failure: str | None
    market: str | None  # the counterexample, as code
    record: dict[str, Any] | None  # the same, as the corpus stores a market
    finding: Finding | None  # if it is kspm.design that failed, and the claim is the theorem's
    tried: int
    outside: int  # markets of which the claim says nothing
    span: list[Any]  # a Span
    not_tried: list[str]
    up_to: dict[str, int]
    worst: Worst | None
    against_ours: dict[str, int]


class NoteTaker:
    def __init__(
        self, options: Options, task: Task, checked: OfAnAlgorithm, search: Search
    ) -> None:
        self.options, self.task, self.checked, self.search = options, task, checked, search
        self.described: tuple[object, Worst | None] = None, None  # a large market is slow to word

    def so_far(self) -> Note:
        checked, coverage = self.checked, self.search.tester.coverage
        not_tried = coverage.not_tried()
        if isinstance(checked, NoWorseThan) and checked.unanswered:
            not_tried.append(
                f"{len(checked.unanswered)} markets: the baseline gave no valid answer"
            )
        if self.search.was_cut_short:
            got = f"{coverage.tried:,} markets, at {self.search.where}"
            not_tried.append(f"the rest of {self.task.name}: its time ran out after {got}")
        if self.described[0] is not checked.worst:
            self.described = checked.worst, self._worst()
        return Note(
            task=self.task.name,
            has_ended=False,
            where=self.search.where,
            was_cut_short=self.search.was_cut_short,
            failure=None,
            market=None,
            record=None,
            finding=None,
            tried=coverage.tried,
            outside=checked.outside,
            span=list(coverage.span),
            not_tried=not_tried,
            up_to=coverage.up_to() if coverage.tried else {},
            worst=self.described[1],
            against_ours=dict(checked.against_ours) if isinstance(checked, Valid) else {},
        )

    def at_the_end(self, failure: Failure | None) -> Note:
        note, checked = self.so_far(), self.checked
        note["has_ended"] = True
        if not failure:
            note["failure"] = self._why_it_is_no_pass(note)
            return note
        note["failure"] = text = described(failure, may_mean_the_auction=not self.options.against)
        note["market"] = code = as_code(failure.trial.market)
        note["record"] = record_of(failure.trial.market)
        is_the_theorems = checked.claim.is_the_theorems and self.task.kind != "baseline"
        if checked.algorithm.is_built_in and is_the_theorems:
            words = text.partition("\n")[0].replace("The algorithm", "kspm.design")
            words = words.removesuffix(" on this market:").rstrip(":.") + "."
            note["finding"] = Finding(verdict=BROKEN, words=words, market=code, origin=note["task"])
        return note

    def _why_it_is_no_pass(self, note: Note) -> str | None:
        """A search may fail though it found no counterexample."""
        checked, is_main = self.checked, self.task.is_main
        if not self.options.is_asked_for and note["not_tried"]:
            return f"kspm.design could not be run {note['not_tried'][0]}."
        if is_main and isinstance(checked, NoWorseThan) and not checked.worst:
            causes = ["The baseline earned nothing anywhere, so nothing was compared."]
            if checked.unanswered or note["tried"]:
                return "\n".join(causes + checked.unanswered[:1])
        if is_main and note["outside"] and not note["tried"]:
            cause = "returned None, or 0, or nothing could be earned"
            return f"{NOWHERE} On all {note['outside']:,}, {checked.claim.text} {cause}."
        return None

    def _worst(self) -> Worst | None:
        checked = self.checked
        if not checked.worst:
            return None
        score, trial = checked.worst
        benchmark = checked.benchmark if isinstance(checked, Share) else None
        is_claimed = self.task.kind != "worst" or self.options.guarantee
        earned, size = float(checked.claim.earned(trial)), size_of(trial.market)
        # A crowd grows by doubling, so it may stop well short of its limit.
        reach = size._replace(buyers=2 * size.buyers - 1, units=size.units * (not self.task.units))
        limits = zip(size._fields, reach, self.options.limits, strict=True)
        return Worst(
            of=benchmark.name if benchmark else "the baseline",
            share=score.share,
            due=score.due if is_claimed else None,
            buyers=score.buyers,
            units=score.units,
            market=as_code(trial.market),
            offers=offers_in_words(trial.answer.offers),
            earned=earned,
            benchmark=float(benchmark.value(*trial.market, float)) if benchmark else None,
            at_limits=[f"--max-{axis}={most}" for axis, own, most in limits if own >= most],
            record=record_of(trial.market),
            rank=list(score),
        )
