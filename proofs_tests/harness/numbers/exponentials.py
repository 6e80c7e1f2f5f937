"""Exact arithmetic with exp: sums of terms a·e^r, for rational a and r."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import total_ordering
from itertools import product
from typing import Any

from proofs_tests.errors import Undecided
from proofs_tests.harness.numbers import enclosures

Rational = Fraction | int


@total_ordering
class ExpSum:
    """By the Lindemann–Weierstrass theorem, it is 0 only if it has no terms."""

    def __init__(self, terms: Iterable[tuple[Rational, Rational]]) -> None:
        gathered: dict[Rational, Rational] = defaultdict(int)
        for exponent, coefficient in terms:
            gathered[exponent] += coefficient
        self.terms = [term for term in gathered.items() if term[1]]

    def __add__(self, other: Any) -> "ExpSum":
        return ExpSum([*self.terms, *_terms(other)])

    def __mul__(self, other: Any) -> "ExpSum":
        return ExpSum((r + s, a * b) for (r, a), (s, b) in product(self.terms, _terms(other)))

    def __sub__(self, other: Any) -> "ExpSum":
        return self.__add__(other * -1)

    def __rsub__(self, other: Any) -> "ExpSum":
        return (self * -1).__add__(other)

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        return not (self - other).terms

    def __lt__(self, other: Any) -> bool:
        if not (terms := (self - other).terms):
            return False
        for digits in 60, 1000:
            with enclosures.precision(digits):
                value: Any = sum(enclosures.enclose(a) * enclosures.exp(r) for r, a in terms)
                if 0 not in value:
                    return enclosures.below(value, 0)
        raise Undecided("1,000 digits do not tell two sums of exponentials apart")

    def __hash__(self) -> int:
        return hash(frozenset(self.terms))

    def __repr__(self) -> str:
        return " + ".join(f"{a}·e^({r})" if r else str(a) for r, a in self.terms) or "0"


def _terms(number: Any) -> list[tuple[Rational, Rational]]:
    return number.terms if isinstance(number, ExpSum) else [(0, number)]
