"""What a failure says: the market as code to paste, the offers, and what was due."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from itertools import groupby

from kspm.cli.output import printable
from proofs_tests.examples.lottery import proved_offers
from proofs_tests.examples.model import Instance
from proofs_tests.guard import built_in
from proofs_tests.guard.claims import LP, OPTIMAL_AUCTION, Benchmark, ShareClaim
from proofs_tests.guard.outcomes import SHORTFALL, Failure, Setting
from proofs_tests.guard.properties import LARGEST_EXACT_VERDICT
from proofs_tests.guard.under_test.answers import Answer
from proofs_tests.guard.under_test.trial import InProcess, Trial
from proofs_tests.harness.counterexamples import BROKEN, Counterexample
from proofs_tests.markets.corpus import record_of
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.sizes import SMALL, size_of
from proofs_tests.oracles.policies import CHOSEN, Lottery, Policy, Rule
from proofs_tests.tolerances import FLOAT_AGREEMENT

MOST_VALUES_FOR_THE_PROVED = 300  # its definition is run as it stands, which is slow
DIGITS, SHARE_PLACES = 9, 6
LONGEST_FRACTION = 10**12
PRICES_SHOWN, BUYERS_SHOWN, STOCKS_SHOWN = 20, 6, 8
NOT_DETERMINISTIC = (
    "{} is not deterministic: asked the same market again, it answered differently. What follows "
    "takes one draw as if it were the whole mechanism. Do not draw: return the chances, as "
    "(buyer, {{price: chance}}), and the expected revenue is computed."
)


def counterexample_of(failure: Failure, may_mean_the_auction: bool = False) -> Counterexample:
    """Returns the failure as plain data, with the verdict on kspm if it shows one."""
    trial, setting = failure.trial, failure.setting
    origin = f"Shrunk from {failure.origin}" if failure.origin else ""
    code = as_code(trial.market)
    text = _described(failure, code, origin, may_mean_the_auction)
    words = text.partition("\n")[0].replace("The algorithm", "kspm.design")
    is_kspms = setting.algorithm.is_built_in and setting.claim.is_the_theorems
    return Counterexample(
        verdict=BROKEN if is_kspms and not setting.baseline else "",
        promise="design",
        words=words.removesuffix(" on this market:").rstrip(":.") + ".",
        text=text,
        market=code,
        record=record_of(trial.market),
    )


def _described(failure: Failure, code: str, origin: str, may_mean_the_auction: bool) -> str:
    """Returns a failure as the whole text. Whatever the user's code said or printed stays text."""
    trial, setting = failure.trial, failure.setting
    claim = setting.claim
    parts = [NOT_DETERMINISTIC.format(failure.varies)] if failure.varies else []
    if failure.kind() != SHORTFALL:
        parts += [trial.detail.rstrip(), "It was given this market:", code]
    elif failure.baseline:
        digits = _digits(*(_earned(claim, one) for one in (trial, failure.baseline)))
        parts += ["The algorithm earns less than the baseline on this market:", code]
        parts.append(_result(claim, trial, "", digits))
        parts.append(_result(claim, failure.baseline, "the baseline ", digits))
    else:
        due = f"{claim.words} of {setting.benchmark.name}"
        parts += [f"The algorithm earns less than {due} on this market:", code]
        parts.append("\n".join(_account(failure, claim, setting.benchmark)))
        parts += _hint(failure, setting) if may_mean_the_auction else []
    parts += [*_for_comparison(setting, trial.market), *_way_out(trial.market)]
    parts += [origin] if origin else []
    if trial.printed.strip():
        parts.append(f"It printed:\n{trial.printed.rstrip()}")
    return "\n".join(map(printable, "\n\n".join(parts).split("\n")))


def _for_comparison(setting: Setting, market: Instance) -> Iterator[str]:
    """Yields what the built-in algorithm does; or if that one is on trial, what the proved one
    does."""
    if not setting.algorithm.is_built_in:
        who, trial = "the built-in algorithm ", InProcess(built_in.design).run(market)
    elif sum(map(len, market.buyers)) <= MOST_VALUES_FOR_THE_PROVED:
        who, trial = "the proved algorithm ", Trial(market, Answer(proved_offers(market)))
    else:
        return
    if not trial.fault:
        yield _result(setting.claim, trial, who)


def _earned(claim: ShareClaim, trial: Trial) -> Fraction | float:
    """Returns what the trial earns: exactly, wherever the verdict could have been exact."""
    offers = len(trial.answer.offers)
    is_short = offers * min(offers, trial.market.K) <= LARGEST_EXACT_VERDICT
    found: Fraction | float = claim.earned(trial, Fraction if is_short else float)
    return found


def _result(claim: ShareClaim, trial: Trial, who: str, digits: int = DIGITS) -> str:
    """Returns two lines: the offers, and what they earn."""
    revenue, offers = _figure(_earned(claim, trial), digits), trial.answer.offers
    return f"{who}offers: {offers_in_words(offers)}\n{who}{'earns' if who else 'earned'}: {revenue}"


