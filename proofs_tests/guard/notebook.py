"""The guard as plain functions, for a notebook or a script. The algorithm runs in this process."""

import json
import os
import secrets
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from kspm.cli.files import write_whole
from kspm.inputs.validation import checked_units
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard import given, plot
from proofs_tests.guard.notes import Progress
from proofs_tests.guard.options import Options
from proofs_tests.guard.plan import Plan, tasks_for
from proofs_tests.guard.result import PASSED, Result
from proofs_tests.guard.running import run
from proofs_tests.guard.under_test.answers import Malformed, read_offers
from proofs_tests.guard.under_test.limited import Limited
from proofs_tests.guard.under_test.loading import Algorithm
from proofs_tests.guard.under_test.trial import ALGORITHM, BASELINE, CLAIM, Trial
from proofs_tests.guard.under_test.watchdog import start_looking
from proofs_tests.harness.evidence.profiles import DEEP_FACTOR
from proofs_tests.harness.report.files import NO_STEPS, check_report_path
from proofs_tests.harness.seed import DEFAULT_SEED
from proofs_tests.markets import corpus

ROUNDS = {"default": 1, "deep": DEEP_FACTOR}
Buyers = Iterable[Mapping[Any, Any]]


@dataclass(frozen=True, repr=False)
class Shown:
    """It prints as the command's summary, and a notebook shows it as the command's report."""

    result: Result

    @property
    def worst_shares(self) -> list[dict[str, Any]]:
        """As in the JSON report: a row for each benchmark and each K."""
        return list(self.result.as_record()["worst_shares"])

    def plot(self) -> Any:
        """Returns a matplotlib Figure of those rows."""
        return plot.figure_of(self.result)

    def __repr__(self) -> str:
        return str(self.result)

    def _repr_markdown_(self) -> str:
        return self.result.as_markdown()


@dataclass(frozen=True, repr=False)
class CheckResult(Shown):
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
class WorstCase(Shown):
    """The least share found, of the benchmark `of`, and the market that gives it.

    For several K's it is the least of all, and iterating gives that of each.
    """

    share: float
    of: str
    buyers: list[Buyer] = field(default_factory=list)
    units: int = 0

    @classmethod
    def among(cls, result: Result) -> "WorstCase":
        """Returns the least of the result's worst shares."""
        worst = min(result.worst_shares, key=lambda row: row["share"])
        return cls(result, worst["share"], worst["of"], *corpus.market_of(worst["record"]))

    def __iter__(self) -> Iterator["WorstCase"]:
        for row in self.result.worst_shares:
            yield self.among(replace(self.result, worst_shares=[row]))


def check(algorithm: Algorithm, guarantee: Any = None, **options: Any) -> CheckResult:
    """Searches for a market on which the algorithm earns less than `guarantee`, by default c(K).

    That is a number, or a function of (buyers, units). The keywords are the command's options,
    such as `against`, `baseline`, `max_buyers` and `search_time`.
    """
    result = _run(algorithm, guarantee, **options)
    if failure := next((one.failure for one in result.checks if one.failure), None):
        market = (corpus.market_of(found["record"]) for found in result.counterexamples())
        return CheckResult(result, False, failure, *next(market, (None, None)))
    words = "Not every check could be made."
    if result.verdict == PASSED:
        words = f"It {result.options.claim_in_words()} on all markets tried. That is no proof."
    return CheckResult(result, result.verdict == PASSED, f"{words}\n{result}")


def worst_case(algorithm: Algorithm, against: str = "lp", **options: Any) -> WorstCase:
    """Returns the least share of the benchmark that a search finds. The keywords are those of
    `check`.

    An interrupt returns what was found so far. Raises ValueError, with the market, if the algorithm
    fails to answer one.
    """
    result = _run(algorithm, against=against, worst=True, **options)
    failure = next((one.failure for one in result.checks if one.failure), None)
    if not result.worst_shares or (failure and not result.options.guarantee):
        raise ValueError(failure or "no market could be tried within these limits")
    return WorstCase.among(result)


def revenue(
    buyers: Buyers, units: int, offers: Any, *, order: str = "chosen", welfare: bool = False
) -> Fraction:
    """Returns what the offers earn, exactly: fixed, random or by the stock, as an algorithm returns
    them.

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


def _run(
    algorithm: Algorithm,
    guarantee: Any = None,
    *,
    baseline: Algorithm | None = None,
    market: Buyers | str | os.PathLike[str] | None = None,
    proof_report: str | os.PathLike[str] | None = None,
    **keywords: Any,
) -> Result:
    """Builds the plan that the command would, and runs it here."""
    if not callable(algorithm):
        raise TypeError(f"the algorithm must be a function of (buyers, units), not {algorithm!r}")
    is_a_file = isinstance(market, str | os.PathLike)
    options = _options(
        algorithm=_name_of(algorithm).rpartition(":")[2],
        guarantee=_name_of(guarantee),
        baseline=_name_of(baseline) if baseline else None,
        market=str(market) if is_a_file else market if market is None else "given",
        **keywords,
    )
    if market is None or is_a_file:
        markets = given.markets_of(options, Path())
    else:
        buyers = given.exact_buyers(market)  # type: ignore[arg-type]
        markets = [Instance(buyers, units) for units in options.units]
    if proof_report is not None:
        check_report_path(Path(proof_report))
    if options.plot:
        plot.check(Path(options.plot))
    functions = (algorithm, ALGORITHM), (guarantee, CLAIM), (baseline, BASELINE)
    limited: list[Any] = [Limited(f, role) if callable(f) else None for f, role in functions]

    def look(frame: Any) -> None:
        for function in filter(None, limited):
            function.look(frame)

    plan = Plan(options, tasks_for(options), *limited, given=markets)  # type: ignore[misc]
    stop_looking = start_looking(look)
    try:
        plan.check()
        result = run(plan, Progress(sys.stderr).show, stops_at_a_failure=not options.worst)
    finally:
        stop_looking()
    if proof_report is not None:
        _write_report(result, Path(proof_report))
    if options.plot and result.worst_shares and (fault := plot.draw(result, Path(options.plot))):
        warnings.warn(fault, stacklevel=3)
    return result


def _options(
    *,
    plot: str | os.PathLike[str] | None = None,
    hypothesis_seed: object = None,
    hypothesis_profile: str = "default",
    **keywords: Any,
) -> Options:
    """Returns the options that the keywords stand for."""
    if hypothesis_profile not in ROUNDS:
        raise ValueError(f"no profile {hypothesis_profile!r}; try default or deep")
    fresh = DEFAULT_SEED if hypothesis_profile == "default" else secrets.randbelow(10**9)
    seed = keywords.pop("seed", fresh)
    keywords["seed"] = str(seed if hypothesis_seed is None else hypothesis_seed)
    return Options.of(plot=plot and str(plot), rounds=ROUNDS[hypothesis_profile], **keywords)


def _name_of(thing: Any) -> Any:
    """Returns a function as module:name, and a number as its text."""
    if callable(thing):
        return f"{getattr(thing, '__module__', '')}:{getattr(thing, '__name__', 'function')}"
    return None if thing is None else str(thing)


def _write_report(result: Result, path: Path) -> None:
    record = NO_STEPS | {"finished": not result.was_interrupted, "algorithm": result.as_record()}
    is_json = path.suffix.lower() == ".json"
    text = json.dumps(record, indent=2) if is_json else result.as_markdown()
    try:
        write_whole(path, text.encode())
    except OSError as fault:  # the result is still returned
        warnings.warn(f"{path} was not written: {fault.strerror}", stacklevel=4)
