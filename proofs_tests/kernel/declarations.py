"""Definitions and lemmas, as data. Writing one down makes nothing true: only `prove` does."""

import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, islice
from typing import Any, NamedTuple

from proofs_tests.kernel import terms
from proofs_tests.kernel.terms import Bool, Int, Real, Term, all_of, any_of, cast, cast_all, exp

Proof = Iterator[Any]


class Claim(NamedTuple):
    """What a lemma yields first. `induction` is a list, or an integer that falls towards 0."""

    given: Iterable[Any]
    shows: Iterable[Any]
    induction: Any = None


class Citation(NamedTuple):
    lemma: "Lemma"
    args: tuple[Any, ...]


class Unfolding(NamedTuple):
    calls: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Declaration:
    """Its function runs on variables, whose sorts are the annotations of its parameters."""

    function: Callable[..., Any]
    order: int = field(default_factory=count().__next__, init=False)
    parameters: tuple[Any, ...] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        signature, scope = inspect.signature(self.function), sys._getframe(2)
        module = getattr(inspect.unwrap(self.function), "__globals__", None)

        def sort(annotation: Any, name: str) -> Any:
            return terms.sort_of(annotation, scope, f"{name} of {self.name}", module)

        named = signature.parameters.values()
        if type(self) not in (Definition, Lemma) or any(p.kind >= p.VAR_POSITIONAL for p in named):
            raise TypeError(f"{self.name} must be a definition or a lemma, with plain parameters")
        own = (terms.variable(sort(p.annotation, p.name), p.name) for p in named)
        vars(self)["parameters"] = tuple(own)
        if type(self) is Definition:
            vars(self)["sort"] = sort(signature.return_annotation, "the result")

    @property
    def name(self) -> str:
        return self.function.__name__

    def at(self, args: Iterable[Any], term: Term) -> Any:
        """One of its terms, with these arguments in place of its parameters."""
        values = cast_all(map(type, self.parameters), args)
        return terms.substitute(term, dict(zip(self.parameters, values, strict=True)))


@dataclass(frozen=True, eq=False)
class Definition(Declaration):
    """A total function. If it calls itself, then `decreases`, or its first parameter, must fall."""

    decreases: Callable[..., Any] | None = None
    sort: Any = field(init=False, repr=False)

    @cached_property
    def body(self) -> Any:
        return cast(self.sort, self.function(*self.parameters))

    @cached_property
    def measure(self) -> Any:
        return cast(Term, (self.decreases or (lambda first=0, *_: first))(*self.parameters))

    def __call__(self, *args: Any) -> Any:
        return terms.make(self.sort, self, *cast_all(map(type, self.parameters), args))


@dataclass(frozen=True, eq=False)
class Lemma(Declaration):
    """A generator: its Claim, then citations, unfoldings and smaller claims, or lists of them."""

    @cached_property
    def claim(self) -> Claim:
        if not isinstance(first := next(iter(self.function(*self.parameters)), None), tuple):
            raise TypeError(f"{self.name} must first yield its Claim")
        given, shows, measure = first
        given, shows = (tuple(cast(Bool, part) for part in parts) for parts in (given, shows))
        return Claim(given, shows, None if measure is None else cast(Term, measure))

    @cached_property
    def fact(self) -> Any:
        """The claim as one formula."""
        return terms.implies(all_of(*self.claim.given), all_of(*self.claim.shows))

    @cached_property
    def steps(self) -> tuple[Any, ...]:
        return tuple(_flattened(islice(self.function(*self.parameters), 1, None)))

    def __call__(self, *args: Any) -> Citation:
        return Citation(self, tuple(cast_all(map(type, self.parameters), args)))


def _flattened(steps: Iterable[Any]) -> Iterator[Any]:
    for step in steps:
        yield from _flattened(step) if type(step) in (list, tuple) else [step]


definition, lemma = Definition, Lemma


def unfold(*calls: Term) -> Unfolding:
    """A step of a proof: each of these calls equals its definition's body."""
    return Unfolding(calls)


@lemma
def exp_tangent(x: Real) -> Proof:
    yield Claim(given=[], shows=[exp(x) >= 1 + x])


@lemma
def exp_of_a_sum(x: Real, y: Real) -> Proof:
    yield Claim(given=[], shows=[exp(x + y) == exp(x) * exp(y)])


AXIOMS = (exp_tangent, exp_of_a_sum)


@lemma
def signs(a: Real, b: Real) -> Proof:
    is_positive = any_of(all_of(a > 0, b > 0), all_of(a < 0, b < 0))
    is_negative = any_of(all_of(a > 0, b < 0), all_of(a < 0, b > 0))
    yield Claim(given=[], shows=[(a * b > 0) == is_positive, (a * b < 0) == is_negative])


@lemma
def integers(a: Int, b: Int) -> Proof:
    yield Claim(given=[a != b], shows=[any_of(a + 1 <= b, b + 1 <= a)])


@lemma
def floors(x: Real) -> Proof:
    yield Claim(given=[], shows=[terms.floor(x) <= x, x < terms.floor(x) + 1])


@lemma
def quotients(a: Real, b: Real) -> Proof:
    yield Claim(given=[b != 0], shows=[a / b * b == a])


ARITHMETIC = (signs, integers, floors, quotients)  # the rules of these names
