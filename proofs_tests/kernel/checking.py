"""The rules at work: what must be shown of a definition or a lemma, and what may be used for it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple

from proofs_tests.kernel import terms
from proofs_tests.kernel.declarations import (
    ARITHMETIC,
    AXIOMS,
    Citation,
    Definition,
    Lemma,
    Unfolding,
    floors,
    integers,
    quotients,
    signs,
)
from proofs_tests.kernel.solver import first_unproved
from proofs_tests.kernel.terms import Bool, Int, List, Term, all_of, cast, implies, subterms, when

Rule = Literal["assume", "cite", "induct", "unfold", "replace", "value", "show"]


class Step(NamedTuple):
    """A formula that a proof may use from here on. By `value` and `show`, it must first follow."""

    rule: Rule
    formula: Any
    source: Any = None  # the Citation; or the call, with what it equals


class NotProved(Exception):
    def __init__(self, culprit: Definition | Lemma, reason: str, goal: Term | None = None) -> None:
        super().__init__(f"{culprit.name}: {reason}")
        self.culprit, self.reason, self.goal = culprit, reason, goal


@cache
def prove(item: Definition | Lemma, seed: int) -> frozenset[Definition | Lemma]:
    """Check it, and all that it rests on, which is returned. Raises NotProved otherwise."""
    if type(item) not in (Definition, Lemma) or type(seed) is not int:
        raise TypeError("prove takes a definition or a lemma, and a whole number as the seed")
    if item in AXIOMS or item in ARITHMETIC:
        return frozenset([item] if item in AXIOMS else [])
    steps = outline(item)
    written = [item.body, item.measure] if isinstance(item, Definition) else []
    parts, own = list(subterms([*written, *(s.formula for s in steps)], set())), {*item.parameters}
    if any(part.is_variable and part not in own for part in parts):
        raise NotProved(item, "it uses a variable that is not one of its parameters")
    used = [part.op for part in parts if isinstance(part.op, Definition)]
    foundations = {item}
    for other in dict.fromkeys([*used, *(s.source.lemma for s in steps if s.rule == "cite")]):
        if other.order > item.order:
            raise NotProved(item, f"it uses {other.name}, which comes after it")
        if other is not item:
            foundations |= prove(other, seed)
    equations = dict(step.source for step in steps if step.rule in ("unfold", "replace"))
    goals = [(step.formula, step.rule in ("value", "show")) for step in steps]
    if stuck := first_unproved(goals, equations, seed):
        raise NotProved(item, *stuck)
    return frozenset(foundations)


def outline(item: Definition | Lemma) -> list[Step]:
    """All that the solver is told and asked about it, in order. A second checker reads this."""
    if isinstance(item, Definition):  # it is not yet accepted, so it is not unfolded
        steps = [Step("value", _has_a_value(item.body, item))]
    else:
        steps = list(_proof(item))
        steps[:0] = _equations(item, [step.formula for step in steps])
    return [*map(_cited, arithmetic([step.formula for step in steps])), *steps]


def arithmetic(formulas: list[Term]) -> Iterator[Citation]:
    """The rules of arithmetic, at each term of these formulas that they speak of."""
    for term in subterms(formulas, set()):
        op, args = term.op, term.args
        if op == "*" and not any(isinstance(arg.op, Fraction) for arg in args):
            yield signs(*args)
        elif op in ("=", "<", "<=") and all(type(arg) is Int for arg in args):
            yield integers(*args)
        elif op == "floor":
            yield floors(*args)
        elif op == "/":
            yield from (quotients(*args), signs(term, args[1]))


def falls(inner: Any, outer: Any) -> Any:
    """That one measure is smaller than another, in an order with no endless descent."""
    if isinstance(outer, List):
        return all_of(~outer.empty, inner == outer.rest)
    return all_of(inner >= 0, inner < outer)


def _proof(item: Lemma) -> Iterator[Step]:
    given, shows, measure = item.claim
    yield Step("value", _has_a_value(all_of(*given)))
    yield Step("assume", all_of(*given))
    for step in item.steps:
        if isinstance(step, Citation) and step.lemma is item:
            smaller = _falls_at(item, measure, step.args)
            yield Step("induct", implies(smaller, _cited(step).formula), step)
        elif isinstance(step, Citation):
            yield _cited(step)
        elif not isinstance(step, Unfolding):
            yield Step("show", cast(Bool, step))
    for conclusion in shows:
        yield from (Step("value", _has_a_value(conclusion)), Step("show", conclusion))


def _cited(citation: Citation) -> Step:
    if type(cited := citation.lemma) is not Lemma:
        raise TypeError("only a lemma can be cited")
    return Step("cite", cited.at(citation.args, cited.fact), citation)


def _falls_at(item: Definition | Lemma, measure: Any, args: tuple[Term, ...]) -> Any:
    if not isinstance(measure, List | Int) or any(p.op is item for p in subterms([measure], set())):
        raise NotProved(item, "it uses itself, so it needs a list or an integer that falls")
    return falls(item.at(args, measure), measure)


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
            inner.append(_falls_at(within, within.measure, term.args))
        needs[term] = all_of(*(need for need in inner if need is not terms.TRUE))
    return needs[whole]


def _equations(item: Lemma, formulas: list[Term]) -> list[Step]:
    """What calls equal: those that the proof unfolds, those in the claim that recurse along the
    induction, and those on a list whose front is known. Any choice of them would be sound."""
    steps: dict[Term, Step] = {}
    given, shows, induction = item.claim
    asked = [cast(Term, c) for step in item.steps if type(step) is Unfolding for c in step.calls]
    stated, wanted, seen = set(subterms([*given, *shows], set())), set(asked), set[Term]()

    def equate(rule: Rule, call: Term, other: Term, cases: list[Term]) -> None:
        steps[call] = Step(rule, terms.make(Bool, "=", call, other), (call, other))
        for case in cases:
            open_up(case, is_wanted=False)
        visit([other])

    def open_up(call: Term, is_wanted: bool) -> None:
        if call in steps:
            return
        for at, arg in enumerate(args := call.args):
            if isinstance(arg, List) and (arg in steps or arg.op == "when"):
                shapes = steps[arg].source[1:] if arg in steps else arg.args[1:]
                cases = [call.op(*args[:at], shape, *args[at + 1 :]) for shape in shapes]
                other = cases[0] if arg in steps else when(arg.args[0], *cases)
                return equate("replace", call, other, cases)
        if is_wanted or any(arg.op in ("nil", "plus") for arg in args):
            equate("unfold", call, call.op.at(args, call.op.body), [])

    def visit(roots: list[Term]) -> None:
        for call in subterms(roots, seen):
            if isinstance(call.op, Definition):
                measure = call.op.at(call.args, call.op.measure)
                is_known = measure.op in ("nil", "plus", "when") or measure in steps
                follows = call in stated and induction in set(subterms([measure], set()))
                if call in wanted or follows or (is_known and isinstance(measure, List)):
                    open_up(call, is_wanted=True)

    visit([*asked, *formulas])
    return list(steps.values())
