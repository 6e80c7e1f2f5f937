"""Intervals that are sure to contain a real number, and comparisons that only trust a gap."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

from mpmath import iv, libmp

from proofs_tests.harness.numbers.errors import Undecided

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
    return _widened(libmp.mpi_exp, x)


def sqrt(x: Enclosure | Fraction | int) -> Enclosure:
    return _widened(libmp.mpi_sqrt, x)


def log(x: Enclosure | Fraction | int) -> Enclosure:
    return _widened(libmp.mpi_log, x)


def log_factorial(n: int) -> Enclosure:
    return _widened(libmp.mpi_loggamma, n + 1)


def pi() -> Enclosure:
    return _widened(lambda _, bits: libmp.libmpi.mpi_pi(bits), 0)


def _widened(function: Callable[[Any, int], Any], x: Enclosure | Fraction | int) -> Enclosure:
    """mpmath rounds an approximation, so its interval can miss the truth by its last bit.

    This asks for more bits, and moves each end outward by billions of times that error.
    """
    found = function(enclose(x)._mpi_, iv.prec + GUARD_BITS)
    slack = [libmp.from_man_exp(2**iv.prec + side, -iv.prec) for side in (-1, 1)]
    return iv.make_mpf(libmp.mpi_mul(found, slack, iv.prec))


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
