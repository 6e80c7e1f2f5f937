"""How many steps a definition takes, derived from its body. To trust the bound on time, read this.

A step is a call, a `when`, one of + − × / < ≤ = on numbers of any length, or making, testing or
reading one cell of a list. Parameters and constants are free. A call's arguments are computed
first, and of a `when` only the branch that is taken. A term that occurs twice in one body is a
local variable, paid for once; those of a branch end with it. Nothing is kept between calls.
"""

from collections.abc import Iterator
from inspect import Parameter, Signature
from typing import Any

from proofs_tests.kernel import Definition, Field, Int, List, Term, subterms, when

ONE_STEP = ("+", "-", "*", "/", "<", "<=", "=", "empty", "plus")

_timed: dict[Definition, Definition] = {}


def cost(call: Term) -> Any:
    """The steps that this call takes, once its arguments are computed."""
    return timed(call.op)(*call.args)


def timed(program: Definition) -> Definition:
    """A definition with the same parameters and recursion, whose value is the number of steps."""
    if program in _timed:
        return _timed[program]
    for part in subterms([program.body], set()):  # the kernel wants what is used to come first
        if isinstance(part.op, Definition) and part.op is not program:
            timed(part.op)

    def steps(*args: Term) -> Any:
        charged: Any = sum(_charges(program.body, set()), start=1)
        return program.at(args, charged)

    kind = Parameter.POSITIONAL_ONLY
    parameters = [Parameter(one.op.name, kind, annotation=type(one)) for one in program.parameters]
    steps.__name__, steps.__doc__ = f"steps_of_{program.name}", f"The steps of `{program.name}`."
    vars(steps)["__signature__"] = Signature(parameters, return_annotation=Int)
    _timed[program] = Definition(steps, program.decreases)
    return _timed[program]


def program_of(item: object) -> Definition | None:
    """The definition whose steps this one counts, if it is such a count."""
    return next((program for program, steps in _timed.items() if steps is item), None)


def _charges(term: Term, paid: set[Term]) -> Iterator[Any]:
    """The costs of those parts of a term that are not yet paid for."""
    is_call = isinstance(term.op, Definition)
    if term in paid or not (term.args or is_call):
        return
    paid.add(term)
    if term.op == "when":
        test, then, otherwise = term.args
        yield from _charges(test, paid)
        yield when(test, *(sum(_charges(way, set(paid)), start=1) for way in (then, otherwise)))
        return
    for arg in term.args:
        yield from _charges(arg, paid)
    compares_lists = term.op == "=" and isinstance(term.args[0], List)
    if is_call:
        yield cost(term)
    elif (term.op in ONE_STEP or isinstance(term.op, Field)) and not compares_lists:
        yield 1
    else:
        raise TypeError(f"{term.op} on {type(term.args[0]).__name__} is not one step")
