"""The little algebra that the lemmas share.

The kernel multiplies products out and knows the sign of each one that is written down. So where a
proof on paper multiplies an inequality by something, a proof here says `multiply`.
"""

from functools import reduce
from itertools import pairwise
from typing import Any

from proofs_tests.kernel import (
    Bool,
    Citation,
    Claim,
    Proof,
    Real,
    all_of,
    definition,
    exp,
    exp_of_a_sum,
    exp_tangent,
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
