"""The two forms that a bound on steps takes, and how a proof adds up those of a body.

Each bound is a lemma whose parameters are its function's, and then S: any whole number that is at
least the size of the input. Constants are rounded up, so a small edit to a body keeps them true.
"""

from collections.abc import Iterable
from math import prod
from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.kernel import Claim, Int, Lemma, Proof, lemma, subterms, unfold
from proofs_tests.timing import cost, timed

DEGREE = 4


def power(S: Any, degree: int) -> Any:
    return prod([S] * (degree - 1), start=S)


@lemma
def powers_grow(S: Int) -> Proof:
    """S ≤ S² ≤ S³ ≤ S⁴."""
    lower = range(1, DEGREE)
    yield Claim(given=[S >= 1], shows=[power(S, d) <= power(S, d + 1) for d in lower])
    yield [multiply(power(S, d), S >= 1) for d in lower]


def in_all(call: Any, most: Any, S: Any, given: Iterable[Any] = ()) -> Proof:
    """The claim that a call which does not recurse takes at most so many steps."""
    yield Claim(given=[S >= 1, *given], shows=[cost(call) <= most])
    yield unfold(cost(call)), powers_grow(S)


def per_cell(call: Any, cells: Any, each: Any, S: Any, given: Iterable[Any] = ()) -> Proof:
    """The claim for a recursion along a list: `each` steps for a cell, and for the list's end."""
    yield Claim(
        given=[cells < S, *given],
        shows=[cost(call) <= (cells + 1) * each, cost(call) <= S * each],
        induction=call.args[0],
    )
    yield powers_grow(S), multiply(cells + 1 <= S, each), multiply(cells, each)


def its_calls(call: Any, S: Any, *bounds: Lemma) -> list[Any]:
    """A step: each of these bounds, at every call of its function in the body of this call."""
    about = {_cost_in(bound): bound for bound in bounds}
    body = call.op.at(call.args, call.op.body)
    inner = [part for part in subterms([body], set()) if type(part.op) is type(call.op)]
    return [about[timed(one.op)](*one.args, S) for one in inner if timed(one.op) in about]


def _cost_in(bound: Lemma) -> Any:
    steps, _ = next(iter(bound.claim.shows)).args
    return steps.op
