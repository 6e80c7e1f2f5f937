"""Runs a definition on exact numbers, and keeps count as it goes.

It knows nothing of `timing.py` or `tracing.py`.
A list is None if it is empty, and else a tuple of its fields with its rest last.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from gmpy2 import mpq

from proofs_tests.kernel import Definition, Field, Term

PRIMITIVES: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "empty": lambda cells: cells is None,
    "plus": lambda *fields: fields,
}


@dataclass
class Run:
    """One call with no variable in it, and what it took."""

    result: Any = None
    steps: int = 0
    numbers: set[Any] = field(default_factory=set)  # the results of arithmetic
    called: set[Definition] = field(default_factory=set)

    def call(self, function: Definition, args: Sequence[Any]) -> Any:
        """Returns the definition's value at these arguments, and counts the call."""
        self.steps += 1
        self.called.add(function)
        return self.value(function.body, dict(zip(function.parameters, args, strict=True)))

    def value(self, term: Term, scope: dict[Term, Any]) -> Any:
        """Returns the term's value. One that `scope` holds already costs no step."""
        if term not in scope:
            scope[term] = self._computed(term, scope)
        return scope[term]

    def _computed(self, term: Term, scope: dict[Term, Any]) -> Any:
        op = term.op
        if type(op) is Fraction or type(op) is bool:
            return op if type(op) is bool else mpq(op)
        if op == "nil":
            return None
        if op == "when":
            self.steps += 1
            taken = term.args[1] if self.value(term.args[0], scope) else term.args[2]
            return self.value(taken, scope.copy())
        args = [scope[arg] if arg in scope else self.value(arg, scope) for arg in term.args]
        if isinstance(op, Definition):
            return self.call(op, args)
        self.steps += 1
        if isinstance(op, Field):
            return args[0][op.place]
        if type(found := PRIMITIVES[op](*args)) is mpq:
            self.numbers.add(found)
        return found


@cache
def run(call: Term) -> Run:
    """Returns the call's result and its count of steps. Building the arguments is not counted."""
    args, counted = [Run().value(arg, {}) for arg in call.args], Run()
    counted.result = counted.call(call.op, args)
    return counted
