"""Each lemma, and each definition's equation, as a Coq lemma with its proof."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from proofs_tests.coq import declarations
from proofs_tests.coq.clauses import Clause, equal
from proofs_tests.coq.declarations import size, stand_in
from proofs_tests.coq.proofs import TRUE, Goal, Proof, Writer, bridge
from proofs_tests.coq.search import NoProof
from proofs_tests.coq.syntax import ARGUMENT, COMPARISONS, Printer, domain
from proofs_tests.harness.evidence.notation import connective
from proofs_tests.harness.evidence.variants import redirected
from proofs_tests.kernel import (
    ARITHMETIC,
    AXIOMS,
    Definition,
    Int,
    Lemma,
    NotProved,
    Rule,
    Step,
    Term,
    all_of,
    arithmetic,
    falls,
    implies,
    outline,
    variable,
)

Item = Definition | Lemma


def _cited(name: str, use: tuple[Item, Sequence[Term]], formula: Term) -> Clause:
    item, args = use
    return Clause([(formula, False)], citation=(name, args, list(map(type, item.parameters))))


# What Coq makes of each rule that a step can have. `replace` follows from its own clauses, and
# `value` is not needed, since Coq's functions are total.
USES: dict[Rule, Callable[[Any, Step], Clause | None]] = {
    "assume": lambda names, step: Goal([(step.formula, False)]),
    "show": lambda names, step: Goal([(step.formula, False)]),
    "cite": lambda names, step: _cited(names[step.source.lemma], step.source, step.formula),
    "induct": lambda names, step: _cited("IH'", step.source, step.formula),
    "unfold": lambda names, step: _cited(
        f"{names[step.source[0].op]}'unfold", (step.source[0].op, step.source[0].args), step.formula
    ),
    "replace": lambda names, step: None,
    "value": lambda names, step: None,
}


def lemma(writer: Writer, item: Lemma) -> str:
    names = writer.names
    name = names.declare(item, item.name)
    show = Printer(names, names.of_variables(item.parameters))
    binders, passed = show.binders(item.parameters), _passed(show, item)
    holds = f"yes' {show.line(item.fact, level=ARGUMENT)}"
    head = f"Lemma {name}{binders} : {holds}."
    if item in AXIOMS or item in ARITHMETIC:
        return f"{head}\nProof. prove'{item.name}{passed}. Qed."
    try:
        steps = outline(item)
    except (NotProved, TypeError):
        return f"{head}\n{_failure()}"
    if not any(step.rule == "induct" for step in steps):
        return f"{head}\n{_proof(writer, show, item.fact, steps)}"
    measure = item.claim.induction
    return f"""{_step(writer, item, measure, item.fact, item.fact, steps)}
{head}
Proof.
  enough (H' : forall n'{binders}, ({size(show, measure)} < n')%nat -> {holds})
    by exact (H' _{passed} (le_n _)).
  clear. induction n' as [|n' IH']; intros{passed} bound'; [lia|].
  refine ({name}'step{passed} _). {_descend(writer, item, measure, "IH'")}.
Qed."""


def unfolding(writer: Writer, item: Definition) -> str:
    """Returns Coq's lemma that a call equals the body, as the kernel has it."""
    names = writer.names
    name, show = names[item], Printer(names, names.of_variables(item.parameters))
    binders, passed = show.binders(item.parameters), _passed(show, item)
    equation = equal(item(*item.parameters), item.body)
    head = f"Lemma {name}'unfold{binders} : yes' {show.line(equation, level=ARGUMENT)}."
    if not declarations.needs_fuel(item):
        split = f"destruct {show.line(item.measure)}; " if declarations.cases_of(item) else ""
        by_equality = bridge(names, equation, "is").split()[0]
        return f"{head}\nProof. apply {by_equality}. {split}reflexivity. Qed."
    # The body gives the same result from any two functions that agree where the measure falls.
    helper, measure = names[item, "fuel"], item.measure
    f, g = (stand_in(names, item, text) for text in ("f'", "g'"))
    agree = equal(f(*item.parameters), g(*item.parameters))
    bodies = equal(*(redirected(item.body, {item: other}) for other in (f, g)))
    steps = []
    for call in declarations.recursive_calls(item, item.body):
        args = [redirected(arg, {item: f}) for arg in call.args]
        formula = implies(falls(item.at(args, measure), measure), item.at(args, agree))
        steps.append(Step("induct", formula, (item, args)))
    facts = arithmetic([bodies, *(step.formula for step in steps)])
    steps += [Step("cite", one.lemma.at(one.args, one.lemma.fact), one) for one in facts]
    kind = " -> ".join(names[sort] for sort in [*map(type, item.parameters), item.sort])
    step = _step(
        replace(writer, functions=f" (f' g' : {kind})"), item, measure, agree, bodies, steps
    )
    names.known |= {f: f"{helper} n'", g: f"{helper} m'"}
    below, by_induction = size(show, measure), _descend(writer, item, measure, "IH' m'")
    by_fuel = _descend(writer, item, measure, f"{name}'fuel _ _")
    return f"""{step}
Lemma {name}'fuel n' : forall m'{binders},
  ({below} < n')%nat -> ({below} < m')%nat -> yes' {show.line(agree, level=ARGUMENT)}.
Proof.
  induction n' as [|n' IH']; intros [|m']{passed} ? ?; try lia.
  refine ({name}'step ({helper} n') ({helper} m'){passed} _). {by_induction}.
Qed.
{head}
Proof.
  refine ({name}'step ({helper} ({below})) {name}{passed} _). {by_fuel}.
Qed."""


def descent(writer: Writer, sort: Any) -> str:
    """Returns Coq's lemma that what the kernel takes for falling lowers a natural number."""
    a, b = variable(sort, "a"), variable(sort, "b")
    show = Printer(writer.names, {a: "a'", b: "b'"})
    split = "integers'; lia" if sort is Int else "subst; destruct b'; cbn in *; try lia; congruence"
    return (
        f"Lemma {writer.names[sort]}'falls{show.binders([a, b])} :\n"
        f"  yes' ({show.line(falls(a, b))}) -> ({size(show, a)} < {size(show, b)})%nat.\n"
        f"Proof. decide'all; intro; try discriminate; {split}. Qed."
    )


def as_proposition(writer: Writer, name: str, item: Lemma) -> str:
    """Returns a proof of the lemma's claim in the form that Statement.v gives it."""
    names = writer.names
    show, given = Printer(names, names.of_variables(item.parameters)), list[str]()

    def parts(term: Term) -> Iterable[Term]:
        is_conjunction = term.op == "when" and connective(term)[0] == "all_of"
        return term.args[:2] if is_conjunction else ()

    def bridged(term: Term, way: str, proof: str) -> str:
        if term.op not in COMPARISONS:
            return proof
        return f"({bridge(names, term, way)}{show.arguments(term.args, domain(term))} {proof})"

    def joined(term: Term) -> str:
        if inner := parts(term):
            return f"(and'is _ _ {' '.join(map(joined, inner))})"
        given.append(f"h'{len(given)}")
        return bridged(term, "is", given[-1])

    def split(term: Term, proof: str) -> list[str]:
        if not (inner := parts(term)):
            return [bridged(term, "yes", proof)]
        sides = zip(inner, ("left", "right"), strict=True)
        return [one for part, side in sides for one in split(part, f"(and'{side} _ _ {proof})")]

    passed = _passed(show, item)
    fact = f"({names[item]}{passed})"
    if item.claim.given:
        fact = f"(apply' _ _ {fact} {joined(all_of(*item.claim.given))})"
    *others, whole = split(all_of(*item.claim.shows), fact)
    for one in reversed(others):
        whole = f"(conj {one} {whole})"
    bound = " ".join([passed.strip(), *given]).strip()
    return f"Lemma {name}.\nProof. exact ({f'fun {bound} => ' * bool(bound)}{whole}). Qed."


def _passed(show: Printer, item: Item) -> str:
    return show.arguments(item.parameters, map(type, item.parameters))


def _descend(writer: Writer, item: Item, measure: Term, hypothesis: str) -> str:
    others = "".join(f" v'{at}" for at in range(len(item.parameters)))
    smaller = f"intros{others}; apply assume'; intros less'%{writer.names[type(measure)]}'falls"
    return f"{smaller}; apply ({hypothesis}{others}); lia"


def _step(
    writer: Writer, item: Item, measure: Term, hypothesis: Term, claim: Term, steps: list[Step]
) -> str:
    """Returns the lemma that the claim holds, if the hypothesis does wherever the measure falls."""
    names = writer.names
    others = [variable(type(one), one.op.name) for one in item.parameters]
    local = names.of_variables(item.parameters)
    there = Printer(names, local | {new: f"v'{at}" for at, new in enumerate(others)})
    smaller = implies(falls(item.at(others, measure), measure), item.at(others, hypothesis))
    show = Printer(names, local)
    return f"""Lemma {names[item]}'step{writer.functions}{show.binders(item.parameters)}
  (IH' : forall{there.binders(others)}, yes' {there.line(smaller, level=ARGUMENT)}) :
  yes' {show.line(claim, level=ARGUMENT)}.
{_proof(writer, show, claim, steps)}"""


def _proof(writer: Writer, show: Printer, claim: Term, steps: list[Step]) -> str:
    uses = (USES[step.rule](writer.names, step) for step in steps if step.formula is not TRUE)
    facts = list(filter(None, uses))
    meanings = dict(step.source for step in steps if step.rule in ("unfold", "replace"))
    proof = Proof(writer, dict(show.local), claim)
    try:
        return f"Proof. exact (\n{proof.text(facts, [s.formula for s in steps], meanings)}). Qed."
    except NoProof:
        return _failure()


def _failure() -> str:
    return 'Proof. fail "its steps do not show it". Qed.'
