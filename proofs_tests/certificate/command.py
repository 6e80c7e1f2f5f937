"""`kspm verify --certificate PATH`: exits 0 if it holds, 1 if not, and 2 if it was not checked."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from proofs_tests.certificate import checker, in_coq, matching
from proofs_tests.certificate.reading import MOST_BYTES, Certificate, read
from proofs_tests.coq import checking
from proofs_tests.oracles.poisson import c_above

HOLDS, DOES_NOT_HOLD, NOT_CHECKED = 0, 1, 2
DIGITS_SHOWN = 11
MOST_UNITS_FOR_C = 10**30  # c(K) rises, and past this its enclosure would need more digits


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("kspm verify", allow_abbrev=False)
    parser.add_argument("--certificate", metavar="PATH", action="append", required=True)
    parser.add_argument("--coq", action="store_true")
    parser.add_argument("--market", metavar="FILE", action="append", default=[])
    parser.add_argument("--market-options", metavar="OPTIONS", default="")
    parser.add_argument("--units", metavar="K", type=int)
    options = parser.parse_args(words)
    if options.market[1:] or (options.market_options and not options.market):
        parser.error("give one --market, which --market-options says how to read")
    statuses = []
    for path in options.certificate:
        if options.certificate[1:]:
            print(f"{path!r}:", flush=True)
        statuses.append(_check(path, options))
    return min(statuses, key=[DOES_NOT_HOLD, NOT_CHECKED, HOLDS].index)


def _check(path: str, options: argparse.Namespace) -> int:
    try:
        with open(path, "rb") as file:
            certificate = read(file.read(MOST_BYTES + 1))
        fault, who, about = checker.why_it_fails(certificate), "in exact arithmetic", []
        if options.units not in (None, certificate.units):
            fault = fault or f"it is about {certificate.units:,} units, and not {options.units:,}"
        for market in options.market:
            is_same, words = matching.compared(certificate, market, options.market_options)
            fault = fault or ("" if is_same else f"it is about another market: {words}")
            about.append(f"It is about {words}.")
        if options.coq and not fault:  # Coq's verdict rests on a cache, so it never stands alone
            fault = "" if in_coq.verdicts([certificate])[0] else "Coq does not accept it"
            who = f"by Coq {checking.version()}, from the axioms of its reals alone, and {who}"
    except Exception as error:  # whatever it is, it must not pass for "does not hold"
        is_expected = isinstance(error, ValueError | in_coq.NotChecked)
        cause = str(error) if is_expected else repr(error)
        if isinstance(error, OSError):
            cause = f"{error.strerror}" + f": {error.filename!r}" * (
                error.filename not in (None, path)
            )
        print(f"kspm: error: {path!r} was not checked: {cause}", file=sys.stderr)
        return NOT_CHECKED
    if fault:
        print(f"The certificate does not hold: {fault}. It was checked {who}.")
        return DOES_NOT_HOLD
    print(f"The certificate holds. It was checked {who}.", *about, *_shown(certificate), sep="\n")
    return HOLDS


def _shown(certificate: Certificate) -> Iterator[str]:
    """Yields the lines that say what the certificate shows.

    Each figure is rounded to the side on which the sentence stays true.
    """
    K, buyers, offers, _, at_least, at_most = certificate
    sizes = [(len(buyers), "buyer"), (K, "unit"), (len(offers), "offer")]
    market, stock, posted = (f"{n:,} {noun}{'s' * (n != 1)}" for n, noun in sizes)
    yield f"On this market, with its {market} and {stock}:"
    yield f"- R = {_rounded(at_least, ROUND_FLOOR)}, or more, is earned on average by its {posted};"
    bound = _rounded(at_most, ROUND_CEILING)
    yield f"- U = {bound}, or less, by any truthful, voluntary mechanism."
    if not at_most:
        yield "Nothing can be earned, so there is no share to compare with c(K)."
        return
    share, due = at_least / at_most, c_above(K) if K <= MOST_UNITS_FOR_C else Fraction(1)
    verb = "reaches" if share >= due else "does not reach"
    yield f"R/U = {_rounded(share, ROUND_FLOOR, 6)}, which {verb} c({K}) = {float(due):.6f}."


def _rounded(number: Fraction, rounding: str, digits: int = DIGITS_SHOWN) -> str:
    return f"{Context(digits, rounding).divide(*map(Decimal, number.as_integer_ratio())):g}"
