"""The kernel's terms in Coq. Real is R, Int is Z, Bool is bool, and a list sort is an Inductive.

Numbers are always compared as reals. So a term prints the same before and after a substitution, up
to Coq's own computation. Names of the exporter's own have a prime, which no Python name has.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from proofs_tests.coq.layout import Group, Text, around, flat
from proofs_tests.harness.evidence.notation import connective
from proofs_tests.kernel import Bool, Definition, Field, Int, Real, Term

TAKEN = """_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return
then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set
Theorem Type Variable Eval R Z bool nat true false True False I O S None Some nil cons pair left
right inl inr conj tt xH xI xO Eq Lt Gt Z0 N0 negb implb eqb exp sqrt fact PI INR IZR Int_part Rleb
Rltb Reqb same fuel theorem_14 plain_theorem_14 theorem_14_in_polynomial_time every_lemma"""
LEVELS = {"+": 50, "-": 50, "*": 40, "/": 40}
COMPARISONS = ("<", "<=", "=")
ARGUMENT, CALL, LOOSEST = 9, 10, 200


def domain(term: Term) -> list[type[Term]]:
    """Returns the sorts that the head of a term takes."""
    if isinstance(term.op, Definition):
        return [type(parameter) for parameter in term.op.parameters]
    if term.op == "plus":
        return list(type(term).FIELDS.values())  # type: ignore[attr-defined]
    return [Real if isinstance(arg, Real) else type(arg) for arg in term.args]


class Names:
    """What each sort, definition, lemma and variable is called. No two in one scope are alike."""

    def __init__(self) -> None:
        self.known: dict[Any, str] = {Real: "R", Int: "Z", Bool: "bool"}
        self.taken = set(TAKEN.split())

    def __getitem__(self, thing: Any) -> str:
        return self.known[thing]

    def declare(self, thing: Any, wish: str) -> str:
        name = self.known[thing] = self.unused(wish)
        self.taken.add(name)
        return name

    def unused(self, wish: str, others: Iterable[str] = ()) -> str:
        name = re.sub(r"[^\w']", lambda found: f"u{ord(found[0]):x}", wish, flags=re.ASCII)
        while name in self.taken or name in others:
            name += "_"
        return name

    def local(self, wishes: Mapping[Term, str], outer: Mapping[Term, str]) -> dict[Term, str]:
        """Returns the outer names, and these new ones."""
        scope = dict(outer)
        for term, wish in wishes.items():
            scope[term] = self.unused(wish, scope.values())
        return scope

    def of_variables(self, variables: Iterable[Term]) -> dict[Term, str]:
        return self.local({variable: variable.op.name for variable in variables}, {})


@dataclass
class Printer:
    names: Names
    local: Mapping[Term, str] = field(default_factory=dict)  # these terms are not opened
    coerces: bool = False  # leave IZR and %Z to Coq, where it would find them

    def line(self, term: Term, sort: Any = None, level: int = LOOSEST) -> str:
        return flat(self.text(term, sort, level))

    def arguments(self, args: Iterable[Term], sorts: Iterable[Any]) -> str:
        return "".join(
            f" {flat(self._argument(*pair, False))}" for pair in zip(args, sorts, strict=True)
        )

    def binders(self, variables: Iterable[Term]) -> str:
        return "".join(f" ({self.local[one]} : {self.names[type(one)]})" for one in variables)

    def proposition(self, term: Term, holds: bool = True) -> Text:
        """Returns that a Bool term is true, or false, in the words of Coq's library."""
        if term.op not in COMPARISONS or term in self.local:
            return around("", self.text(term, Bool, 69), f" = {str(holds).lower()}")
        left, right = (self.text(arg, domain(term)[0], 69) for arg in term.args)
        sign = term.op if holds else {"<": "<=", "<=": "<", "=": "<>"}[term.op]
        left, right = (left, right) if holds or term.op == "=" else (right, left)
        return Group([left, around(f"{sign} ", right)], 2)

    def text(self, term: Term, sort: Any = None, level: int = LOOSEST, in_z: bool = False) -> Text:
        """Returns the term as Coq's text. `in_z` says that Coq would read a numeral or an operator
        here as one of Z."""
        sort = sort or type(term)
        is_whole = sort is Int
        if isinstance(term.op, Fraction):
            numeral = str(term.op) if term.op >= 0 and type(term) is Int else f"({term.op})"
            return numeral + ("%Z" if is_whole else "%R") * (is_whole != in_z)
        if type(term) is Int and not is_whole and (not self.coerces or term.op == "when"):
            found, own = around("IZR ", self._argument(term, Int, in_z)), CALL
        elif term in self.local:
            return self.local[term]
        else:
            return self.opened(term, level, in_z)
        return around("(", found, ")") if own > level else found

    def opened(self, term: Term, level: int = LOOSEST, in_z: bool = False) -> Text:
        needs_z = type(term) is Int
        has_scope = term.op in (*LEVELS, *COMPARISONS) or (
            term.op == "when" and isinstance(term, Real)
        )
        if has_scope and needs_z != in_z:
            return around("(", self._spelled(term, needs_z)[0], ")%Z" if needs_z else ")%R")
        found, own = self._spelled(term, in_z)
        return around("(", found, ")") if own > level else found

    def _argument(self, term: Term, sort: Any, in_z: bool) -> Text:
        """Returns an argument's text. Coq reads it in the scope of its type, but only at the
        top."""
        is_plain = isinstance(term.op, Fraction) or term.op in LEVELS
        if sort is Real and type(term) is Int and term.op in LEVELS:
            in_z = False
        return self.text(term, sort, ARGUMENT, in_z or (sort is Int and is_plain and self.coerces))

    def _spelled(self, term: Term, in_z: bool) -> tuple[Text, int]:
        op, args, sort = term.op, term.args, type(term)
        if isinstance(op, bool):
            return str(op).lower(), 0
        if op == "when":
            return self._choice(term, in_z)
        if op in LEVELS:
            level = LEVELS[op]
            left, right = (
                self.text(args[0], sort, level, in_z),
                self.text(args[1], sort, level - 1, in_z),
            )
            return Group([left, around(f"{op} ", right)]), level
        if op in COMPARISONS and isinstance(args[0], Real):
            left, right = (self.text(arg, Real, 69) for arg in args)
            return Group([left, around(f"{op}? ", right)], 2), 70
        if op == "=":
            head = "eqb" if type(args[0]) is Bool else f"same {self.names[type(args[0])]}"
        elif op in ("nil", "plus"):
            head = self.names[sort, op]
        elif op == "empty" or isinstance(op, Field):
            head = self.names[type(args[0]), getattr(op, "name", op)]
        else:
            head = {"floor": "Int_part", "exp": "exp"}.get(op) or self.names[op]
        parts = [self._argument(*pair, in_z) for pair in zip(args, domain(term), strict=True)]
        return (Group([head, *parts], 2), CALL) if args else (head, 0)

    def _choice(self, term: Term, in_z: bool) -> tuple[Text, int]:
        name, parts = connective(term, self.local)
        if name in ("all_of", "any_of"):
            inner = [self.text(part, Bool, 39, in_z) for part in parts]
            sign, level = ("&&", 40) if name == "all_of" else ("||", 50)
            return Group([inner[0], *(around(f"{sign} ", one) for one in inner[1:])]), level
        if name != "when":
            inner = [self.text(part, Bool, ARGUMENT, in_z) for part in parts]
            return Group(["negb" if name == "~" else "implb", *inner], 2), CALL
        sorts = Bool, type(term), type(term)
        inner = [
            self.text(part, own, LOOSEST - 1, in_z) for part, own in zip(parts, sorts, strict=True)
        ]
        return Group(list(map(around, ("if ", "then ", "else "), inner))), LOOSEST
