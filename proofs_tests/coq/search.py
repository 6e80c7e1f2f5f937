"""Finds clauses that contradict each other by unit propagation alone. z3 does all the searching.

Its cores pick the rules and calls that a goal needs. Its models then show which facts of linear
arithmetic and of equality are missing, and its clause log gives what it learnt from the rest.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from proofs_tests.coq.clauses import (
    Call,
    Clause,
    Literal,
    Problem,
    about,
    cases,
    congruences,
    is_comparison,
    is_connective,
    is_sum,
)
from proofs_tests.kernel import Bool, Real, Term

RESOURCE_LIMIT = 60_000_000  # z3's own count of steps


class NoProof(Exception):
    pass


class Solver:
    """z3, for which each list, each call and each monomial is an unknown real."""

    def __init__(self, problem: Problem, context: Any) -> None:
        self.problem, self.context = problem, context
        self.names: dict[Any, str] = {}
        self.unsent = [
            f"(reset)(set-option :produce-unsat-cores true)(set-option :rlimit {RESOURCE_LIMIT})"
        ]

    def ask(self, command: str) -> str:
        text, self.unsent = "".join([*self.unsent, command]), []
        answer: str = z3.Z3_eval_smtlib2_string(self.context.ref(), text)
        return answer

    def core(self, switches: Sequence[str]) -> list[str] | None:
        """Returns some of these that cannot all be on."""
        if self.ask(f"(check-sat-assuming ({' '.join(switches)}))").strip() != "unsat":
            return None
        found = set(re.findall(r"\w+", self.ask("(get-unsat-core)")))
        return [switch for switch in switches if switch in found]

    def needed(self, things: Sequence[Any]) -> list[Any] | None:
        """Returns some of these clauses, calls and literals that contradict each other."""
        by_switch = {self.switch(thing): thing for thing in things}
        kept, size = self.core(list(by_switch)), len(by_switch)
        while kept and len(kept) < size * 0.9:  # a core of a core is often much smaller
            size = len(kept)
            kept = self.core(kept[::-1]) or kept
        return None if kept is None else [by_switch[switch] for switch in kept]

    def switch(self, thing: Clause | Call | Literal) -> str:
        if isinstance(thing, Clause):
            formula = f"(not (and true {' '.join(map(self._literal, thing.literals))}))"
        elif isinstance(thing, Call):
            sorts = " ".join(map(_sort, thing.function[1]))
            head = self._declared(
                thing.function, f"(declare-fun @ ({sorts}) {_sort(type(thing.term))})"
            )
            formula = f"(= {self.term(thing.term)} ({head} {' '.join(map(self.term, thing.args))}))"
        else:
            formula = self._literal(thing)
        return self._declared(formula, f"(declare-const @ Bool)(assert (=> @ {formula}))")

    def term(self, term: Term) -> str:
        if term in self.names:
            return self.names[term]
        op, sort = term.op, _sort(type(term))
        if isinstance(op, bool):
            return str(op).lower()
        if is_sum(term):
            meaning = f"(+ 0.0 0.0 {' '.join(self._summands(term))})"
        elif is_connective(term) or is_comparison(term):
            meaning = f"({'ite' if op == 'when' else op} {' '.join(map(self.term, term.args))})"
        else:
            return self._declared(term, f"(declare-const @ {sort})")
        return self._declared(term, f"(define-fun @ () {sort} {meaning})")

    def _summands(self, term: Term) -> Iterator[str]:
        for monomial, coefficient in self.problem.polynomial(term).items():
            if len(monomial) > 1:
                unknown = self._declared(monomial, "(declare-const @ Real)")
            else:
                unknown = self.term(self.problem.unknowns[monomial[0]]) if monomial else "1.0"
            yield f"(* {_number(coefficient)} {unknown})"

    def _literal(self, literal: Literal) -> str:
        return self.term(literal[0]) if literal[1] else f"(not {self.term(literal[0])})"

    def _declared(self, key: Any, command: str) -> str:
        if key not in self.names:
            self.names[key] = f"n{len(self.names)}"
            self.unsent.append(command.replace("@", self.names[key]))
        return self.names[key]


class ProofSearch:
    """One export's z3 contexts. They are new, so that the same proofs are found on every run."""

    def __init__(self) -> None:
        z3.set_param("ctrl_c", False)  # Ctrl-C interrupts the run, and is no answer of z3's
        self.wide, self.narrow, self.logic = z3.Context(), z3.Context(), z3.Context()

    def refutation(
        self, wide: Solver, facts: list[Clause], assumed: list[Literal]
    ) -> tuple[list[Clause], Iterator[list[Literal]]]:
        """Returns the clauses to use; and sets of literals, each of which propagation refutes in
        turn."""
        problem, denials = wide.problem, [Clause([(term, not own)]) for term, own in assumed]
        found = wide.needed([*denials, *facts, *problem.clauses, *problem.calls])
        if found is None:
            raise NoProof
        clauses = [thing for thing in found if isinstance(thing, Clause)]
        if calls := [thing for thing in found if isinstance(thing, Call)]:
            clauses = Solver(problem, self.narrow).needed([*clauses, *congruences(calls)]) or []
        clauses += self._theory(Solver(problem, self.narrow), clauses)
        structure = _structure(term for clause in clauses for term, _ in clause.literals)
        clauses += [clause for term in structure if is_connective(term) for clause in cases(term)]
        return [one for one in clauses if one not in denials], self._learnt(clauses, structure)

    def _theory(self, theory: Solver, clauses: list[Clause]) -> list[Clause]:
        """Rules out, one after another, the ways in which the clauses could hold as mere logic."""
        structure = _structure(term for clause in clauses for term, _ in clause.literals)
        names = {term: f"b{place}" for place, term in enumerate(structure)}
        atoms = [term for term in structure if not is_connective(term)]

        def ask(text: str) -> str:
            answer: str = z3.Z3_eval_smtlib2_string(self.logic.ref(), text)
            return answer

        def declared(term: Term) -> str:
            if is_connective(term):
                parts = " ".join(names[arg] for arg in term.args)
                return (
                    f"(define-fun {names[term]} () Bool ({term.op.replace('when', 'ite')} {parts}))"
                )
            fixed = f"(assert (= {names[term]} {str(term.op).lower()}))"
            return f"(declare-const {names[term]} Bool)" + fixed * isinstance(term.op, bool)

        found: list[Clause] = []
        text = "(reset)" + "".join(map(declared, structure)) + _asserted(clauses, names)
        while ask(f"{text}(check-sat)").strip() == "sat":
            model = re.findall(
                "true|false", ask(f"(get-value ({' '.join(map(names.__getitem__, atoms))}))")
            )
            reasons = _reasons(
                clauses, {a: own == "true" for a, own in zip(atoms, model, strict=True)}
            )
            for tactic, is_real in ("by'equality", False), ("by'arithmetic", True):
                own = [one for one in reasons if isinstance(one[0].args[0], Real) == is_real]
                if own and (conflict := theory.needed(own)):
                    found.append(about(tactic, conflict, _unknowns(t for t, _ in conflict)))
                    break
            else:
                raise NoProof
            text = _asserted(found[-1:], names)
        return found

    def _learnt(self, clauses: list[Clause], structure: list[Term]) -> Iterator[list[Literal]]:
        """Yields the clauses that z3 learns. It is not asked before the first is wanted, since most
        goals need none."""
        names = {term: f"b{place}" for place, term in enumerate(structure)}
        constants = [Clause([(t, not t.op)]) for t in structure if isinstance(t.op, bool)]
        solver, log = z3.SimpleSolver(ctx=self.logic), list[str]()

        def note(hint: Any, _: Any, clause: Any) -> None:
            if hint.sexpr() == "rup":
                log.append(clause.sexpr())

        listener = z3.OnClause(solver, note)
        declared = "".join(f"(declare-const {name} Bool)" for name in names.values())
        solver.set(ctrl_c=False)
        solver.from_string(declared + _asserted([*constants, *clauses], names))
        solver.check()
        del listener
        for clause in log:
            parts = re.findall(r"(not )?b(\d+)", clause)
            yield [(structure[int(place)], bool(sign)) for sign, place in parts]


