"""A lemma and its whole proof over again, with its claim or one definition changed."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from proofs_tests.kernel import (
    Citation,
    Claim,
    Definition,
    Lemma,
    Proof,
    Term,
    Unfolding,
    prove,
    substitute,
    subterms,
)
from proofs_tests.timing import program_of, timed


class Change(NamedTuple):
    """A near-miss: with this body for one definition, the lemma is false at these arguments."""

    claim: str
    definition: Definition
    body: Callable[..., Any]
    witness: list[Any]


class Sharper(NamedTuple):
    """A near-miss: with this conclusion, or without one hypothesis, the lemma is false.

    If no witness is given, sampling must find one.
    """

    claim: str
    shows: Callable[..., Any] | None = None
    without: int | None = None  # the place of that hypothesis
    witness: list[Any] | None = None


def restated(lemma: Lemma, change: Sharper) -> Lemma:
    @functools.wraps(lemma.function)
    def steps(*args: Any) -> Proof:
        proof = lemma.function(*args)
        given, shows, induction = next(proof)
        given = [one for place, one in enumerate(given) if place != change.without]
        yield Claim(given, [change.shows(*args)] if change.shows else shows, induction)
        yield from proof

    return Lemma(steps)


def variant(lemma: Lemma, changed: Definition, body: Callable[..., Any], seed: int) -> Lemma:
    """Returns a copy of the lemma in which the `changed` definition has this body.

    The cost of a definition that changes is derived again, from its new body.
    """
    beneath = prove(lemma, seed)
    programs = [prove(program, seed) for program in map(program_of, beneath) if program]
    copies: dict[Any, Any] = {}
    for item in sorted(beneath.union(*programs), key=lambda item: item.order):
        if (program := program_of(item)) in copies:
            copies[item] = timed(copies[program])
        elif not prove(item, seed).isdisjoint([changed, *copies]):
            copies[item] = _copy(item, body if item is changed else item.function, copies)
    copy: Lemma = copies[lemma]
    return copy


def redirected(term: Term, copies: Mapping[Any, Definition]) -> Any:
    """Returns the term with each call of these definitions going to its copy."""
    calls: dict[Term, Term] = {}
    for part in subterms([term], set()):
        if isinstance(part.op, Definition) and part.op in copies:
            calls[part] = copies[part.op](*(substitute(arg, calls) for arg in part.args))
    return substitute(term, calls)


def _copy(item: Any, function: Callable[..., Any], copies: dict[Any, Any]) -> Definition | Lemma:
    def rebuilt(part: Any) -> Any:
        if isinstance(part, Citation):
            return copies.get(part.lemma, part.lemma)(*rebuilt(part.args))
        if isinstance(part, Claim | Unfolding):
            return type(part)(*map(rebuilt, part))
        if isinstance(part, list | tuple):
            return tuple(map(rebuilt, part))
        return redirected(part, copies) if isinstance(part, Term) else part

    def steps(*args: Any) -> Proof:
        yield from map(rebuilt, function(*args))

    named = functools.wraps(item.function)
    if isinstance(item, Lemma):
        return Lemma(named(steps))
    measure = item.decreases and (lambda *args: rebuilt(item.decreases(*args)))
    return Definition(named(lambda *args: rebuilt(function(*args))), measure)
