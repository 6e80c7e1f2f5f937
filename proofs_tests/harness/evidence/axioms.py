"""The kernel's axioms, checked on enclosures of the real exponential."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import Any

from proofs_tests.errors import Undecided
from proofs_tests.harness.evidence.evaluation import OPERATIONS
from proofs_tests.harness.numbers import enclosures
from proofs_tests.kernel import Int, Lemma, Term

_SIZES = [Fraction(text) for text in ("1e-9", "1/1000", "1/3", "1/2", "1", "2", "22/7", "10")]
POINTS = [Fraction(0), *_SIZES, *(-size for size in _SIZES)]
DIGITS = 80


def false_points(axiom: Lemma) -> Iterator[tuple[Fraction, ...]]:
    """Yields the points of the grid at which the axiom's own terms come out false."""
    whole = [point for point in POINTS if point.denominator == 1]
    for point in product(*(whole if type(one) is Int else POINTS for one in axiom.parameters)):
        with enclosures.precision(DIGITS):
            holds = _enclosed(axiom.fact, dict(zip(axiom.parameters, point, strict=True)))
        if not holds:
            yield point


def _enclosed(term: Term, values: Mapping[Term, Fraction]) -> Any:
    op = term.op
    if isinstance(op, bool):
        return op
    if not term.args:
        return enclosures.enclose(values.get(term, op))
    if op == "when":
        return _enclosed(term.args[1 if _enclosed(term.args[0], values) else 2], values)
    args = [_enclosed(arg, values) for arg in term.args]
    if op in ("=", "<", "<="):
        return op != "<" if enclosures.agree(*args) else op != "=" and enclosures.below(*args)
    if op == "exp":
        return enclosures.exp(*args)
    if op == "/":
        return args[0] / args[1]
    if op not in ("+", "-", "*"):
        raise Undecided(f"an axiom uses {getattr(op, 'name', op)}, which has no enclosure")
    return OPERATIONS[op](*args)
