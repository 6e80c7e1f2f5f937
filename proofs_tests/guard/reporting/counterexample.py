"""What a failure says: the market as code to paste, the offers, and what was due."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import SHORTFALL, Failure
from proofs_tests.guard.properties.revenue import OfAnAlgorithm, Share, earned
from proofs_tests.guard.sizes import ORDINARY, size_of
from proofs_tests.guard.subjects.trial import InProcess, Trial
from proofs_tests.oracles.policies import Lottery, Policy, Rule

MOST_BUYERS_IN_FRACTIONS = 20
LONGEST_FRACTION = 10**12
PRICES_SHOWN, BUYERS_SHOWN, STOCKS_SHOWN = 20, 6, 8
NOT_DETERMINISTIC = (
    "{} is not deterministic: asked the same market again, it answered differently. What follows "
    "judges one draw as if it were the whole mechanism. Do not draw: return the chances, as "
    "(buyer, {{price: chance}}), and the expected revenue is computed."
)


def described(failure: Failure) -> str:
    trial, checked, code = failure.trial, failure.property, as_code(failure.trial.market)
    origin = [f"Shrunk from the case: {failure.case}"] if failure.case else []
    if not isinstance(checked, OfAnAlgorithm):
        return "\n\n".join([f"{trial.detail} The market:", code, *origin])
    parts = [NOT_DETERMINISTIC.format(failure.varies)] if failure.varies else []
    if failure.kind() != SHORTFALL:
        parts += [trial.detail.rstrip(), "It was given this market:", code]
    elif isinstance(checked, Share):
        due = f"{checked.claim.words} of {checked.benchmark.name}"
        parts += [f"The algorithm earns less than {due} on this market:", code]
        parts.append("\n".join(_account(failure, checked)))
    else:
        parts += [
            "The algorithm earns less than the baseline on this market:",
            code,
            _result(trial),
        ]
    if failure.baseline:
        parts.append(_result(failure.baseline, "the baseline "))
    if not (ours := InProcess(built_in.design).run(trial.market)).fault:
        parts.append(_result(ours, "the built-in algorithm "))
    parts += [*_way_out(trial.market), *origin]
    if trial.printed.strip():
        parts.append(f"It printed:\n{trial.printed.rstrip()}")
    return "\n\n".join(parts)


def _number(trial: Trial) -> Any:
    return Fraction if len(trial.market.buyers) <= MOST_BUYERS_IN_FRACTIONS else float


def _result(trial: Trial, who: str = "") -> str:
    revenue, offers = _figure(earned(trial, _number(trial)), digits=12), trial.answer.offers
    return f"{who}offers: {_offers(offers)}\n{who}{'earns' if who else 'earned'}: {revenue}"


def _account(failure: Failure, checked: Share) -> Iterator[str]:
    trial, benchmark, due = failure.trial, checked.benchmark, failure.due or Fraction(0)
    revenue, whole = earned(trial, _number(trial)), benchmark.value(*trial.market, _number(trial))
    name = f"c({trial.market.K}) = " if checked.claim.is_the_theorems else ""
    yield f"offers: {_offers(trial.answer.offers)}"
    yield f"earned: {_figure(revenue)}, a share of {float(revenue / whole):.6f}"
    yield (
        f"due:    {float(due * whole):.9g}, which is {name}{float(due):.6f} "
        f"of {benchmark.name}'s {_figure(whole)}"
    )


def _way_out(market: Instance) -> Iterator[str]:
    size = size_of(market)
    if axes := size.beyond(ORDINARY):
        options = " or ".join(f"--max-{axis}={getattr(size, axis) - 1}" for axis in axes)
        yield (
            f"This market is extreme: it has {size.words(axes)}. If your code is not meant for "
            f"that, state its range with {options}, or less."
        )


def _offers(offers: Policy) -> str:
    groups = []
    for rule, alike in groupby(offers, key=lambda offer: offer[1]):
        who = [str(buyer) for buyer, _ in alike]
        shown = who if len(who) <= BUYERS_SHOWN else [*who[:3], f"... ({len(who)} in all)"]
        groups.append(f"{_rule(rule)} to {'buyers' if who[1:] else 'buyer'} {', '.join(shown)}")
    if len(groups) > PRICES_SHOWN:
        groups[PRICES_SHOWN:] = [f"{len(groups) - PRICES_SHOWN} more prices"]
    return "; then ".join(groups) or "none"


def _rule(rule: Rule) -> str:
    if isinstance(rule, Fraction):
        return f"price {rule}"
    entries = [*map(_lottery, rule[:STOCKS_SHOWN]), *(["..."] if rule[STOCKS_SHOWN:] else [])]
    return f"by stock [{', '.join(entries)}]" if rule[1:] else f"price {entries[0]}"


def _lottery(lottery: Lottery) -> str:
    if list(lottery.values()) == [1]:
        return str(*lottery)
    chances = (p if p.denominator < LONGEST_FRACTION else float(p) for p in lottery.values())
    return f"{{{', '.join(f'{v}: {p}' for v, p in zip(lottery, chances, strict=True))}}}"


def _figure(number: Any, digits: int = 9) -> str:
    is_short = isinstance(number, Fraction) and 1 < number.denominator < LONGEST_FRACTION
    rounded = f"{float(number):.{digits}g}"
    return f"{number} = {rounded}" if is_short else rounded
