"""The little algebra that the lemmas share.

The kernel multiplies products out and knows the sign of each one that is written down. So where a
proof on paper multiplies an inequality by something, a proof here says `multiply`.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any

from proofs_tests.kernel import (
    Bool,
    Citation,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    exp,
    exp_of_a_sum,
    exp_tangent,
    floor,
    implies,
    lemma,
    unfold,
    when,
)


def larger(a: Any, b: Any) -> Any:
    return when(a >= b, a, b)


def smaller(a: Any, b: Any) -> Any:
    return when(a <= b, a, b)


def between(*chain: Any) -> Any:
    """between(a, b, c) is a ≤ b ≤ c."""
    return all_of(*(low <= high for low, high in pairwise(chain)))


def division(top: Any, bottom: Any) -> Any:
    """That multiplying undoes this division. The kernel knows it, unless `bottom` is 0."""
    return top / bottom * bottom == top


@definition
def ratio(top: Real, bottom: Real) -> Real:
    """top/bottom, or 0 if there is nothing to divide by."""
    return when(bottom == 0, 0, top / bottom)


@lemma
def product(a: Real, b: Real) -> Proof:
    """A product of numbers that are not negative is not negative."""
    yield Claim(given=[a >= 0, b >= 0], shows=[a * b >= 0])


def multiply(*factors: Any) -> list[Citation]:
    """A step that brings in a product, and with it the rule of signs, forwards and backwards.

    `a <= b` and `a == b` stand for b − a. A citation is cited, and stands for its first conclusion.
    """

    def amount(factor: Any) -> Any:
        if isinstance(factor, Citation):
            factor = factor.lemma.at(factor.args, next(iter(factor.lemma.claim.shows)))
        return factor.args[1] - factor.args[0] if isinstance(factor, Bool) else factor

    *others, last = map(amount, factors)
    cited = [factor for factor in factors if isinstance(factor, Citation)]
    return [*cited, product(reduce(lambda a, b: a * b, others), last)]


def multiply_chain(chain: Iterable[Any], factor: Any) -> list[list[Citation]]:
    """`multiply` for each link of a ≤ b ≤ c ≤ …"""
    return [multiply(low <= high, factor) for low, high in pairwise(chain)]


@lemma
def ratio_undoes(top: Real, bottom: Real) -> Proof:
    """Multiplying undoes dividing."""
    found = ratio(top, bottom)
    yield Claim(
        given=[],
        shows=[implies(bottom != 0, found * bottom == top), implies(bottom == 0, found == 0)],
    )
    yield unfold(found)


@lemma
def exp_is_positive(x: Real) -> Proof:
    """exp(x) > 0, and exp(0) = 1."""
    yield Claim(given=[], shows=[exp(0) == 1, exp(x) > 0])
    yield exp_of_a_sum(0, 0), exp_tangent(0), multiply(exp(0), exp(0) - 1)
    yield exp_of_a_sum(x, -x), exp_tangent(x), exp_tangent(-x)


@lemma
def exp_is_above_its_tangent(x: Real) -> Proof:
    """exp(x) > 1 + x for x > 0, by squaring the axiom at x/2."""
    yield Claim(given=[x > 0], shows=[exp(x) > 1 + x])
    half = x * Fraction(1, 2)
    yield (
        exp_of_a_sum(half, half),
        multiply(exp_tangent(half), exp(half) + 1 + half),
        multiply(x, x),
    )


@definition
def enough(gap: Real, error: Real, least: Real) -> Int:
    """A whole number n above 0 and `least`, for which error/n is less than a positive gap."""
    return floor(larger(larger(ratio(error, gap), least), 0)) + 1


@lemma
def archimedes(gap: Real, error: Real, least: Real) -> Proof:
    """Every limit here is taken so: a gap that is at most error/n for all large n is at most 0."""
    n = enough(gap, error, least)
    yield Claim(given=[], shows=[n >= 1, n > least, implies(gap > 0, n * gap > error)])
    yield unfold(n), ratio_undoes(error, gap), multiply(ratio(error, gap) < n, gap), n > 0
