"""The numbers that a definition computes, derived from its body. `short-numbers` rests on this.

They are the results of + − × /, in the run that `timing.py` counts. Any other number in that run is
a constant, a part of the input, or a copy of one of these.
"""

from collections.abc import Iterator
from functools import reduce
from inspect import Parameter, Signature
from typing import Any

from proofs_tests.kernel import Definition, Field, List, Real, Term, definition, subterms, when

MAKES_A_NUMBER = ("+", "-", "*", "/")
MAKES_NONE = ("<", "<=", "=", "empty", "plus")

_traced: dict[Definition, Definition] = {}


class Numbers(List):
    """What a call computed."""

    number: Real


@definition
def joined(some: Numbers, others: Numbers) -> Numbers:
    """Both lists, as one."""
    return when(some.empty, others, joined(some.rest, others).plus(some.number))


def traced(program: Definition) -> Definition:
    """A definition with the same parameters and recursion, whose value lists those numbers."""
    if program in _traced:
        return _traced[program]
    for part in subterms([program.body], set()):  # the kernel wants what is used to come first
        if isinstance(part.op, Definition) and part.op is not program:
            traced(part.op)

    def numbers(*args: Term) -> Any:
        return program.at(args, _numbers_in(program.body, set()))

    kind = Parameter.POSITIONAL_ONLY
    parameters = [Parameter(one.op.name, kind, annotation=type(one)) for one in program.parameters]
    numbers.__name__ = f"numbers_of_{program.name}"
    vars(numbers)["__signature__"] = Signature(parameters, return_annotation=Numbers)
    _traced[program] = Definition(numbers, program.decreases)
    return _traced[program]


def _numbers_in(term: Term, listed: set[Term]) -> Any:
    return reduce(joined, list(_parts(term, listed)) or [Numbers.EMPTY])


def _parts(term: Term, listed: set[Term]) -> Iterator[Any]:
    """The numbers of those parts of a term that are not yet listed."""
    is_call = isinstance(term.op, Definition)
    if term in listed or not (term.args or is_call):
        return
    listed.add(term)
    if term.op == "when":
        test, then, otherwise = term.args
        yield from _parts(test, listed)
        yield when(test, *(_numbers_in(way, set(listed)) for way in (then, otherwise)))
        return
    for arg in term.args:
        yield from _parts(arg, listed)
    if is_call:
        yield traced(term.op)(*term.args)
    elif term.op in MAKES_A_NUMBER:
        yield Numbers.EMPTY.plus(term)
    elif term.op not in MAKES_NONE and not isinstance(term.op, Field):
        raise TypeError(f"{term.op} is no operation on fractions")
