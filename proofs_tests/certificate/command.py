"""`kspm verify --certificate PATH`: exits 0 if it holds, 1 if not, and 2 if it was not checked."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from proofs_tests.certificate import checker, in_coq
from proofs_tests.certificate.reading import MOST_BYTES, Certificate, Malformed, read
from proofs_tests.coq import checking
from proofs_tests.oracles.poisson import c_above

DIGITS_SHOWN = 11
MOST_UNITS_FOR_C = 10**30  # c(K) rises, and past this its enclosure would need more digits


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("kspm verify", allow_abbrev=False)
    parser.add_argument("--certificate", metavar="PATH", required=True)
    parser.add_argument("--coq", action="store_true")
    options = parser.parse_args(words)
    try:
        with open(options.certificate, "rb") as file:
            certificate = read(file.read(MOST_BYTES + 1))
        if not options.coq:
            fault, who = checker.why_it_fails(certificate), "in exact arithmetic"
        else:
            (holds,) = in_coq.verdicts([certificate])
            fault = "" if holds else checker.why_it_fails(certificate) or "Coq does not accept it"
            who = f"by Coq {checking.version()}, from the axioms of its real numbers alone"
    except (OSError, Malformed, in_coq.NotChecked) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(f"kspm: error: {options.certificate!r} was not checked: {cause}", file=sys.stderr)
        return 2
    if fault:
        print(f"The certificate does not hold: {fault}. It was checked {who}.")
        return 1
    print(f"The certificate holds. It was checked {who}.", *_shown(certificate), sep="\n")
    return 0


def _shown(certificate: Certificate) -> Iterator[str]:
    """Each figure is rounded to the side on which the sentence stays true."""
    K, buyers, offers, _, at_least, at_most = certificate
    sizes = [(len(buyers), "buyer"), (K, "unit"), (len(offers), "offer")]
    market, stock, posted = (f"{n:,} {noun}{'s' * (n != 1)}" for n, noun in sizes)
    yield f"With its {market} and {stock}:"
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
