"""Sorts, definitions and claims as a Coq user would write them."""

import inspect
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from types import FrameType
from typing import Any

from proofs_tests.coq.layout import Group, Text, around, comment, laid_out
from proofs_tests.coq.syntax import Names, Printer
from proofs_tests.harness.evidence.notation import conjuncts
from proofs_tests.harness.evidence.variants import redirected
from proofs_tests.kernel import (
    Bool,
    Claim,
    Definition,
    Int,
    List,
    Real,
    Term,
    substitute,
    subterms,
    variable,
)


def inductive(names: Names, sort: Any) -> str:
    name = names.declare(sort, sort.__name__)
    nil, cons = (
        names.declare((sort, op), f"{name}_{end}") for op, end in (("nil", "nil"), ("plus", "cons"))
    )
    fields = "".join(
        f" ({names.unused(field)} : {names[own]})" for field, own in sort.FIELDS.items()
    )
    doc = comment(sort.__doc__)
    return f"{doc}Inductive {name} := {nil} | {cons}{fields}."


def selector(names: Names, sort: Any, field: str) -> str:
    """Returns `empty`, or a field. Coq's functions are total, so the empty list gives a default."""
    name = names.declare((sort, field), f"{names[sort]}_{field}")
    pattern = " ".join("x" if other == field else "_" for other in sort.FIELDS)
    cases = f"{names[sort, 'nil']} => true | _ => false"
    if field != "empty":
        cases = f"{names[sort, 'plus']} {pattern} => x | _ => {default(names, sort.FIELDS[field])}"
    return f"Definition {name} s := match s with {cases} end."


def size_function(names: Names, sort: Any) -> str:
    name, blanks = (
        names.declare((sort, "'size"), f"{names[sort]}'size"),
        " _" * (len(sort.FIELDS) - 1),
    )
    longer = f"{names[sort, 'plus']}{blanks} r => S ({name} r)"
    return f"Fixpoint {name} s := match s with {longer} | _ => O end."


def default(names: Names, sort: Any) -> str:
    return {Real: "0", Int: "0%Z", Bool: "false"}.get(sort) or names[sort, "nil"]


def size(show: Printer, measure: Term) -> str:
    """Returns a measure as a natural number."""
    head = "Z.to_nat" if type(measure) is Int else show.names[type(measure), "'size"]
    return head + show.arguments([measure], [type(measure)])


def recursive_calls(item: Definition, body: Term) -> list[Term]:
    return [term for term in subterms([body], set()) if term.op is item]


def cases_of(item: Definition) -> list[tuple[Term, Term]]:
    """Returns each shape of the list that it recurses on, with the body for it, if Coq would see
    that the recursion ends.

    Else nothing.
    """
    measure = item.measure
    if not isinstance(measure, List) or measure not in set(item.parameters):
        return []
    *front, rest = (variable(sort, name) for name, sort in measure.FIELDS.items())
    shapes = measure.EMPTY, rest.plus(*front)
    nil, cons = (substitute(item.body, {measure: shape}) for shape in shapes)
    place = list(map(id, item.parameters)).index(id(measure))
    calls = recursive_calls(item, cons)
    is_structural = calls and all(call.args[place] is rest for call in calls)
    return list(zip(shapes, (nil, cons), strict=True)) * bool(
        is_structural and not recursive_calls(item, nil)
    )


def needs_fuel(item: Definition) -> bool:
    return bool(recursive_calls(item, item.body)) and not cases_of(item)


def stand_in(names: Names, item: Definition, text: str) -> Definition:
    """Returns another function of the same sorts, which prints as this text."""
    other = Definition(item.function)
    names.known[other] = text
    return other


def function(names: Names, item: Definition) -> str:
    name = names.declare(item, item.name)
    helper = names.declare((item, "fuel"), f"{name}_within") if needs_fuel(item) else ""
    show = Printer(names, names.of_variables(item.parameters), coerces=True)
    header = f"{show.binders(item.parameters)} : {names[item.sort]} :="
    doc, own = comment(inspect.getdoc(item.function)), _local_names(item)
    if cases := cases_of(item):
        lines = []
        for shape, body in cases:
            inner = Printer(
                names, names.local({f: f.op.name for f in shape.args}, show.local), True
            )
            renamed = {substitute(term, {item.measure: shape}): wish for term, wish in own.items()}
            pattern = " ".join([names[type(shape), shape.op], *map(inner.line, shape.args)])
            lines.append(_branch(pattern, _with_lets(inner, body, item.sort, renamed)))
        return f"{doc}Fixpoint {name}{header}\n{_match(show.line(item.measure), lines)}"
    if not helper:
        whole = laid_out(_with_lets(show, item.body, item.sort, own), 2)
        return f"{doc}Definition {name}{header}\n  {whole}."
    fewer = {item: stand_in(names, item, f"{helper} fuel")}
    renamed = {redirected(term, fewer): wish for term, wish in own.items()}
    further = _with_lets(show, redirected(item.body, fewer), item.sort, renamed)
    lines = [_branch("O", default(names, item.sort)), _branch("S fuel", further)]
    passed = show.arguments(item.parameters, map(type, item.parameters))
    return (
        f"{doc}Fixpoint {helper} (fuel : nat){header}\n{_match('fuel', lines)}\n"
        f"Definition {name}{header}\n  {helper} (S ({size(show, item.measure)})){passed}."
    )


def proposition(names: Names, variables: Iterable[Term], claim: Claim) -> Text:
    """Returns the claim in Coq: for all values, the hypotheses imply the conclusions."""
    variables = list(variables)
    show = Printer(names, names.of_variables(variables), coerces=True)
    given, shows = ([show.proposition(one) for one in leaves(part)] for part in claim[:2])
    conclusion = Group([*(around("", one, " /\\") for one in shows[:-1]), *shows[-1:]] or ["True"])
    head = [f"forall{show.binders(variables)},"] * bool(variables)
    return Group([*head, *(around("", one, " ->") for one in given), conclusion], 2)


def leaves(claims: Iterable[Term]) -> list[Term]:
    return [part for claim in claims for part in conjuncts(claim)]


def _match(on: str, branches: list[str]) -> str:
    return "\n".join([f"  match {on} with", *branches, "  end."])


def _branch(pattern: str, body: Text) -> str:
    return "  " + laid_out(Group([f"| {pattern} =>", body], 4), 2)


def _with_lets(show: Printer, body: Term, sort: Any, wishes: dict[Term, str]) -> Text:
    lines: list[Text] = []
    for term in subterms(body.args, set()):
        if term in wishes and term.args and term not in show.local:
            meaning = show.opened(term)
            show = Printer(show.names, show.names.local({term: wishes[term]}, show.local), True)
            lines.append(Group([f"let {show.local[term]} :=", around("", meaning, " in")], 2))
    return Group([*lines, show.text(body, sort)])


def _local_names(item: Definition) -> dict[Term, str]:
    """Returns the names that its author gave to terms, read from the function as it returns."""
    found: dict[Term, str] = {}
    code = inspect.unwrap(item.function).__code__

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "return" and frame.f_code is code:
            found.update({t: name for name, t in frame.f_locals.items() if isinstance(t, Term)})

    # In a thread of its own, so that a profiler of this one is left alone.
    with ThreadPoolExecutor(1, initializer=sys.setprofile, initargs=(watch,)) as thread:
        thread.submit(item.function, *item.parameters).result()
    return found
