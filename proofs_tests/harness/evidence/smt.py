"""Logic that works alike on z3 terms and on Fractions, so one formula is proved and tested."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import z3
from hypothesis import reject

from proofs_tests.harness.numbers.errors import Undecided

RESOURCE_LIMIT = 200_000_000  # z3's own count of steps, which no slow machine can change

_questions: ContextVar[list[Any]] = ContextVar("questions")


@dataclass(frozen=True)
class Verdict:
    holds: bool
    counterexample: str = ""

    def __bool__(self) -> bool:
        return self.holds


def when(condition: Any, then: Any, otherwise: Any) -> Any:
    if z3.is_expr(condition):
        return z3.If(condition, then, otherwise)
    return then if condition else otherwise


def minimum(a: Any, b: Any) -> Any:
    return when(a <= b, a, b)


def maximum(a: Any, b: Any) -> Any:
    return when(a >= b, a, b)


def both(*conditions: Any) -> Any:
    symbolic = [condition for condition in conditions if z3.is_expr(condition)]
    concrete = all(condition for condition in conditions if not z3.is_expr(condition))
    return z3.And(*symbolic, z3.BoolVal(concrete, symbolic[0].ctx)) if symbolic else concrete


def implies(condition: Any, consequence: Any) -> Any:
    return when(condition, consequence, True)


def follows(hypotheses: Sequence[Any], *conclusions: Any) -> Verdict:
    """Whether the conclusions hold wherever the hypotheses do, which must be somewhere."""
    given, claim = both(*hypotheses), both(*conclusions)
    if not z3.is_expr(claim):
        if not given:
            reject()
        return Verdict(claim)
    _questions.get([]).append(claim)
    if _model(given if z3.is_expr(given) else z3.BoolVal(given, claim.ctx)) is None:
        raise Undecided("the hypotheses contradict each other, so anything would follow")
    model = _model(both(given, z3.Not(claim)))
    return Verdict(True) if model is None else Verdict(False, str(model))


def run_on_symbols(check: Callable[..., None], reals: list[str], integers: list[str]) -> None:
    context = z3.Context()  # a fresh one, so that earlier checks cannot sway the solver
    symbols = {name: z3.Real(name, context) for name in reals}
    symbols |= {name: z3.Int(name, context) for name in integers}
    token = _questions.set([])
    try:
        check(**symbols)
        if not _questions.get():
            raise Undecided("this check is labelled proved, but asked z3 nothing")
    finally:
        _questions.reset(token)


def _model(formula: Any) -> Any:
    solver = z3.Solver(ctx=formula.ctx)
    solver.set(rlimit=RESOURCE_LIMIT)
    solver.add(formula)
    answer = solver.check()
    if answer == z3.unknown:
        raise Undecided(f"z3 answered unknown: {solver.reason_unknown()}")
    return solver.model() if answer == z3.sat else None
