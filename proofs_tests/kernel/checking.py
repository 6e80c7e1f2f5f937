"""The rules: what must be shown of a definition or a lemma, and which facts may be used for it."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from proofs_tests.kernel import terms
from proofs_tests.kernel.declarations import AXIOMS, Citation, Definition, Lemma, Unfolding
from proofs_tests.kernel.solver import first_unproved
from proofs_tests.kernel.terms import Bool, Int, List, Term, all_of, implies, subterms, when

Step = tuple[Any, bool]  # a formula, and whether it must be shown before it is used


class NotProved(Exception):
    def __init__(self, culprit: Definition | Lemma, reason: str, goal: Term | None = None) -> None:
        super().__init__(f"{culprit.name}: {reason}")
        self.culprit, self.reason, self.goal = culprit, reason, goal


@cache
def prove(item: Definition | Lemma, seed: int) -> frozenset[Definition | Lemma]:
    """Check it, and all that it rests on, which is returned. Raises NotProved otherwise."""
    if item in AXIOMS:
        return frozenset([item])
    if isinstance(item, Definition):
        written, used, opened = [item.body, item.measure], [], []
        steps = [(_has_a_value(item.body, item), True)]
    else:
        written, steps = [], list(_proof(item))
        used = [step.lemma for step in item.steps if isinstance(step, Citation)]
        opened = [c for step in item.steps if isinstance(step, Unfolding) for c in step.calls]
    parts = list(subterms([*written, *opened, *(formula for formula, _ in steps)], set()))
    own = set(item.parameters)
    if any(isinstance(part.op, terms.Variable) and part not in own for part in parts):
        raise NotProved(item, "it uses a variable that is not one of its parameters")
    foundations = {item}
    for other in dict.fromkeys([*(p.op for p in parts if isinstance(p.op, Definition)), *used]):
        if other.order > item.order:
            raise NotProved(item, f"it uses {other.name}, which comes after it")
        if other is not item:
            foundations |= prove(other, seed)
    # A definition is not yet accepted here, so it is not unfolded.
    equations = _equations(item, opened, parts) if isinstance(item, Lemma) else {}
    if stuck := first_unproved(steps, equations, seed):
        raise NotProved(item, *stuck)
    return frozenset(foundations)


def _proof(item: Lemma) -> Iterator[Step]:
    given, shows, measure = item.claim
    yield _has_a_value(all_of(*given)), True
    yield all_of(*given), False
    for step in item.steps:
        if isinstance(step, Citation):
            cited, args = step
            fact = cited.at(args, implies(all_of(*cited.claim.given), all_of(*cited.claim.shows)))
            yield implies(_falls(item, measure, args), fact) if cited is item else fact, False
        elif not isinstance(step, Unfolding):
            yield terms.cast(Bool, step), True
    for conclusion in shows:
        yield from ((_has_a_value(conclusion), True), (conclusion, True))


def _falls(item: Definition | Lemma, measure: Any, args: tuple[Term, ...]) -> Any:
    """That the measure is smaller at these arguments, in an order with no endless descent."""
    if not isinstance(measure, List | Int) or any(p.op is item for p in subterms([measure], set())):
        raise NotProved(item, "it uses itself, so it needs a list or an integer that falls")
    inner = item.at(args, measure)
    if isinstance(measure, List):
        return all_of(~measure.empty, inner == measure.rest)
    return all_of(inner >= 0, inner < measure)


def _has_a_value(whole: Term, within: Definition | None = None) -> Any:
    """On the branches taken: no division by 0, no field of the empty list, no endless recursion."""
    needs: dict[Term, Any] = {}
    for term in subterms([whole], set()):
        inner = [needs[arg] for arg in term.args]
        if term.op == "when" and not inner[1] is inner[2] is terms.TRUE:
            inner[1:] = [when(term.args[0], *inner[1:])]
        elif term.op == "/":
            inner.append(term.args[1] != 0)
        elif isinstance(term.op, terms.Field):
            inner.append(~term.args[0].empty)
        elif within is not None and term.op is within:
            inner.append(_falls(within, within.measure, term.args))
        needs[term] = all_of(*(need for need in inner if need is not terms.TRUE))
    return needs[whole]


def _equations(item: Lemma, opened: list[Term], parts: list[Term]) -> dict[Term, Term]:
    """Calls with their bodies: those that the proof unfolds, those in the claim that recurse along
    the induction, and those on a list whose front is known. Any choice of them would be sound."""
    equations: dict[Term, Term] = {}
    given, shows, induction = item.claim
    stated, asked, seen = set(subterms([*given, *shows], set())), set(opened), set[Term]()

    def by_cases(call: Term, args: list[Term], is_whole: bool) -> Any:
        for at, arg in enumerate(args):
            if isinstance(arg, List) and (arg in equations or arg.op == "when"):
                shapes = [equations[arg]] if arg in equations else arg.args[1:]
                cases = [by_cases(call, [*args[:at], s, *args[at + 1 :]], False) for s in shapes]
                return cases[0] if arg in equations else when(arg.args[0], *cases)
        if is_whole or any(arg.op in ("nil", "plus") for arg in args):
            return call.op.at(args, call.op.body)
        return call.op(*args)

    def visit(roots: list[Term]) -> None:
        for call in subterms(roots, seen):
            if isinstance(call.op, Definition):
                measure = call.op.at(call.args, call.op.measure)
                is_known = measure.op in ("nil", "plus", "when") or measure in equations
                follows = call in stated and induction in set(subterms([measure], set()))
                if call in asked or follows or (is_known and isinstance(measure, List)):
                    equations[call] = by_cases(call, list(call.args), True)
                    visit([equations[call]])

    visit(parts)
    return equations
