"""Terms written out: as the lemmas write them, and as mathematics."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Container, Mapping
from fractions import Fraction
from typing import Any, TypedDict

from proofs_tests.kernel import Field, Lemma, Term, subterms

STRENGTH = {"=": 5, "<": 5, "<=": 5, "+": 6, "-": 6, "*": 7, "/": 7}
SYMBOLS = {"<=": " ≤ ", "-": " − ", "*": "·", "/": "/"}
MIRRORED = {"<=": " ≥ ", "<": " > "}
CONNECTIVES = {"when": 0, "implies": 1, "any_of": 2, "all_of": 3, "~": 4}
TIGHTEST = 9


class Formal(TypedDict):
    """A lemma's claim as text. `where` spells out the names that its author gave to long terms."""

    variables: str
    where: list[str]
    given: list[str]
    shows: list[str]


def connective(term: Term, named: Container[Term] = ()) -> tuple[str, list[Term]]:
    """Returns the function that would write this `when`, with its arguments.

    Named terms stay whole.
    """
    condition, then, otherwise = term.args
    if then.op is False and otherwise.op is True:
        return "~", [condition]
    if otherwise.op is False:
        return "all_of", [*_members("all_of", condition, named), then]
    if otherwise.op is True:
        return "implies", [condition, then]
    if then.op is True:
        return "any_of", [*_members("any_of", condition, named), otherwise]
    return "when", list(term.args)


def conjuncts(term: Term) -> list[Term]:
    members = _members("all_of", term)
    return members if len(members) == 1 else [part for one in members for part in conjuncts(one)]


def shown(term: Term, within: int = 0) -> str:
    """Returns the term written as Python."""
    op, args = term.op, term.args
    if op in STRENGTH:
        text = f"{shown(args[0], STRENGTH[op])} {op} {shown(args[1], STRENGTH[op] + 1)}"
        return f"({text})" if STRENGTH[op] < within else text
    if op != "when":
        return _applied(term, [shown(arg) for arg in args])
    name, parts = connective(term)
    return (
        f"~{shown(parts[0], TIGHTEST)}"
        if name == "~"
        else f"{name}({', '.join(map(shown, parts))})"
    )


def as_written(lemma: Lemma, is_meant: Callable[[Term], bool]) -> str | None:
    """Returns the source text of the first conclusion that `is_meant`, or of such a part of it.

    Returns None if the lemma does not list its conclusions one by one.
    """
    try:
        source = textwrap.dedent(inspect.getsource(lemma.function))
    except OSError:  # it was typed in
        return None
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    listed = (word.value for call in calls for word in call.keywords if word.arg == "shows")
    nodes, terms, text = getattr(next(listed, None), "elts", []), list(lemma.claim.shows), None
    while len(nodes) == len(terms) and (meant := [at for at, t in enumerate(terms) if is_meant(t)]):
        node, term = nodes[meant[0]], terms[meant[0]]
        text = " ".join((ast.get_source_segment(source, node) or "").split())
        if not (isinstance(node, ast.Call) and ast.unparse(node.func) == "all_of"):
            break
        nodes, terms = node.args, _members("all_of", term)
    return text


def as_mathematics(term: Term, names: Mapping[Term, str], within: int = 0) -> str:
    text, strength = (names[term], TIGHTEST) if term in names else _mathematics(term, names)
    return f"({text})" if strength < within else text


def as_formal(lemma: Lemma) -> Formal:
    given, shows, _ = lemma.claim
    proof = lemma.function(*lemma.parameters)
    next(proof)
    own = proof.gi_frame.f_locals.items()
    names = {term: name for name, term in own if isinstance(term, Term) and _is_long(term)}
    used = [term for term in subterms([*given, *shows], set()) if term in names]

    def lines(claims: Any) -> list[str]:
        parts = (part for claim in claims for part in conjuncts(claim))
        return [as_mathematics(part, names) for part in parts]

    return Formal(
        variables=", ".join(f"{one.op.name}: {type(one).__name__}" for one in lemma.parameters),
        where=[f"{names[term]} = {_mathematics(term, names)[0]}" for term in used],
        given=lines(given),
        shows=lines(shows),
    )


def as_sentence(lemma: Lemma) -> str:
    return as_mathematics(lemma.fact, {})


def _members(name: str, term: Term, named: Container[Term] = ()) -> list[Term]:
    found = connective(term, named) if term.op == "when" and term not in named else None
    return found[1] if found and found[0] == name else [term]


def _is_long(term: Term) -> bool:
    return len(list(subterms([term], set()))) > 3


def _calls(term: Term) -> bool:
    return any(part.args and part.op not in STRENGTH for part in subterms([term], set()))


def _mathematics(term: Term, names: Mapping[Term, str]) -> tuple[str, int]:
    def text(part: Term, within: int = 0) -> str:
        return as_mathematics(part, names, within)

    op, args = term.op, term.args
    if isinstance(op, Fraction):
        return str(op).replace("-", "−"), TIGHTEST if op >= 0 and op.denominator == 1 else 7
    if op == "-" and args[0].op == 0:
        return f"−{text(args[1], 7)}", 7
    if op in MIRRORED and (isinstance(args[0].op, Fraction) or _calls(args[1]) > _calls(args[0])):
        return f"{text(args[1], 6)}{MIRRORED[op]}{text(args[0], 6)}", 5
    if op in STRENGTH:
        own, sign = STRENGTH[op], SYMBOLS.get(op, f" {op} ")
        return f"{text(args[0], max(own, 6))}{sign}{text(args[1], own + 1)}", own
    if op != "when":
        return _applied(term, [text(arg) for arg in args]), TIGHTEST
    name, parts = connective(term, names)
    own = CONNECTIVES[name]
    if name == "~" and parts[0].op == "=":
        return " ≠ ".join(text(side, 6) for side in parts[0].args), 5
    texts = [text(part, own + 1) for part in parts]
    joints = {"all_of": " and ", "any_of": " or ", "implies": " ⇒ "}
    if name in joints:
        return joints[name].join(texts), own
    return ("not {}" if name == "~" else "if {} then {} else {}").format(*texts), own


def _applied(term: Term, args: list[str]) -> str:
    op = term.op
    if isinstance(op, Fraction | bool):
        return str(op)
    if isinstance(op, Field) or op == "empty":
        return f"{args[0]}.{getattr(op, 'name', op)}"
    if op == "nil":
        return f"{type(term).__name__}.EMPTY"
    if op == "plus":
        return f"{args[-1]}.plus({', '.join(args[:-1])})"
    name: str = getattr(op, "name", op)
    return name if term.is_variable else f"{name}({', '.join(args)})"