def _sort(sort: Any) -> str:
    return "Bool" if sort is Bool else "Real"


@cache
def _number(number: Fraction) -> str:
    size = f"(/ {abs(number.numerator)}.0 {number.denominator}.0)"
    return size if number > 0 else f"(- {size})"


def _asserted(clauses: Iterable[Clause], names: dict[Term, str]) -> str:
    def either(clause: Clause) -> str:
        return " ".join(f"(not {names[t]})" if own else names[t] for t, own in clause.literals)

    return "".join(f"(assert (or false {either(clause)}))" for clause in clauses)


def _structure(terms: Iterable[Term]) -> list[Term]:
    """Returns these Bool terms and those that their connectives join, each after its parts."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in found:
            for arg in term.args if is_connective(term) else ():
                visit(arg)
            found[term] = None

    for term in terms:
        visit(term)
    return list(found)


def _unknowns(terms: Iterable[Term]) -> Iterator[Term]:
    for term in terms:
        yield from _unknowns(term.args) if is_sum(term) or is_comparison(term) else [term]


def _reasons(clauses: list[Clause], model: dict[Term, bool]) -> list[Literal]:
    """Returns the comparisons that it takes for the model to meet every clause."""
    found: dict[Term, bool] = {}

    def value(term: Term) -> bool:
        if term not in model:
            first, *others = term.args
            if term.op == "=":
                model[term] = value(first) == value(others[0])
            else:
                model[term] = value(others[not value(first)])
        return model[term]

    def justify(term: Term) -> None:
        if term not in found:
            found[term] = value(term)
            if is_connective(term):
                justify(term.args[0])
                justify(term.args[1 if term.op == "=" or value(term.args[0]) else 2])

    for clause in clauses:
        failing = [term for term, own in clause.literals if value(term) != own]
        justify(next((term for term in failing if term in found), failing[0]))
    return [(term, own) for term, own in found.items() if is_comparison(term)]
