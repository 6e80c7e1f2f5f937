"""How one search stands, as plain data that xdist can bring back, and as a line of progress."""

from collections import Counter
from typing import Any, TextIO, TypedDict

from proofs_tests.guard.failures import counterexample_of, offers_in_words
from proofs_tests.guard.options import Options
from proofs_tests.guard.plan import Task
from proofs_tests.guard.search import Search
from proofs_tests.guard.tester import Clock
from proofs_tests.harness.counterexamples import Counterexample
from proofs_tests.markets.corpus import record_of
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.sizes import size_of

NOWHERE = "The claim applied to no market that was tried, so nothing was shown."
FIRST_SECONDS = 2  # a quicker run shows nothing
SECONDS_ON_A_TERMINAL, SECONDS_IN_A_LOG = 2, 10  # between two lines about one search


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
    failure: str | None  # why it is no pass
    counterexample: Counterexample | None
    tried: int
    outside: int  # markets of which the claim says nothing
    span: list[Any]  # a Span
    not_tried: list[str]
    up_to: dict[str, int]
    worst: Worst | None
    against_ours: dict[str, int]


class NoteTaker:
    """Makes the notes of one search. A large market is slow to put in words, so that is done as
    seldom as will do."""

    def __init__(self, options: Options, task: Task, search: Search) -> None:
        self.options, self.task, self.search = options, task, search
        self.setting, self.coverage = search.tester.setting, search.tester.coverage
        self.described: tuple[object, Worst | None] = None, None
        self.counterexample: Counterexample | None = None

    def so_far(self, is_the_last: bool = False) -> Note:
        """Returns how the search stands. A counterexample is there once shrinking begins, or the
        search is interrupted."""
        coverage, not_tried = self.coverage, []
        if self.search.was_cut_short:
            got = f"{coverage.tried:,} markets, at {self.search.where}"
            not_tried.append(f"the rest of {self.task.name}: its time ran out after {got}")
        if self.described[0] is not coverage.worst:
            self.described = coverage.worst, self._worst()
        failure = self.search.failure or self.search.tester.waiting
        if failure and (is_the_last or (self.search.failure and not self.counterexample)):
            self.counterexample = counterexample_of(failure, not self.options.against)
        return Note(
            task=self.task.name,
            has_ended=False,
            where=self.search.where,
            was_cut_short=self.search.was_cut_short,
            failure=self.counterexample["text"] if self.counterexample else None,
            counterexample=self.counterexample,
            tried=coverage.tried,
            outside=coverage.outside,
            span=list(coverage.span),
            not_tried=coverage.not_tried() + not_tried,
            up_to=coverage.up_to() if coverage.tried else {},
            worst=self.described[1],
            against_ours=dict(Counter(coverage.against_ours.values())),
        )

    def at_the_end(self) -> Note:
        """Returns the last note, which also says why the search is no pass, if it is none."""
        note = self.so_far(is_the_last=True)
        note["has_ended"], note["failure"] = True, note["failure"] or self._why_it_is_no_pass(note)
        return note

    def _why_it_is_no_pass(self, note: Note) -> str | None:
        """Returns why the search fails though it found no counterexample, if it does."""
        coverage, is_main = self.coverage, self.task.is_main
        if not self.options.is_asked_for and note["not_tried"]:
            return f"kspm.design could not be run {note['not_tried'][0]}."
        if is_main and self.setting.baseline and not coverage.worst:
            causes = ["The baseline earned nothing anywhere, so nothing was compared."]
            if coverage.unanswered or note["tried"]:
                return "\n".join(causes + coverage.unanswered[:1])
        if is_main and note["outside"] and not note["tried"]:
            cause = "returned None, or 0, or nothing could be earned"
            return f"{NOWHERE} On all {note['outside']:,}, {self.setting.claim.text} {cause}."
        return None

    def _worst(self) -> Worst | None:
        if not self.coverage.worst:
            return None
        (score, trial), benchmark = self.coverage.worst, self.setting.benchmark
        is_claimed = not self.task.is_for_the_worst or self.options.guarantee
        earned, size = float(self.setting.claim.earned(trial)), size_of(trial.market)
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


class Progress:
    def __init__(self, stream: TextIO) -> None:
        self.stream, self.clock, self.shown = stream, Clock(), dict[object, float]()
        self.pause = SECONDS_ON_A_TERMINAL if stream.isatty() else SECONDS_IN_A_LOG

    def show(self, note: Note) -> None:
        """Prints a line on how the search stands, unless one was printed a moment ago."""
        seconds, name = self.clock.elapsed, note["task"]
        stage = name, bool(note["failure"])  # the first failure is news
        is_due = seconds > max(FIRST_SECONDS, self.shown.get(stage, -self.pause) + self.pause)
        if is_due and not note["has_ended"]:
            self.shown[stage], worst = seconds, note["worst"]
            least = f"; the least share so far is {worst['share']:.4f}" if worst else ""
            search = name.removeprefix("test_").replace("_", " ")
            line = f"{seconds:4.0f} s, {search}: trying {note['where']}{least}"
            print(f"\r{line}" if self.stream.isatty() else line, file=self.stream, flush=True)
