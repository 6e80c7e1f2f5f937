"""The kernel's rules as clauses: literals that cannot all hold, each with a reason for Coq."""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, product
from typing import Any, NamedTuple

from proofs_tests import kernel
from proofs_tests.coq.syntax import COMPARISONS, domain
from proofs_tests.kernel import Bool, Definition, Field, List, Real, Term, substitute, variable

Literal = tuple[Term, bool]
Polynomial = dict[tuple[int, ...], Fraction]  # by the places of each monomial's factors

OPERATIONS: dict[str, Callable[..., Any]] = {
    "*": operator.mul,
    "/": operator.truediv,
    "=": operator.eq,
    "exp": kernel.exp,
    "floor": kernel.floor,
    "empty": operator.attrgetter("empty"),
    "plus": lambda *args: args[-1].plus(*args[:-1]),
}


@dataclass(eq=False)
class Clause:
    """It is an instance of a small lemma, which a tactic of Base.v proves; or else a cited fact."""

    literals: Sequence[Literal]
    tactic: str = ""
    general: Sequence[Literal] = ()  # the small lemma's literals
    values: Mapping[Term, Term] = field(default_factory=dict)  # for its variables
    citation: tuple[str, Sequence[Term], Sequence[Any]] | None = None  # name, arguments, sorts


class Call(NamedTuple):
    """That a term is a function of these arguments, so that equal arguments give equal terms."""

    function: tuple[Any, tuple[Any, ...]]  # the operation, and the sorts that it takes
    args: tuple[Term, ...]
    term: Term


def is_sum(term: Term) -> bool:
    return isinstance(term.op, Fraction) or term.op in ("+", "-", "*")


def is_connective(term: Term) -> bool:
    is_iff = term.op == "=" and type(term.args[0]) is Bool
    return is_iff or (term.op == "when" and type(term) is Bool)


def is_comparison(term: Term) -> bool:
    return term.op in COMPARISONS and not is_connective(term)


@cache
def _applied(op: Any, sorts: tuple[Any, ...], side: str = "a") -> tuple[list[Term], Any]:
    args = [variable(sort, side) for sort in sorts]
    build = operator.attrgetter(op.name) if isinstance(op, Field) else OPERATIONS.get(op, op)
    return args, build(*args)


def _at(op: str, sort: Any, *args: Term) -> Any:
    """Returns the operator's term at this sort. Unlike Python's operator, it swaps no arguments and
    changes no sort."""
    variables, term = _applied(op, (sort,) * len(args))
    return substitute(term, dict(zip(variables, args, strict=True)))


def equal(a: Term, b: Term) -> Any:
    return _at("=", Real if isinstance(a, Real) else type(a), a, b)


def instance(tactic: str, general: Sequence[Literal], values: Mapping[Term, Term]) -> Clause:
    return Clause([(substitute(t, values), own) for t, own in general], tactic, general, values)


def about(tactic: str, literals: Sequence[Literal], parts: Iterable[Term]) -> Clause:
    """Returns a clause that holds whatever these parts of it are."""
    free = {part: part for part in parts if not isinstance(part.op, bool | Fraction)}
    return Clause(literals, tactic, literals, free)


def cases(term: Term) -> Iterator[Clause]:
    """Yields the clauses of the rule `logic`, for one `when` or one equality of Bools."""
    if term.op == "=":
        for a, b in product((True, False), repeat=2):
            literals = [(term.args[0], a), (term.args[1], b), (term, a != b)]
            yield about("by'cases", literals, term.args)
        return
    condition, *branches = term.args
    for side, branch in zip((True, False), branches, strict=True):
        if type(term) is not Bool:
            general, variables = _choice(type(term), side)
            yield instance("by'cases", general, dict(zip(variables, term.args, strict=True)))
        elif isinstance(branch.op, bool):
            yield about("by'cases", [(condition, side), (term, not branch.op)], term.args)
        else:
            for own in True, False:
                yield about(
                    "by'cases", [(condition, side), (branch, own), (term, not own)], term.args
                )


def congruences(calls: Iterable[Call]) -> Iterator[Clause]:
    """Yields the clauses of the rule `replace`, for each two calls of one function."""
    by_function = defaultdict(list)
    for call in calls:
        by_function[call.function].append(call.args)
    for (op, sorts), all_args in by_function.items():
        (left, one), (right, other) = _applied(op, sorts), _applied(op, sorts, "b")
        for ours, theirs in combinations(all_args, 2):
            differ = [a is not b for a, b in zip(ours, theirs, strict=True)]
            values = dict(zip(left, ours, strict=True))
            values |= {b: arg for b, arg, own in zip(right, theirs, differ, strict=True) if own}
            shared = {b: a for a, b in zip(left, right, strict=True) if b not in values}
            given = [(equal(a, b), True) for a, b in zip(left, right, strict=True) if b in values]
            yield instance(
                "by'equality", [*given, (equal(one, substitute(other, shared)), False)], values
            )


@cache
def _choice(sort: Any, side: bool) -> tuple[list[Literal], list[Term]]:
    condition, a, b = variable(Bool, "c"), variable(sort, "a"), variable(sort, "b")
    unequal = equal(kernel.when(condition, a, b), a if side else b), False
    return [(condition, side), unequal], [condition, a, b]


def _shapes(sort: Any) -> tuple[Any, list[list[Literal]]]:
    s: Any = _applied("empty", (sort,))[0][0]
    rebuilt = s.rest.plus(*(getattr(s, name) for name in list(sort.FIELDS)[:-1]))
    return s, [
        [(s.empty, own), (s == shape, False)] for own, shape in ((True, s.EMPTY), (False, rebuilt))
    ]


