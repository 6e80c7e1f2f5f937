"""Runs on Fractions the very terms that the kernel hands to z3."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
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
            return _compiled(term)(self, dict(values or {}))
        finally:
            sys.setrecursionlimit(limit)

    def call(self, op: Any, args: list[Any]) -> Any:
        """Returns a definition's value at these arguments, or the list that they make."""
        key = op, *[arg if type(arg) in (Cell, ExpSum) else arg.as_integer_ratio() for arg in args]
        if (found := self.known.get(key)) is None:
            if isinstance(op, Definition):
                found = _compiled(op.body)(self, dict(zip(op.parameters, args, strict=True)))
            else:
                found = Cell(tuple(args))
            self.known[key] = found
        return found


Frame = dict[Term, Any]  # the values of the variables, and of the terms met so far
Compiled = Callable[[Evaluation, Frame], Any]


@cache
def _compiled(term: Term) -> Compiled:
    """Returns a function that computes the term, so that its kind is looked up only once."""
    op, parts = term.op, [_compiled(arg) for arg in term.args]
    if isinstance(op, bool | Fraction):
        constant = op.numerator if isinstance(op, Fraction) and op.denominator == 1 else op
        return lambda run, frame: constant
    if term.is_variable:
        return lambda run, frame: frame[term]
    if isinstance(op, Field):
        return lambda run, frame: parts[0](run, frame).fields[op.place]
    compute = _application(op, parts)

    def once(run: Evaluation, frame: Frame) -> Any:
        if (found := frame.get(term)) is None:
            found = frame[term] = compute(run, frame)
        return found

    return once


def _application(op: Any, parts: list[Compiled]) -> Compiled:
    if op == "when":
        condition, then, otherwise = parts
        return lambda run, frame: (then if condition(run, frame) else otherwise)(run, frame)
    if op not in OPERATIONS:
        return lambda run, frame: run.call(op, [part(run, frame) for part in parts])
    operation, first, last = OPERATIONS[op], parts[0], parts[-1]
    if len(parts) == 1:
        return lambda run, frame: operation(first(run, frame))
    return lambda run, frame: operation(first(run, frame), last(run, frame))


def evaluate(term: Term) -> Any:
    """Returns the value of a term with no variable in it."""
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