def _account(failure: Failure, claim: ShareClaim, benchmark: Benchmark) -> Iterator[str]:
    """Yields what was earned and what was due, each with enough digits to tell them apart."""
    trial, due = failure.trial, failure.due or Fraction(0)
    revenue = _earned(claim, trial)
    whole = Fraction(benchmark.value(*trial.market, type(revenue)))
    digits = _digits(revenue, due * whole)
    places = max(SHARE_PLACES, digits - (DIGITS - SHARE_PLACES))
    name = f"c({trial.market.K}) = " if claim.share is None else ""
    order = f", in the {claim.order} order" * (claim.order != CHOSEN)
    kind = " of welfare" * claim.is_about_welfare
    yield f"offers: {offers_in_words(trial.answer.offers)}"
    yield (
        f"earned: {_figure(revenue, digits)}{kind}{order}, a share of "
        f"{_decimal(Fraction(revenue) / whole, places + DIGITS):.{places}f}"
    )
    yield (
        f"due:    {_digits_of(due * whole, digits)}, which is {name}"
        f"{_decimal(due, places + DIGITS):.{places}f} "
        f"of {benchmark.name}'s {_figure(whole, digits)}"
    )


def _hint(failure: Failure, setting: Setting) -> Iterator[str]:
    """Yields advice where the claim holds of the auction on this market, and fails only on the
    LP."""
    share = replace(setting, benchmark=OPTIMAL_AUCTION).share(failure.trial)
    if setting.benchmark is LP and failure.due and share >= failure.due * (1 - FLOAT_AGREEMENT):
        yield (
            f"The LP is above the optimal auction, of which it earns {share:.6f} here. "
            "If the claim is about the auction alone, pass --against=auction."
        )


def _digits(earned: Fraction | float, due: Fraction | float) -> int:
    """Returns a number of digits: so many that the shortfall shows in the last few."""
    gap = abs(1 - Fraction(earned) / Fraction(due)) or Fraction(1)
    return max(DIGITS, len(str(gap.denominator // gap.numerator)) + 1 + DIGITS - SHARE_PLACES)


def _decimal(number: Fraction, digits: int) -> Decimal:
    """Returns the number rounded to so many significant digits."""
    return Context(prec=digits).divide(Decimal(number.numerator), Decimal(number.denominator))


def _digits_of(number: Fraction, digits: int) -> str:
    """Returns the number's text, as a float prints, unless it needs more digits than a float
    has."""
    return f"{float(number):.{digits}g}" if digits <= 15 else f"{_decimal(number, digits):g}"


def _figure(number: Fraction | float, digits: int) -> str:
    """Returns the number's text. A short fraction also shows itself."""
    is_short = isinstance(number, Fraction) and 1 < number.denominator < LONGEST_FRACTION
    rounded = _digits_of(Fraction(number), digits)
    return f"{number} = {rounded}" if is_short else rounded


def _way_out(market: Instance) -> Iterator[str]:
    """Yields the option that would leave out an extreme market."""
    size = size_of(market)
    if axes := size.beyond(SMALL):
        options = " or ".join(f"--max-{axis}={getattr(size, axis) - 1}" for axis in axes)
        yield (
            f"This market is extreme: it has {size.words(axes)}. If your code is not meant for "
            f"that, state its range with {options}, or less."
        )


def offers_in_words(offers: Policy) -> str:
    """Returns the offers in words, with equal offers in a row given once."""
    groups = []
    for rule, alike in groupby(offers, key=lambda offer: offer[1]):
        who = [str(buyer) for buyer, _ in alike]
        shown = who if len(who) <= BUYERS_SHOWN else [*who[:3], f"... ({len(who)} in all)"]
        groups.append(f"{_rule(rule)} to {'buyers' if who[1:] else 'buyer'} {', '.join(shown)}")
    if len(groups) > PRICES_SHOWN:
        groups[PRICES_SHOWN:] = [f"{len(groups) - PRICES_SHOWN} more prices"]
    return "; then ".join(groups) or "none"


def _rule(rule: Rule) -> str:
    """Returns the text of a price, a lottery, or the first of the prices by the stock."""
    if isinstance(rule, Fraction):
        return f"price {rule}"
    entries = [*map(_lottery, rule[:STOCKS_SHOWN]), *(["..."] if rule[STOCKS_SHOWN:] else [])]
    return f"by stock [{', '.join(entries)}]" if rule[1:] else f"price {entries[0]}"


def _lottery(lottery: Lottery) -> str:
    """Returns a lottery's text. A chance that is a long fraction is shown as a decimal."""
    if list(lottery.values()) == [1]:
        return str(*lottery)
    chances = (p if p.denominator < LONGEST_FRACTION else float(p) for p in lottery.values())
    return f"{{{', '.join(f'{v}: {p}' for v, p in zip(lottery, chances, strict=True))}}}"
