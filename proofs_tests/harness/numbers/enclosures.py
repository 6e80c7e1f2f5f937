"""Intervals that are sure to contain a real number, and comparisons that only trust a gap."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from mpmath import iv, mp

from proofs_tests.errors import Undecided

Enclosure: TypeAlias = Any  # mpmath has no types

DIGITS = 60
AGREED_DIGITS = 50
GUARD_BITS = 32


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


def exp(x: Enclosure | Fraction | int) -> Enclosure:
    return _widened(iv.exp, x)


def sqrt(x: Enclosure | Fraction | int) -> Enclosure:
    return _widened(iv.sqrt, x)


def log(x: Enclosure | Fraction | int) -> Enclosure:
    return _widened(iv.ln, x)


def log_factorial(n: int) -> Enclosure:
    return _widened(iv.loggamma, n + 1)


def pi() -> Enclosure:
    return _widened(lambda _: +iv.pi, 0)


def _widened(
    function: Callable[[Enclosure], Enclosure], x: Enclosure | Fraction | int
) -> Enclosure:
    """Returns the enclosure, a little wider.

    mpmath rounds an approximation, so its interval can miss the truth by its last bit. This asks
    for more bits, and moves each end outward by billions of times that error.
    """
    argument, bits = enclose(x), iv.prec
    iv.prec = bits + GUARD_BITS
    try:
        found, slack = function(argument), _slack(bits)
    finally:
        iv.prec = bits
    return found * slack


@cache
def _slack(bits: int) -> Enclosure:
    return iv.mpf([2**bits - 1, 2**bits + 1]) / 2**bits


def ends(number: Enclosure) -> tuple[Fraction, Fraction]:
    def exactly(end: Enclosure) -> Fraction:
        with mp.workprec(2 * iv.prec):
            point = mp.mpf(end)
        size = abs(int(point.man)) * Fraction(2) ** int(point.exp)
        return -size if point < 0 else size

    return exactly(number.a), exactly(number.b)


def below(smaller: Enclosure, larger: Enclosure) -> bool:
    """Returns whether smaller < larger. Enclosures that overlap decide nothing."""
    smaller, larger = enclose(smaller), enclose(larger)
    if smaller.b < larger.a:
        return True
    if larger.b < smaller.a:
        return False
    raise Undecided(f"the enclosures overlap: {smaller} and {larger}")


def agree(one: Enclosure, other: Enclosure) -> bool:
    """Returns whether the two are equal to 50 decimals. Enclosures alone cannot show more."""
    low, high = ends(enclose(one) - enclose(other))
    if not low <= 0 <= high:
        return False
    if high - low > Fraction(1, 10**AGREED_DIGITS):
        raise Undecided(f"the enclosures are too wide: {one} and {other}")
    return True
