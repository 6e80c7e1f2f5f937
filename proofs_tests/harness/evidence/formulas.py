"""Logic that works alike on the kernel's terms and on Fractions: one formula, proved and tested."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from hypothesis import reject

from proofs_tests import kernel
from proofs_tests.algebra import product
from proofs_tests.errors import Undecided
from proofs_tests.kernel import Claim, Lemma, NotProved, Proof, Real, Term

_questions: ContextVar[list[Any]] = ContextVar("questions")


@dataclass(frozen=True)
class Decision:
    holds: bool
    counterexample: str = ""

    def __bool__(self) -> bool:
        return self.holds


def when(condition: Any, then: Any, otherwise: Any) -> Any:
    if isinstance(condition, Term):
        return kernel.when(condition, _term(then), _term(otherwise))
    return then if condition else otherwise


def minimum(a: Any, b: Any) -> Any:
    return when(a <= b, a, b)


def maximum(a: Any, b: Any) -> Any:
    return when(a >= b, a, b)


def both(*conditions: Any) -> Any:
    if any(isinstance(condition, Term) for condition in conditions):
        return kernel.all_of(*map(_term, conditions))
    return all(conditions)


def implies(condition: Any, consequence: Any) -> Any:
    return when(condition, consequence, True)


def follows(hypotheses: Sequence[Any], *conclusions: Any) -> Decision:
    """Returns whether the conclusions hold wherever the hypotheses do, which must be somewhere."""
    given, claim = both(*hypotheses), both(*conclusions)
    if not isinstance(given, Term) and not isinstance(claim, Term):
        if not given:
            reject()
        return Decision(claim)
    _questions.get([]).append(claim)
    if _is_proved(_term(given), _term(False)):
        raise Undecided("the hypotheses contradict each other, so anything would follow")
    return Decision(_is_proved(_term(given), _term(claim)))


def run_on_terms(check: Callable[..., None], sorts: Mapping[str, type[Term]]) -> None:
    token = _questions.set([])
    try:
        check(**{name: kernel.variable(sort, name) for name, sort in sorts.items()})
        if not _questions.get():
            raise Undecided("this check is labelled proved, but asked z3 nothing")
    finally:
        _questions.reset(token)


def _term(thing: Any) -> Any:
    if isinstance(thing, bool):
        return kernel.all_of() if thing else kernel.any_of()
    return thing


def _is_proved(given: Term, claim: Term) -> bool:
    """Returns whether it is proved as a lemma, by multiplying each two of its differences or
    factors."""
    parts = list(kernel.subterms([given, claim], set()))
    free = [part for part in parts if part.is_variable]
    compared = [p for p in parts if p.op in ("<", "<=", "=") and isinstance(p.args[0], Real)]
    factors = [part.args[1] - part.args[0] for part in compared]
    factors += [arg for part in parts if part.op in ("*", "/") for arg in part.args]

    def check(*own: Term) -> Proof:
        def renamed(term: Term) -> Any:
            return kernel.substitute(term, dict(zip(free, own, strict=True)))

        yield Claim(given=[renamed(given)], shows=[renamed(claim)])
        yield [product(a, b) for a, b in combinations(map(renamed, dict.fromkeys(factors)), 2)]

    plain = inspect.Parameter.POSITIONAL_ONLY
    named = [inspect.Parameter(one.op.name, plain, annotation=type(one)) for one in free]
    vars(check)["__signature__"] = inspect.Signature(named)
    try:
        return bool(kernel.prove(Lemma(check), 0))
    except NotProved as failure:
        if "unknown" in failure.reason:
            raise Undecided(failure.reason) from None
        return False
