"""A plan is data: which properties are checked, on which markets, and within which budget."""

import builtins
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in
from proofs_tests.guard.options import Options
from proofs_tests.guard.outcomes import Property
from proofs_tests.guard.properties import (
    earns_its_share,
    earns_some_share,
    earns_what_the_baseline_does,
    returns_a_valid_spm,
)
from proofs_tests.guard.under_test.trial import InProcess, UnderTest
from proofs_tests.markets.corpus import stored
from proofs_tests.markets.rows import CORPUS, Row


class Budget(NamedTuple):
    """How much of the schedule a search takes, and how long it optimises."""

    part: float  # of the small recipes that are drawn
    optimisation: float  # in the work of optimiser.py
    sample: int = 0  # if not 0, a row of large markets gets so many recipes, at its first size

    def counts(self, row: Row) -> dict[int, int]:
        """Returns how many recipes of the row at each size."""
        if row.is_small:
            part = 1 if row.generators is CORPUS else self.part
            return {size: int(count * part) for size, count in row.counts.items()}
        if not self.sample:
            return dict(row.counts)
        first = [] if row.is_costly or row.is_dense else list(row.counts.items())[:1]
        return {size: min(count, self.sample) for size, count in first}


# From 10,000 to 20,000 calls on small markets, which bring known constants to within 0.01.
LONG_OPTIMISATION = 2.4e7
# The families are tight for c(K), so an optimisation of about 1,500 calls need only polish them.
FULL = Budget(part=1, optimisation=1.5e6)
LIGHT = Budget(part=1 / 5, optimisation=1.5e5, sample=7)  # where a stronger check is made too


SECONDS_FOR_EACH_K = 60  # of `--worst`, by default
WEIGHT_OF_A_SIDE_SEARCH = 1 / 16  # in sharing out the time; a main search has 1
SHARES = {"lp": "the_lp", "auction": "the_optimal_auction", "prophet": "the_prophet"}


@dataclass(frozen=True)
class Task:
    """One search, for one property. Several may make up a check."""

    property: Property
    check: str  # its id in the report
    claim: str  # the end of a sentence that starts with "it"
    units: int | None = None
    budget: Budget = LIGHT
    benchmark: str = ""
    is_main: bool = False  # if it can try nothing, the claim fails
    among_many: bool = False  # the second half of a long check, so that two cores share it
    turn: int = 0  # a later one has another seed, and leaves out the corpus
    label: str = ""  # what tells it from the check's other searches
    seconds: float = 0  # if 0, only its work is counted

    @builtins.property
    def is_for_the_worst(self) -> bool:
        return self.property is earns_some_share

    @builtins.property
    def name(self) -> str:
        return f"{self.check}{'_among_many_buyers' * self.among_many}{self.label}"


@dataclass(frozen=True)
class Plan:
    options: Options
    tasks: Sequence[Task]
    algorithm: UnderTest = InProcess(built_in.design)  # noqa: RUF009
    guarantee: UnderTest | None = None  # a function that names the share due
    baseline: UnderTest | None = None
    given: Sequence[Instance] = ()  # the user's own markets
    remembered: Sequence[Instance] = ()  # the last run's counterexamples

    def check(self) -> None:
        """Raises ValueError if the corpus is needed and has a fault, or if the claim says nothing
        of the user's own market."""
        if self.options.is_asked_for:
            stored()
        claim, seconds = self.options.claim(self.guarantee), self.options.algorithm_timeout
        if self.given and not claim.scope.has_the_buyers_of(self.given[0]):
            raise ValueError(f"the market given is outside the claim, about {claim.scope.words}")
        answers = (claim.ask(market, seconds) for market in self.given)
        if self.given and all(one.answer.share is None and not one.fault for one in answers):
            raise ValueError(f"the market given is outside the claim: {claim.text} returns None")


def tasks_for(options: Options) -> list[Task]:
    """Returns all that the options ask for, each with its part of the search time."""
    tasks = [
        replace(task, turn=turn, label=_label(options, task, turn))
        for units in options.units or [None]
        for task in _tasks_with(options, units)
        for turn in range(options.rounds)
    ]
    seconds = options.search_time
    if seconds is None and options.worst:
        seconds = SECONDS_FOR_EACH_K * max(1, len(options.units)) * options.rounds
    weights = [
        1
        if task.is_for_the_worst or (task.is_main and not options.worst)
        else WEIGHT_OF_A_SIDE_SEARCH
        for task in tasks
    ]
    return [
        replace(task, seconds=(seconds or 0) * weight / sum(weights))
        for task, weight in zip(tasks, weights, strict=True)
    ]


def _tasks_with(options: Options, units: int | None) -> Iterator[Task]:
    """Yields the searches for one K. A market that fails any benchmark fails the first, so the
    effort goes there."""
    # In the default run, the regression checks do the heavy work.
    main = FULL if options.is_asked_for or options.rounds > 1 else LIGHT

    def in_halves(task: Task) -> list[Task]:
        return [replace(task, is_main=True), replace(task, among_many=True)]

    if options.guarantee or not options.worst:  # `--worst` alone claims no share
        yield Task(returns_a_valid_spm, "test_returns_a_valid_spm", "returns a valid SPM", units)
        for place, key in enumerate(options.benchmarks):
            check, words = f"test_earns_its_share_of_{SHARES[key]}", options.claim_in_words(key)
            task = Task(earns_its_share, check, words, units, LIGHT, key)
            optimisation = (
                main.optimisation if options.claim().is_the_theorems else LONG_OPTIMISATION
            )
            yield from (
                [task]
                if place
                else in_halves(replace(task, budget=main._replace(optimisation=optimisation)))
            )
    if options.baseline:
        check, words = "test_earns_what_the_baseline_does", "earns what the baseline does"
        yield from in_halves(Task(earns_what_the_baseline_does, check, words, units, main))
    for key in options.benchmarks if options.worst else []:
        words = "answers each market of the search for its worst one"
        yield Task(earns_some_share, "test_worst_share", words, units, LIGHT, key, is_main=True)


def _label(options: Options, task: Task, turn: int) -> str:
    parts = [task.benchmark] * task.is_for_the_worst
    parts += [f"K{task.units}"] * (len(options.units) > 1) + [str(turn)] * (options.rounds > 1)
    return "".join(f"-{part}" for part in parts)
