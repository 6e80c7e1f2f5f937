"""Asks z3. No question has a quantifier or a product of unknowns, so each is decidable.

Products are multiplied out, each monomial becomes an unknown of its own, and integers are taken for
reals. Beyond the steps, z3 knows only that equal factors give equal products. That is less than the
truth, so what it proves still holds.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import z3

from proofs_tests.kernel.terms import TRUE, Bool, Field, List, Real, Term

RESOURCE_LIMIT = 3_000_000  # z3's own count of steps, which no slow machine can change
BUILT_IN = {"when": "ite", "=": "=", "<": "<", "<=": "<="}
PRELUDE = "(declare-fun times (Real Real) Real)"

Polynomial = Mapping[tuple[str, ...], Fraction]  # a coefficient for each sorted tuple of factors


def first_unproved(
    steps: Sequence[tuple[Term, bool]], equations: Mapping[Term, Term], seed: int
) -> tuple[str, Term] | None:
    """Why, and where, a step that must be shown does not follow from those before it."""
    steps = [step for step in steps if step[0] is not TRUE]
    if not steps:
        return None
    script, context = Script(equations), z3.Context()
    try:
        formulas = z3.parse_smt2_string(script.asserting([step for step, _ in steps]), ctx=context)
        solver = z3.SimpleSolver(ctx=context)
        solver.set(rlimit=RESOURCE_LIMIT, random_seed=seed, ctrl_c=False)  # Ctrl-C is Python's
        solver.add(formulas[0])
        for at, (step, must_be_shown) in enumerate(steps, 1):
            if must_be_shown and (answer := solver.check(z3.Not(formulas[at]))) != z3.unsat:
                return "a goal does not follow" if answer == z3.sat else "z3 answered unknown", step
            solver.add(formulas[at])
    except z3.Z3Exception as refusal:
        return f"z3 refused the question: {refusal}", steps[-1][0]
    return None


class Script:
    """Terms in SMT-LIB. Names are made up here, so those in the source cannot clash."""

    def __init__(self, equations: Mapping[Term, Term]) -> None:
        self.lines, self.facts = [PRELUDE], ["true"]
        self.names: dict[Any, str] = {}
        self.polynomials: dict[Term, Polynomial] = {}
        self.monomials: list[tuple[str, ...]] = []
        self.meanings: dict[str, Term] = {}
        for call, body in equations.items():
            self.meanings[self.atom(call)] = body

    def asserting(self, steps: list[Term]) -> str:
        texts = list(map(self.text, steps))
        for factors in self.monomials:  # it grows as factors are replaced by what they equal
            if known := next((factor for factor in factors if factor in self.meanings), None):
                at = factors.index(known)
                spread = self.spread(self.meanings[known], factors[:at] + factors[at + 1 :])
                self.facts.append(f"(= {self.names[factors]} {spread})")
        asserted = [f"(and {' '.join(self.facts)})", *texts]
        return "\n".join([*self.lines, *(f"(assert {text})" for text in asserted)])

    def spread(self, term: Term, factors: tuple[str, ...]) -> str:
        if term.op != "when":
            return self.sum(_multiplied(self.polynomial(term), {factors: Fraction(1)}))
        then, otherwise = (self.spread(branch, factors) for branch in term.args[1:])
        return f"(ite {self.text(term.args[0])} {then} {otherwise})"

    def declared(self, key: Any, command: str) -> str:
        if key not in self.names:
            self.names[key] = f"n{len(self.names)}"
            self.lines.append(command.replace("@", self.names[key]))
        return self.names[key]

    def sort(self, sort: Any) -> str:
        if not issubclass(sort, List):
            return "Bool" if sort is Bool else "Real"
        inner = [self.sort(field) for field in list(sort.FIELDS.values())[:-1]]
        fields = " ".join(f"(@.{at} {name})" for at, name in enumerate([*inner, "@"]))
        return self.declared(sort, f"(declare-datatype @ ((@.nil) (@.plus {fields})))")

    def text(self, term: Term) -> str:
        return self.sum(self.polynomial(term)) if isinstance(term, Real) else self.atom(term)

    def atom(self, term: Any) -> str:
        if term in self.names:
            return self.names[term]
        op, args, sort = term.op, list(map(self.text, term.args)), self.sort(type(term))
        if isinstance(op, bool) or op in BUILT_IN:
            head = BUILT_IN.get(op, str(op).lower())
        elif op in ("nil", "plus"):
            head = f"{sort}.{op}"
        elif op == "empty" or isinstance(op, Field):
            owner = self.sort(type(term.args[0]))
            head = f"= {owner}.nil" if op == "empty" else f"{owner}.{op.place}"
        else:
            domain = " ".join(self.sort(type(arg)) for arg in term.args)
            head = self.declared(op, f"(declare-fun @ ({domain}) {sort})")
        text = f"({head} {' '.join(args)})" if args else head
        name = self.names[term] = self.declared(text, f"(define-fun @ () {sort} {text})")
        if op == "when":
            self.meanings[name] = term
        return name

    def polynomial(self, term: Term) -> Polynomial:
        if term in self.polynomials:
            return self.polynomials[term]
        found: Polynomial
        if isinstance(term.op, Fraction):
            found = {(): term.op}
        elif term.op == "*":
            left, right = map(self.polynomial, term.args)
            found = _multiplied(left, right)
            if any(left) and any(right):
                a, b, whole = map(self.sum, (left, right, found))
                self.facts.append(f"(= {whole} (times {a} {b}) (times {b} {a}))")
        elif term.op in ("+", "-"):
            left, right = map(self.polynomial, term.args)
            sign = 1 if term.op == "+" else -1
            found = {**left, **{m: left.get(m, 0) + sign * c for m, c in right.items()}}
        else:
            found = {(self.atom(term),): Fraction(1)}
        self.polynomials[term] = found
        return found

    def sum(self, polynomial: Polynomial) -> str:
        parts = []
        for factors, coefficient in sorted(item for item in polynomial.items() if item[1]):
            if len(factors) > 1:
                self.monomials += [factors] * (factors not in self.names)
                factors = (self.declared(factors, "(declare-const @ Real)"),)
            number = f"(/ {abs(coefficient.numerator)}.0 {coefficient.denominator}.0)"
            number = number if coefficient > 0 else f"(- {number})"
            parts.append(f"(* {number} {factors[0]})" if factors else number)
        return f"(+ 0.0 {' '.join(parts)})" if parts else "0.0"


def _multiplied(left: Polynomial, right: Polynomial) -> Polynomial:
    found: dict[tuple[str, ...], Fraction] = defaultdict(Fraction)
    for (one, a), (other, b) in product(left.items(), right.items()):
        found[tuple(sorted(one + other))] += a * b
    return found
