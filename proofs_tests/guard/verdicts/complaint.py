"""What a failure says: the market as code to paste, the offers, and what was due."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

from proofs_tests.examples.model import Instance, Offers
from proofs_tests.guard import built_in
from proofs_tests.guard.markets.extent import ORDINARY, extent_of
from proofs_tests.guard.running.trial import Trial, run
from proofs_tests.guard.verdicts.printing import as_code
from proofs_tests.guard.verdicts.promise import SHORTFALL, Baseline, Benchmark, Caught, earned
from proofs_tests.oracles.poisson import c_above

MOST_BUYERS_IN_FRACTIONS = 20
LONGEST_FRACTION = 10**12
PRICES_SHOWN = 20
PRINTED_CHARACTERS_SHOWN = 2000


def complaint(caught: Caught, benchmark: Benchmark | Baseline | None) -> str:
    trial, code = caught.trial, as_code(caught.trial.market)
    if caught.kind != SHORTFALL:
        parts = [trial.detail.rstrip(), "It was given this market:", code]
    elif isinstance(benchmark, Benchmark):
        headline = f"The algorithm earns less than c(K) of {benchmark.name} on this market:"
        parts = [headline, code, "\n".join(_account(trial, benchmark))]
    else:
        headline = "The algorithm earns less than the baseline on this market:"
        parts = [headline, code, _result(trial)]
    if caught.baseline:
        parts.append(_result(caught.baseline, "the baseline "))
    ours = run(built_in.design, trial.market)
    if not ours.fault:
        parts.append(_result(ours, "the built-in algorithm "))
    if advice := _way_out(trial.market):
        parts.append(advice)
    if trial.printed.strip():
        parts.append(f"It printed:\n{trial.printed[-PRINTED_CHARACTERS_SHOWN:].rstrip()}")
    return "\n\n".join(parts)


def _number(trial: Trial) -> Any:
    return Fraction if len(trial.market.buyers) <= MOST_BUYERS_IN_FRACTIONS else float


def _result(trial: Trial, who: str = "") -> str:
    revenue = _figure(earned(trial, _number(trial)), digits=12)
    return f"{who}offers: {_offers(trial.offers)}\n{who}{'earns' if who else 'earned'}: {revenue}"


def _account(trial: Trial, benchmark: Benchmark) -> Iterator[str]:
    (buyers, K), number = trial.market, _number(trial)
    revenue, whole = earned(trial, number), benchmark.value(buyers, K, number)
    yield f"offers: {_offers(trial.offers)}"
    yield f"earned: {_figure(revenue)}, a share of {float(revenue / whole):.6f}"
    yield (
        f"due:    {float(c_above(K) * whole):.9g}, which is c({K}) = {float(c_above(K)):.6f} "
        f"of {benchmark.name}'s {_figure(whole)}"
    )


def _way_out(market: Instance) -> str:
    extent = extent_of(market)
    if not (measures := extent.beyond(ORDINARY)):
        return ""
    options = " or ".join(f"--max-{name}={getattr(extent, name) - 1}" for name in measures)
    return (
        f"This market is extreme: it has {extent.words(measures)}. If your code is not meant for "
        f"that, state its range with {options}, or less."
    )


def _offers(offers: Offers) -> str:
    groups = []
    for price, alike in groupby(offers, key=lambda offer: offer[1]):
        who = [str(buyer) for buyer, _ in alike]
        shown = ", ".join(who if len(who) <= 6 else [*who[:3], f"... ({len(who)} in all)"])
        groups.append(f"price {price} to buyer{'s' * (len(who) > 1)} {shown}")
    if len(groups) > PRICES_SHOWN:
        groups[PRICES_SHOWN:] = [f"{len(groups) - PRICES_SHOWN} more prices"]
    return "; then ".join(groups) or "none"


def _figure(number: Any, digits: int = 9) -> str:
    is_short = isinstance(number, Fraction) and 1 < number.denominator < LONGEST_FRACTION
    return f"{number} = " * is_short + f"{float(number):.{digits}g}"
