"""A lemma and its whole proof over again, with one definition changed."""

import functools
import operator
from collections.abc import Callable
from typing import Any

from proofs_tests import kernel
from proofs_tests.harness.evidence.evaluation import OPERATIONS
from proofs_tests.kernel import Citation, Claim, Definition, Field, Lemma, Proof, Term, Unfolding

BUILDERS: dict[str, Callable[..., Any]] = OPERATIONS | {
    "/": operator.truediv,
    "floor": kernel.floor,
    "exp": kernel.exp,
    "when": kernel.when,
    "empty": operator.attrgetter("empty"),
    "plus": lambda *args: args[-1].plus(*args[:-1]),
}


def variant(lemma: Lemma, changed: Definition, body: Callable[..., Any], seed: int) -> Lemma:
    copies: dict[Any, Any] = {}
    for item in sorted(kernel.prove(lemma, seed), key=lambda item: item.order):
        if changed in kernel.prove(item, seed):
            copies[item] = _copy(item, body if item is changed else item.function, copies)
    copy: Lemma = copies[lemma]
    return copy


def _copy(item: Any, function: Callable[..., Any], copies: dict[Any, Any]) -> Definition | Lemma:
    done: dict[Term, Any] = {}

    def rebuilt(part: Any) -> Any:
        """With each definition or lemma in it replaced by its copy."""
        if isinstance(part, Citation):
            return copies.get(part.lemma, part.lemma)(*rebuilt(part.args))
        if isinstance(part, Claim | Unfolding):
            return type(part)(*map(rebuilt, part))
        if isinstance(part, list | tuple):
            return tuple(map(rebuilt, part))
        if not isinstance(part, Term) or not part.args:
            return part
        if part not in done:
            op, args = part.op, rebuilt(part.args)
            builder = (
                operator.attrgetter(op.name) if isinstance(op, Field) else BUILDERS.get(op, op)
            )
            done[part] = copies.get(op, builder)(*args)
        return done[part]

    def steps(*args: Any) -> Proof:
        yield from map(rebuilt, function(*args))

    named = functools.wraps(item.function)
    if isinstance(item, Lemma):
        return Lemma(named(steps))
    measure = item.decreases and (lambda *args: rebuilt(item.decreases(*args)))
    return Definition(named(lambda *args: rebuilt(function(*args))), measure)
