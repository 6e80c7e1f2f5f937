"""Definitions and lemmas, as data. Writing one down makes nothing true: only `prove` does."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, islice
from typing import Any, NamedTuple

from proofs_tests.kernel import terms
from proofs_tests.kernel.terms import Bool, Real, Term, cast, cast_all, exp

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

    @cached_property
    def parameters(self) -> tuple[Any, ...]:
        named = inspect.signature(self.function).parameters.values()
        return tuple(terms.make(p.annotation, terms.Variable(p.name)) for p in named)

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

    @cached_property
    def sort(self) -> Any:
        return inspect.signature(self.function).return_annotation

    @cached_property
    def body(self) -> Any:
        return cast(self.sort, self.function(*self.parameters))

    @cached_property
    def measure(self) -> Any:
        return cast(Term, (self.decreases or (lambda first, *_: first))(*self.parameters))

    def __call__(self, *args: Any) -> Any:
        return terms.make(self.sort, self, *cast_all(map(type, self.parameters), args))


@dataclass(frozen=True, eq=False)
class Lemma(Declaration):
    """A generator: its Claim, then citations, unfoldings and smaller claims, or lists of them."""

    @cached_property
    def claim(self) -> Claim:
        given, shows, measure = next(self.function(*self.parameters))
        given, shows = (tuple(cast(Bool, part) for part in parts) for parts in (given, shows))
        return Claim(given, shows, None if measure is None else cast(Term, measure))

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
    """exp(x) ≥ 1 + x"""
    yield Claim(given=[], shows=[exp(x) >= 1 + x])


@lemma
def exp_of_a_sum(x: Real, y: Real) -> Proof:
    """exp(x + y) = exp(x)·exp(y)"""
    yield Claim(given=[], shows=[exp(x + y) == exp(x) * exp(y)])


AXIOMS = (exp_tangent, exp_of_a_sum)
