"""Runs on Fractions the very terms that the kernel hands to z3."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from proofs_tests.harness.numbers.exponentials import ExpSum
from proofs_tests.kernel import Definition, Field, Lemma, Term

DEEPEST = 100_000  # each buyer, or factor of K!, takes several of Python's frames

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda top, bottom: top * Fraction(1, bottom),
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    "floor": math.floor,
    "exp": lambda x: ExpSum([(x, 1)]),
    "empty": lambda cell: not cell.fields,
}


class Cell:
    """A list's fields, with its rest last; none if it is empty. Equal lists are one cell."""

    def __init__(self, fields: tuple[Any, ...]) -> None:
        self.fields = fields

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        cell = self
        while cell.fields:
            yield cell.fields[:-1]
            cell = cell.fields[-1]


class Evaluation:
    """Values of terms. It remembers each call, so that recursions which branch stay cheap."""

    def __init__(self) -> None:
        self.known: dict[tuple[Any, ...], Any] = {}

    def __call__(self, term: Term, values: Mapping[Term, Any] | None = None) -> Any:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, DEEPEST))
        try:
            return self._value(term, dict(values or {}))
        finally:
            sys.setrecursionlimit(limit)

    def _value(self, term: Term, frame: dict[Term, Any]) -> Any:
        if term in frame:
            return frame[term]
        op = term.op
        if type(op) is bool:
            return op
        if type(op) is Fraction:
            return op.numerator if op.denominator == 1 else op
        if op == "when":
            condition, then, otherwise = term.args
            found = self._value(then if self._value(condition, frame) else otherwise, frame)
        else:
            found = self._apply(op, [self._value(arg, frame) for arg in term.args])
        frame[term] = found
        return found

    def _apply(self, op: Any, args: list[Any]) -> Any:
        if type(op) is Field:
            return args[0].fields[op.place]
        if op in OPERATIONS:
            return OPERATIONS[op](*args)
        key = op, *[arg if type(arg) in (Cell, ExpSum) else arg.as_integer_ratio() for arg in args]
        if key not in self.known:
            if isinstance(op, Definition):
                self.known[key] = self._value(op.body, dict(zip(op.parameters, args, strict=True)))
            else:
                self.known[key] = Cell(tuple(args))
        return self.known[key]


def evaluate(term: Term) -> Any:
    """The value of a term with no variable in it."""
    return Evaluation()(term)


class Instantiation:
    """A lemma's claim at particular arguments."""

    def __init__(self, lemma: Lemma, args: list[Any], value: Evaluation | None = None) -> None:
        self.lemma, self.value = lemma, value or Evaluation()
        terms = lemma(*args).args
        self.values = dict(zip(lemma.parameters, map(self.value, terms), strict=True))

    def unmet_hypothesis(self) -> Term | None:
        return self._first_false(self.lemma.claim.given)

    def false_conclusion(self) -> Term | None:
        return self._first_false(self.lemma.claim.shows)

    def refutes(self) -> bool:
        return self.unmet_hypothesis() is None and self.false_conclusion() is not None

    def _first_false(self, claims: Iterable[Term]) -> Term | None:
        return next((claim for claim in claims if not self.value(claim, self.values)), None)

    def __repr__(self) -> str:
        return ", ".join(
            f"{name.op.name}={_text(value, type(name))}" for name, value in self.values.items()
        )


def _text(value: Any, sort: Any) -> str:
    """Returns a value of this sort as text, with the name of each field of a list's members."""
    if not isinstance(value, Cell):
        return str(value)
    fields, members = list(sort.FIELDS.items())[:-1], []
    for member in value:
        parts = (
            f"{name}={_text(own, kind)}" for (name, kind), own in zip(fields, member, strict=True)
        )
        members.append(f"({', '.join(parts)})")
    return f"[{', '.join(members)}]"
