"""Intervals that are sure to contain a real number, and comparisons that only trust a gap."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

from mpmath import iv, libmp

from proofs_tests.harness.errors import Undecided

Enclosure: TypeAlias = Any  # mpmath has no types

DIGITS = 60
AGREED_DIGITS = 50


@contextmanager
def precision(digits: int = DIGITS) -> Iterator[None]:
    before = iv.prec
    iv.dps = digits
    try:
        yield
    finally:
        iv.prec = before


def enclose(number: Enclosure | Fraction | int) -> Enclosure:
    if iv.dps < AGREED_DIGITS:
        raise Undecided("enclosures need a `with precision():` around them")
    if isinstance(number, Fraction):
        return iv.mpf(number.numerator) / number.denominator
    return iv.mpf(number)


def ends(number: Enclosure) -> tuple[Fraction, Fraction]:
    low, high = (Fraction(*map(int, libmp.to_rational(end))) for end in number._mpi_)
    return low, high


def below(smaller: Enclosure, larger: Enclosure) -> bool:
    """Whether smaller < larger. Enclosures that overlap decide nothing."""
    smaller, larger = enclose(smaller), enclose(larger)
    if smaller.b < larger.a:
        return True
    if larger.b < smaller.a:
        return False
    raise Undecided(f"the enclosures overlap: {smaller} and {larger}")


def agree(one: Enclosure, other: Enclosure) -> bool:
    """Whether the two are equal to 50 decimals. Enclosures alone cannot show more."""
    low, high = ends(enclose(one) - enclose(other))
    if not low <= 0 <= high:
        return False
    if high - low > Fraction(1, 10**AGREED_DIGITS):
        raise Undecided(f"the enclosures are too wide: {one} and {other}")
    return True
