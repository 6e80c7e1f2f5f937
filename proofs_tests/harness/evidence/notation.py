"""Terms written out as the lemmas write them."""

from fractions import Fraction
from typing import Any

from proofs_tests.kernel import Field, Term

STRENGTH = {"=": 1, "<": 1, "<=": 1, "+": 2, "-": 2, "*": 3, "/": 3}


def shown(term: Term, within: int = 0) -> str:
    op, args = term.op, term.args
    if isinstance(op, Fraction | bool):
        return str(op)
    if op in STRENGTH:
        strength = STRENGTH[op]
        text = f"{shown(args[0], strength)} {op} {shown(args[1], strength + 1)}"
        return f"({text})" if strength < within else text
    if isinstance(op, Field) or op == "empty":
        return f"{shown(args[0])}.{getattr(op, 'name', op)}"
    if op == "nil":
        return f"{type(term).__name__}.EMPTY"
    if op == "plus":
        return f"{shown(args[-1])}.plus({_listed(args[:-1])})"
    if op == "when":
        return _connective(*args)
    name: str = getattr(op, "name", op)
    return f"{name}({_listed(args)})" if args else name


def _connective(condition: Term, then: Term, otherwise: Term) -> str:
    if then.op is False and otherwise.op is True:
        return f"~{shown(condition, within=2)}"
    if then.op is True and otherwise.op is False:
        return shown(condition)
    if otherwise.op is False:
        return f"all_of({_listed([condition, then])})"
    if otherwise.op is True:
        return f"implies({_listed([condition, then])})"
    if then.op is True:
        return f"any_of({_listed([condition, otherwise])})"
    return f"when({_listed([condition, then, otherwise])})"


def _listed(terms: Any) -> str:
    return ", ".join(map(shown, terms))
