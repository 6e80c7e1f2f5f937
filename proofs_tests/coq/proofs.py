"""A proof term for each lemma, in which Coq has nothing to search for."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from proofs_tests.coq.clauses import Clause, Literal, Problem
from proofs_tests.coq.layout import flat
from proofs_tests.coq.search import NoProof, ProofSearch, Solver
from proofs_tests.coq.syntax import ARGUMENT, COMPARISONS, Names, Printer, domain
from proofs_tests.kernel import Bool, Definition, Real, Term, all_of, any_of, subterms

TRUE, FALSE = all_of(), any_of()
Trail = dict[Term, tuple[bool, Clause | None]]  # each value, and the clause that forces it


@dataclass(eq=False)
class Goal(Clause):
    """A formula that must be shown from the facts before it, if a later proof uses it."""


@dataclass(eq=False)
class Learnt(Clause):
    trail: Trail = field(default_factory=dict)
    conflict: Clause | None = None


@dataclass
class Writer:
    """What the proofs of one export share."""

    names: Names
    lengths: Callable[[Any], Definition]
    search: ProofSearch = field(default_factory=ProofSearch)
    small_lemmas: dict[str, str] = field(default_factory=dict)  # the name for each text
    unwritten: list[str] = field(default_factory=list)
    functions: str = ""  # the binders of f' and g', in a proof that has them

    def small_lemma(self, clause: Clause) -> str:
        show = Printer(self.names, {one: f"x'{at}" for at, one in enumerate(clause.values)})
        premises = "".join(f"{flat(show.proposition(*one))} -> " for one in clause.general)
        text = f"{show.binders(clause.values)} : {premises}False. Proof. {clause.tactic}. Qed."
        has_functions = bool(self.functions and re.search(r"\b[fg]'(?!\w)", premises))
        text = self.functions * has_functions + text
        if text not in self.small_lemmas:
            self.small_lemmas[text] = f"s'{len(self.small_lemmas)}"
            self.unwritten.append(f"Lemma {self.small_lemmas[text]}{text}")
        return self.small_lemmas[text] + " f' g'" * has_functions


class Proof:
    """That `claim` is true: suppose not, and show the goals that the contradiction needs."""

    def __init__(self, writer: Writer, variables: dict[Term, str], claim: Term) -> None:
        self.writer, self.claim = writer, claim
        self.local, self.lets = dict(variables), list[str]()
        self.show = Printer(writer.names, self.local)
        self.numbers: dict[Term, int] = {}
        self.goals: dict[Clause, str] = {}

    def text(self, facts: list[Clause], terms: Iterable[Term], meanings: dict[Term, Term]) -> str:
        if self.claim is TRUE:
            return "is'true"
        facts = [*facts, Goal([(FALSE, False)])]
        problem = Problem([self.claim, *terms, *(fact.literals[0][0] for fact in facts)], meanings)
        solver = Solver(problem, self.writer.search.wide)
        last, blocks = self.applied(facts[-1]), list[str]()
        for place, goal in reversed(list(enumerate(facts))):
            if goal in self.goals:
                assumed = [(self.claim, False), *goal.literals]
                try:
                    found = self.writer.search.refutation(solver, facts[:place], assumed)
                except NoProof:
                    problem.add_lengths(self.writer.lengths)
                    found = self.writer.search.refutation(solver, facts[:place], assumed)
                body = Replay(self, found[0], assumed).text(found[1])
                blocks.insert(
                    0, f"let {self.goals[goal]} := fun{self.binders(goal.literals)} =>\n{body} in"
                )
        constants = [
            f"let {self.hypothesis(one)} := is'{str(one.op).lower()} in" for one in (TRUE, FALSE)
        ]
        start = self.forced((self.claim, True), "\n".join(["", *blocks, last]))
        return "\n".join([*self.lets, *constants, start])

    def term(self, term: Term, sort: Any = None) -> str:
        if term.args and term not in self.local:
            for part in subterms([term], set()):
                if part.args and part not in self.local:
                    meaning = flat(self.show.opened(part))
                    self.local[part] = f"t'{len(self.lets)}"
                    self.lets.append(f"let {self.local[part]} := {meaning} in")
        return self.show.line(term, sort, ARGUMENT)

    def hypothesis(self, term: Term) -> str:
        return f"h'{self.numbers.setdefault(term, len(self.numbers))}"

    def binders(self, literals: Iterable[Literal]) -> str:
        return "".join(
            f" ({self.hypothesis(term)} : {'yes' if own else 'no'}' {self.term(term)})"
            for term, own in literals
        )

    def forced(self, literal: Literal, contradiction: str) -> str:
        """Returns a proof of the literal, from a contradiction of its opposite."""
        term, own = literal
        opposite = self.binders([(term, not own)])
        return f"so'{'yes' if own else 'no'} {self.term(term)} (fun{opposite} => {contradiction})"

    def applied(self, clause: Clause) -> str:
        """Returns the contradiction, where each of its literals is a hypothesis."""
        first = clause.literals[0][0]
        if isinstance(clause, Goal):
            name = self.goals.setdefault(clause, f"g'{len(self.goals)}")
            return f"{name} {self.hypothesis(first)}"
        if clause.citation:
            name, args, sorts = clause.citation
            cited = " ".join([name, *map(self.term, args, sorts)])
            return f"clash' {self.term(first)} ({cited}) {self.hypothesis(first)}"
        values = [self.term(value, type(one)) for one, value in clause.values.items()]
        premises = (
            self._bridged(*literal)
            if general.op in COMPARISONS and general not in clause.values
            else self.hypothesis(literal[0])
            for (general, _), literal in zip(clause.general, clause.literals, strict=True)
        )
        return " ".join([self.writer.small_lemma(clause), *values, *premises])

    def _bridged(self, term: Term, own: bool) -> str:
        sides = " ".join(map(self.term, term.args, domain(term)))
        lemma = bridge(self.writer.names, term, "yes" if own else "no")
        return f"({lemma} {sides} {self.hypothesis(term)})"


def bridge(names: Names, comparison: Term, way: str) -> str:
    """Returns the lemma of Base.v between a comparison's value and the proposition that it
    decides."""
    sort = domain(comparison)[0]
    if sort not in (Real, Bool):
        return f"same'{way} {names[sort]}"
    return f"{'iff' if sort is Bool else {'<': 'lt', '<=': 'le', '=': 'eq'}[comparison.op]}'{way}"


class Replay:
    """Follows z3's learnt clauses by unit propagation, and writes out only what was used."""

    def __init__(self, proof: Proof, clauses: list[Clause], assumed: list[Literal]) -> None:
        self.proof, self.clauses = proof, clauses
        self.known: Trail = {
            term: (own, None) for term, own in [*assumed, (TRUE, True), (FALSE, False)]
        }
        self.watching: dict[Term, list[Clause]] = defaultdict(list)
        self.lines: list[str] = []
        self.written: dict[Any, str] = {}

    def text(self, learnt: Iterator[list[Literal]]) -> str:
        conflict = self._add(self.clauses)
        while not conflict and (literals := next(learnt, None)) is not None:
            if any(self.known.get(term, (own,))[0] != own for term, own in literals):
                continue
            free = {term: own for term, own in literals if term not in self.known}
            trail: Trail = {term: (own, None) for term, own in free.items()}
            watching = [clause for term in free for clause in self.watching[term]]
            if found := self._propagate(trail, watching):
                conflict = self._add([Learnt(list(free.items()), trail=trail, conflict=found)])
        if conflict is None:
            raise NoProof
        last = self._use(conflict, {})
        return "\n".join(f"  {line}" for line in [*self.lines, last])

    def _add(self, clauses: list[Clause]) -> Clause | None:
        for clause in clauses:
            for term, _ in clause.literals:
                self.watching[term].append(clause)
        return self._propagate(self.known, list(clauses))

    def _propagate(self, trail: Trail, waiting: list[Clause]) -> Clause | None:
        for clause in waiting:  # it grows
            free: dict[Term, bool] = {}
            for term, own in clause.literals:
                value = trail.get(term) or self.known.get(term)
                if (free.setdefault(term, own) if value is None else value[0]) != own:
                    break
            else:
                if not free:
                    return clause
                if len(free) == 1:
                    term, own = free.popitem()
                    trail[term] = not own, clause
                    waiting += self.watching[term]
        return None

    def _use(self, clause: Clause, local: Trail, but: Term | None = None) -> str:
        """Returns its contradiction, after writing all that this needs from the top level."""
        for term, _ in clause.literals:
            if term is not but and term not in local and term not in self.written:
                own, reason = self.known[term]
                self.written[term] = self.proof.hypothesis(term)
                if reason:
                    self.lines.append(self._let(term, own, self._use(reason, {}, term)))
        if not isinstance(clause, Learnt):
            return self.proof.applied(clause)
        if clause not in self.written:
            body = " ".join(self._chain(clause))
            name = self.written[clause] = f"k'{len(self.lines)}"
            self.lines.append(
                f"let {name} := fun{self.proof.binders(clause.literals)} => {body} in"
            )
        return " ".join(
            [self.written[clause], *(self.proof.hypothesis(t) for t, _ in clause.literals)]
        )

    def _chain(self, clause: Learnt) -> Sequence[str]:
        assert clause.conflict
        wanted, steps = {term for term, _ in clause.conflict.literals}, []
        for term, (own, reason) in reversed(clause.trail.items()):
            if reason and term in wanted:
                wanted |= {other for other, _ in reason.literals}
                steps.append(self._let(term, own, self._use(reason, clause.trail)))
        return [*reversed(steps), self._use(clause.conflict, clause.trail)]

    def _let(self, term: Term, own: bool, contradiction: str) -> str:
        proof = self.proof.forced((term, own), contradiction)
        return f"let {self.proof.hypothesis(term)} := {proof} in"
