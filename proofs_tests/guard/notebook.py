"""The guard as plain functions, for a notebook or a script. The algorithm runs in this process."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from kspm.inputs.validation import checked_units
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard import given
from proofs_tests.guard.checking import Checks
from proofs_tests.guard.generators import corpus
from proofs_tests.guard.options import LIMITS, Options
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.revenue import Score
from proofs_tests.guard.reporting.algorithm_report import MAY_BE_LOWER
from proofs_tests.guard.reporting.notes import Note
from proofs_tests.guard.search import HUNTS
from proofs_tests.guard.sizes import Size
from proofs_tests.guard.subjects.answers import Malformed, read_offers
from proofs_tests.guard.subjects.loading import Algorithm
from proofs_tests.guard.subjects.trial import BASELINE, CLAIM, InProcess, Trial

MOST_BUYERS = 1_000  # by default, since nothing here can stop a call that takes too long
Buyers = Iterable[Mapping[Any, Any]]


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if the claim passed. If not, `buyers` and `units` are the counterexample, if any."""

    passed: bool
    text: str
    buyers: list[Buyer] | None = None
    units: int | None = None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True, repr=False)
class WorstCase:
    """The least share found, of the benchmark `of`, and the market that gives it."""

    share: float
    of: str
    buyers: list[Buyer]
    units: int

    def __repr__(self) -> str:
        code = as_code(Instance(self.buyers, self.units))
        return (
            f"worst share of {self.of}: {self.share:.6f}, on this market:\n{code}\n{MAY_BE_LOWER}"
        )


def check(
    algorithm: Algorithm,
    guarantee: Any = None,
    *,
    baseline: Algorithm | None = None,
    **options: Any,
) -> Verdict:
    """Searches for a market on which the algorithm earns less than `guarantee`, by default c(K).

    That is a number, or a function of (buyers, units). The keywords are the command's options:
    against, units, buyers, order, market, seed, max_buyers, max_units, max_values, max_exponent.
    """
    checks = _checks(algorithm, guarantee, **options)
    searches: list[Callable[[Checks], Note]] = [
        lambda own: own.share(checks.options.benchmarks[0]),
        lambda own: own.share(checks.options.benchmarks[0], among_many=True),
    ]
    if baseline:
        checks = replace(checks, baseline=InProcess(baseline, BASELINE))
        searches.append(Checks.no_worse_than_the_baseline)
    notes = []
    for turn, search in enumerate(searches):
        notes.append(note := search(replace(checks, name=str(turn))))
        if note["failure"]:
            market = corpus.market_of(note["record"]) if note["record"] else (None, None)
            return Verdict(False, note["failure"], *market)
    if not (tried := sum(note["tried"] for note in notes)):
        return Verdict(False, "No market could be tried within these limits.")
    lines = [
        f"It {checks.options.claim_in_words()} on all {tried:,} markets tried. That is no proof.",
        *(f"not tried: {line}" for note in notes for line in note["not_tried"]),
    ]
    return Verdict(True, "\n".join([*lines, repr(_least(notes[:2])).partition(", on this")[0]]))


def worst_case(algorithm: Algorithm, against: str = "lp", **options: Any) -> WorstCase:
    """The least share of the benchmark that a search finds. The keywords are those of `check`.

    Raises ValueError, with the market, if the algorithm fails to answer one.
    """
    checks, notes = _checks(algorithm, None, against=against, worst=True, **options), []
    for turn in range(HUNTS):
        notes.append(note := replace(checks, name=str(turn)).worst(against))
        if note["failure"] or not note["worst"]:
            raise ValueError(note["failure"] or "no market could be tried within these limits")
    return _least(notes)


def revenue(
    buyers: Buyers, units: int, offers: Any, *, order: str = "chosen", welfare: bool = False
) -> Fraction:
    """What the offers earn, exactly: fixed, random or by the stock, as an algorithm returns them.

    `offers` may be the algorithm itself. With `welfare`, it is the mean value of the sales.
    """
    claim = replace(Options(order=order).claim(), is_about_welfare=welfare)
    market = Instance(given.exact_buyers(buyers), checked_units(units))
    if callable(offers):
        offers = offers([dict(buyer) for buyer in market.buyers], market.K)
    try:
        answer = read_offers(offers, market.buyers)
    except Malformed as fault:
        raise ValueError(str(fault)) from None
    return Fraction(claim.earned(Trial(market, answer), Fraction))


def _checks(
    algorithm: Algorithm,
    guarantee: Any,
    *,
    buyers: str | Iterable[str] = (),
    market: Buyers | str | os.PathLike[str] | None = None,
    seed: object = 0,
    max_buyers: int | None = MOST_BUYERS,
    **options: Any,
) -> Checks:
    """The keywords as the options that they stand for."""
    if not callable(algorithm):
        raise TypeError(f"the algorithm must be a function of (buyers, units), not {algorithm!r}")
    most = {axis: options.pop(f"max_{axis}", None) for axis in LIMITS} | {"buyers": max_buyers}
    is_function = callable(guarantee)
    text = (
        f"{guarantee.__module__}:{getattr(guarantee, '__name__', 'share')}" if is_function else None
    )
    own = Options(
        algorithm=getattr(algorithm, "__name__", "algorithm"),
        guarantee=text or (None if guarantee is None else str(guarantee)),
        buyers=tuple(buyers.split(",") if isinstance(buyers, str) else buyers) or None,
        market=None if market is None else "given",
        limits=Size(**{axis: size for axis, size in most.items() if size is not None}),
        seed=str(seed),
        **options,
    )
    markets = []
    if market is not None and own.units:
        is_a_file = isinstance(market, str | os.PathLike)
        read = given.read_buyers(Path(market)) if is_a_file else given.exact_buyers(market)  # type: ignore[arg-type]
        markets.append(Instance(read, own.units))
    claim = own.claim(InProcess(guarantee, CLAIM) if is_function else None)
    return Checks(own, InProcess(algorithm), claim, given=markets)


def _least(notes: list[Note]) -> WorstCase:
    """The worst of the searches' worst markets."""
    worst = min((note["worst"] for note in notes if note["worst"]), key=lambda one: one["score"])
    share = Score._make(worst["score"]).share
    return WorstCase(share, worst["of"], *corpus.market_of(worst["record"]))