class Problem:
    """All that the rules say of some formulas."""

    def __init__(self, formulas: Iterable[Term], meanings: Mapping[Term, Term]) -> None:
        self.clauses: list[Clause] = []
        self.calls: list[Call] = []
        self.unknowns: list[Term] = []  # the Real terms that are no sums
        self.monomials: dict[tuple[int, ...], None] = {}
        self._polynomials: dict[Term, Polynomial] = {}
        self._forms: dict[Term, int] = {}
        self._numbers: dict[Any, int] = {}
        seen: set[Term] = set()
        written = list(kernel.subterms(formulas, seen))
        self.lists = [term for term in written if isinstance(term, List)]
        for term in self.lists:
            if term.op not in ("nil", "plus"):
                s, shapes = _shapes(type(term))
                self.clauses += [instance("by'shape", general, {s: term}) for general in shapes]
        fields = (term for clause in self.clauses for term, _ in clause.literals)
        for term in [*written, *kernel.subterms(fields, seen)]:
            self._add(term)
        self._add_products(meanings)

    def polynomial(self, term: Term) -> Polynomial:
        """Returns the term multiplied out, as the rule `ring` has it."""
        if term not in self._polynomials:
            found: Polynomial = defaultdict(Fraction)
            if isinstance(term.op, Fraction):
                found[()] = term.op
            elif not is_sum(term):
                found[len(self.unknowns),] = Fraction(1)
                self.unknowns.append(term)
            elif term.op == "*":
                for (one, a), (other, b) in product(
                    *(self.polynomial(x).items() for x in term.args)
                ):
                    found[tuple(sorted(one + other))] += a * b
            else:
                found.update(self.polynomial(term.args[0]))
                for monomial, b in self.polynomial(term.args[1]).items():
                    found[monomial] += b if term.op == "+" else -b
            self._polynomials[term] = {monomial: own for monomial, own in found.items() if own}
            self.monomials |= {m: None for m in self._polynomials[term] if len(m) > 1}
        return self._polynomials[term]

    def add_lengths(self, lengths: Callable[[Any], Definition]) -> None:
        """Adds the clauses that no list is part of itself. Hardly any proof needs them."""
        for term in self.lists:
            length, s = lengths(type(term)), _shapes(type(term))[0]
            general = [(s.empty, False), (length(s.rest) < length(s), False)]
            self.clauses.append(instance("by'length", general, {s: term}))
            for part in term, term.rest:
                self.calls.append(Call((length, (type(term),)), (part,), length(part)))

    def _add(self, term: Term) -> None:
        op, args, sort = term.op, term.args, type(term)
        if op == "when" and sort is not Bool:
            self.clauses += cases(term)
        elif op == "*" and all(any(self.polynomial(arg)) for arg in args):
            self.calls += [Call((op, (Real, Real)), pair, term) for pair in (args, args[::-1])]
        elif args and not is_sum(term) and op not in ("when", *COMPARISONS):
            self.calls.append(Call((op, tuple(domain(term))), args, term))
        if isinstance(term, List) and op in ("nil", "plus"):
            s = _shapes(sort)[0]
            for name in ["empty", *term.FIELDS][: None if op == "plus" else 1]:
                self.calls.append(
                    Call((getattr(s, name).op, (sort,)), (term,), getattr(term, name))
                )
        if isinstance(term, Real):
            self.polynomial(term)

    def _add_products(self, meanings: Mapping[Term, Term]) -> None:
        """Adds the rule `replace` for products: each monomial is rewritten at one of its
        factors."""
        alike: dict[Any, list[Term]] = defaultdict(list)
        for unknown in self.unknowns:
            alike[self._form(unknown)].append(unknown)

        def equals(unknown: Term) -> list[Term]:
            first, *_ = twins = alike.get(self._form(unknown)) or [unknown]
            if unknown is not first:
                return [first]
            branches = list(unknown.args[1:]) if unknown.op == "when" else []
            return [*branches, *(meanings[twin] for twin in twins if twin in meanings)]

        (a, b, k), done = (variable(Real, name) for name in "abk"), set[Any]()
        general = [(a == b, True), (a * k == b * k, False)]
        while waiting := [monomial for monomial in self.monomials if monomial not in done]:
            done.update(waiting)
            for monomial in waiting:
                factors = [self.unknowns[place] for place in monomial]
                at = next((at for at, factor in enumerate(factors) if equals(factor)), None)
                if at is not None:
                    known = factors.pop(at)
                    others = reduce(lambda x, y: _at("*", Real, x, y), factors)
                    for other in equals(known):
                        self.clauses.append(
                            instance("by'equality", general, {a: known, b: other, k: others})
                        )
                        self.polynomial(_at("*", Real, other, others))

    def _form(self, term: Term) -> Any:
        """Returns a key that is equal for terms such as f(a + b) and f(b + a), which the kernel
        does not tell apart."""
        if term not in self._forms:
            if is_sum(term):
                gathered: dict[Any, Fraction] = defaultdict(Fraction)
                for monomial, own in self.polynomial(term).items():
                    gathered[tuple(sorted(self._form(self.unknowns[at]) for at in monomial))] += own
                key: Any = frozenset(pair for pair in gathered.items() if pair[1])
                if len(key) == 1 and (only := min(key))[1] == 1 and len(only[0]) == 1:
                    return only[0][0]
            else:
                key = (
                    type(term) if isinstance(term, List) else None,
                    term.op,
                    *map(self._form, term.args),
                )
            self._forms[term] = self._numbers.setdefault(key, len(self._numbers))
        return self._forms[term]
