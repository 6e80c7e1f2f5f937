"""What a failure says: the market as code to paste, the offers, and what was due."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

from proofs_tests.guard.promise import Benchmark
from proofs_tests.guard.trial import Trial
from proofs_tests.model import Instance, Offers, runs
from proofs_tests.oracles.crowds import spm_revenue
from proofs_tests.oracles.poisson import c_above

MOST_BUYERS_IN_FRACTIONS = 20
LONGEST_FRACTION = 10**12
PRICES_SHOWN = 20
PRINTED_CHARACTERS_SHOWN = 2000


def complaint(trial: Trial, benchmark: Benchmark | None) -> str:
    if trial.fault or benchmark is None:
        parts = [trial.detail.rstrip(), "It was given this market:", as_code(trial.market)]
    else:
        headline = f"The algorithm earns less than c(K) of {benchmark.name} on this market:"
        parts = [headline, as_code(trial.market), "\n".join(_account(trial, benchmark))]
    if trial.printed.strip():
        parts.append(f"It printed:\n{trial.printed[-PRINTED_CHARACTERS_SHOWN:].rstrip()}")
    return "\n\n".join(parts)


def as_code(market: Instance) -> str:
    lines = ["from fractions import Fraction", "buyers = ["]
    for buyer, copies in runs(market.buyers):
        pairs = ", ".join(f"{_literal(v)}: {_literal(p)}" for v, p in buyer.items())
        many = f"*({{{pairs}}} for _ in range({copies}))"
        lines.append(f"    {many}," if copies > 1 else f"    {{{pairs}}},")
    return "\n".join([*lines, "]", f"units = {market.K}"])


def _account(trial: Trial, benchmark: Benchmark) -> Iterator[str]:
    buyers, K = trial.market
    number = Fraction if len(buyers) <= MOST_BUYERS_IN_FRACTIONS else float
    earned, whole = spm_revenue(buyers, K, trial.offers, number), benchmark.value(buyers, K, number)
    yield f"offers: {_offers(trial.offers)}"
    yield f"earned: {_figure(earned)}, a share of {float(earned / whole):.6f}"
    yield (
        f"due:    {float(c_above(K) * whole):.9g}, which is c({K}) = {float(c_above(K)):.6f} "
        f"of {benchmark.name}'s {_figure(whole)}"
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


def _literal(number: Fraction) -> str:
    return f"Fraction({number})" if number.denominator == 1 else repr(number)


def _figure(number: Any) -> str:
    is_short = isinstance(number, Fraction) and 1 < number.denominator < LONGEST_FRACTION
    return f"{number} = " * is_short + f"{float(number):.9g}"
