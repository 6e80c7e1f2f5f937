"""Gathers every definition and lemma, and writes the folder that Coq checks."""

import importlib
import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any

from proofs_tests import statement
from proofs_tests.constructions.rounding import design, steps_of_design
from proofs_tests.coq import declarations, lemmas
from proofs_tests.coq.layout import Group, Text, around, comment, laid_out
from proofs_tests.coq.proofs import Writer
from proofs_tests.coq.syntax import Names
from proofs_tests.harness.evidence.claims import claims, claims_stated_by
from proofs_tests.harness.evidence.lemmas import source_of
from proofs_tests.kernel import (
    ARITHMETIC,
    AXIOMS,
    Citation,
    Definition,
    Field,
    Int,
    Lemma,
    List,
    NotProved,
    Term,
    outline,
    subterms,
)
from proofs_tests.tracing import traced

HERE = Path(__file__).resolve().parent
SUITE = HERE.parent
BY_HAND = [
    "Base.v",
    "Wallis.v",
    "Constant.v",
    "Example.v",
    "Plain.v",
    "PlainExample.v",
    "Expectation.v",
    "Bridge.v",
    "Mechanisms.v",
    "Optimal.v",
    "Ironing.v",
    "Myerson.v",
    "Short.v",
    "Heights.v",
    "Growth.v",
    "Claim.v",
    "Check.v",
]
ONLY_IN_COQ = "Optimal.myerson", "Optimal.tightness", "Short.short_numbers"  # Theorem.v has them
LONGEST_FILE = 1_000_000  # characters; coqc's memory grows with a file
LIBRARY = "Kspm"
STALE = (
    "statement.py no longer says what the committed Statement.v does; if that is meant, run "
    "`python -m proofs_tests.coq DIR` and copy DIR/Statement.v to proofs_tests/coq/"
)

PREAMBLE = """\
(* The claims of Theorem 14 as the lemmas prove them. Plain.v has a shorter statement to read.
   This file is written from statement.py by `python -m proofs_tests.coq`, and proves nothing. *)

From Coq Require Import Reals Bool.
Open Scope R_scope.

(* Whole numbers count as reals, and comparisons of reals give booleans. *)
Coercion IZR : Z >-> R.
Definition Rleb (a b : R) : bool := if Rle_dec a b then true else false.
Definition Rltb (a b : R) : bool := if Rlt_dec a b then true else false.
Definition Reqb (a b : R) : bool := if Req_EM_T a b then true else false.
Infix "<=?" := Rleb (at level 70) : R_scope.
Infix "<?" := Rltb (at level 70) : R_scope.
Infix "=?" := Reqb (at level 70) : R_scope.

(* A function `f_within` recurses on a whole number. Its fuel only shows Coq that it ends, and `f`
   gives it enough. A field of an empty list has a default, which no definition depends on. *)"""
SAME = """\
(* Whether two lists are equal. *)
From Coq Require Rlogic.
Definition same (A : Type) (a b : A) : bool :=
  if Rlogic.sig_not_dec (a = b) then true else false."""
PROGRAM = """\
(* The algorithm; its steps, as timing.py derives them; and its numbers, as tracing.py does.
   All are written from the Python. *)

From Coq Require Import Reals Bool.
Require Import Statement.
Open Scope R_scope."""
THEOREM = """\
(* Theorem 14, in the library's own fact, exp, sqrt and PI. *)

From Coq Require Import Arith ZArith Reals Bool.
Require Import Statement.
Require Bridge Constant Example Lemmas Plain PlainExample Program.
Require Check Growth Myerson Optimal Short Tight.
Open Scope R_scope.

Theorem plain_theorem_14 : Plain.theorem_14.
Proof.
  exact (Bridge.plain_from_the_claims _
    Lemmas.one_offer_each'holds Lemmas.share_of_any_auction'holds Lemmas.stirlings_form'holds).
Qed.

(* With the LP too, in the words of Statement.v. *)
Theorem theorem_14 :
  let c (K : Z) := 1 - K ^ Z.to_nat K / (INR (fact (Z.to_nat K)) * exp K) in
  exists {design} : Market -> Z -> Offers,
{claims}
    (forall K : Z, 1 <= K -> 1 - 1 / sqrt (2 * PI * K) <= c K).
Proof.
  intro c. assert (closed : c = Statement.c) by exact Constant.closed_form.
  clearbody c. subst c. exists Program.{program}.
  exact ({proof}).
Qed.

(* One program has the share and the bound on its steps. *)
Theorem theorem_14_in_polynomial_time :
  {each_claim}.
Proof.
  exact ({each_proof}).
Qed.

(* Its numbers have polynomially many bits. *)
Theorem numbers_stay_short : Short.short_numbers.
Proof. exact Growth.short_numbers_holds. Qed.

(* What speaks of all mechanisms at once, which the kernel cannot. *)
Theorem of_all_mechanisms : Optimal.myerson /\\ Optimal.tightness.
Proof. exact (conj Myerson.myerson_holds Tight.tightness_holds). Qed.

Definition every_lemma :=
  let _ := Check.check_is_sound in
  let _ := Example.hypotheses_can_be_met in
  let _ := PlainExample.hypotheses_can_be_met in
  let _ := PlainExample.both_sides_earn_money in
  let _ := PlainExample.hypotheses_refuse_bad_mechanisms in
  Lemmas.all'lemmas.

Print Assumptions plain_theorem_14.
Print Assumptions theorem_14.
Print Assumptions theorem_14_in_polynomial_time.
Print Assumptions numbers_stay_short.
Print Assumptions of_all_mechanisms.
Print Assumptions every_lemma.
"""


class Unstated(Exception):
    """A claim of statement.py has no lemma."""


def every_lemma() -> list[Lemma]:
    """Returns the lemmas in the suite's files, found by reading them. None has to be registered."""
    paths = [*SUITE.glob("*.py"), *SUITE.glob("constructions/*.py"), *SUITE.glob("part*/**/*.py")]
    found: dict[Lemma, None] = {}
    for path in sorted(paths):
        if not path.name.startswith("test_") or "@lemma" in path.read_text(encoding="utf-8"):
            name = ".".join(path.relative_to(SUITE.parent).with_suffix("").parts)
            things = vars(importlib.import_module(name.removesuffix(".__init__"))).values()
            found |= {thing: None for thing in things if isinstance(thing, Lemma)}
    return [lemma for lemma in found if lemma not in AXIOMS]


def statement_file() -> str:
    return Export().statement


def is_committed(text: str) -> bool:
    page = HERE / "Statement.v"
    return page.is_file() and page.read_text(encoding="utf-8") == text


def export(
    folder: Path,
    only: Iterable[Lemma] | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> int:
    """Returns the number of lemmas. With `only`, the folder has those, and no theorem."""
    work = Export()
    program = {"Program.v": work.program_file()} if only is None else {}
    work.begin_proofs()
    wanted = every_lemma() if only is None else list(only)
    for done, lemma in enumerate(wanted):
        progress(f"exporting lemma {done + 1} of {len(wanted)}")
        work.add(lemma)
    by_hand = BY_HAND if only is None else BY_HAND[:1]
    texts = {"Statement.v": work.statement, **program}
    texts |= {name: (HERE / name).read_text(encoding="utf-8") for name in by_hand}
    texts |= work.lemma_files(with_claims=only is None)
    if only is None:
        texts["Tight.v"] = (HERE / "Tight.v").read_text(encoding="utf-8")  # it cites the lemmas
        texts["Theorem.v"] = work.theorem_file()
    texts["_CoqProject"] = "\n".join([f"-R . {LIBRARY}", *texts, ""])
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    return sum(isinstance(item, Lemma) for item in work.done - {*AXIOMS, *ARITHMETIC})


class Export:
    """Each thing is written once, after all that it uses."""

    def __init__(self) -> None:
        self.names, self.blocks = Names(), [PREAMBLE]
        self.writer = Writer(self.names, self._length)
        self.done: set[Any] = set()
        self.proved: list[str] = []
        self.lengths: dict[Any, Definition] = {}
        self.stating = _stating_lemmas()
        self.propositions: dict[str, Text] = {}
        for thing in vars(statement).values():
            if isinstance(thing, Definition):
                self._define(thing)
            elif isinstance(thing, type) and issubclass(thing, List) and thing is not List:
                self._declare(thing)
        self.design = self.names.unused("design")
        self.subjects: dict[str, Definition] = {}  # each claim is about `design`, or its steps
        for name, claim in claims().items():
            self._state(name, claim)
        self.statement = "\n\n".join(self.blocks) + "\n"
        self.blocks = []

    def program_file(self) -> str:
        """Returns `design`, its cost and its numbers.

        It must be asked for before any lemma is added.
        """
        self._define(design)
        self._define(steps_of_design)
        self._define(traced(design))
        text, self.blocks = "\n\n".join([PROGRAM, *self.blocks]) + "\n", []
        return text

    def begin_proofs(self) -> None:
        self.blocks.append(lemmas.descent(self.writer, Int))
        for rule in ARITHMETIC:
            self.add(rule)

    def add(self, item: Definition | Lemma) -> None:
        if item in self.done:
            return
        self.done.add(item)
        if isinstance(item, Definition):
            self._define(item)
        terms, cited = _ingredients(item)
        for part in subterms(terms, set()):
            self._prepare(type(part))
            if isinstance(part.op, Definition):
                self.add(part.op)
        for other in cited:
            self.add(other)
        if isinstance(item, Definition):
            text, name = lemmas.unfolding(self.writer, item), f"{self.names[item]}'unfold"
        else:
            text, name = lemmas.lemma(self.writer, item), self.names[item]
        self.blocks.append("\n".join([_source(item), *self.writer.unwritten, text]))
        self.writer.unwritten.clear()
        self.proved.append(name)

    def lemma_files(self, with_claims: bool) -> dict[str, str]:
        last = []
        for name, lemma in self.stating.items() if with_claims else ():
            stated = f"{name}'holds : {self._applied(name)}"
            last.append(f"{_source(lemma)}\n{lemmas.as_proposition(self.writer, stated, lemma)}")
        uses = "".join(f"  let _ := {name} in\n" for name in self.proved)
        files, earlier = {}, "Program Base" if with_claims else "Base"
        for number, blocks in enumerate(_in_portions(self.blocks), 1):
            files[f"Proofs{number}.v"] = [f"Require Export {earlier}.", *blocks]
            earlier = f"Proofs{number}"
        files["Lemmas.v"] = [
            f"Require Export {earlier}.",
            *last,
            f"Definition all'lemmas :=\n{uses}  tt.",
        ]
        return {name: "\n\n".join(blocks) + "\n" for name, blocks in files.items()}

    def theorem_file(self) -> str:
        def joined(*proofs: str) -> str:
            return reduce(lambda later, one: f"conj {one}\n    ({later})", reversed(proofs))

        holds = {name: f"Lemmas.{name}'holds" for name in self.stating}
        untimed = [name for name in self.stating if self.subjects[name] is design]
        parts = (laid_out(around("(", self.propositions[name], ") /\\"), 4) for name in untimed)
        stirling = "Constant.stirling Lemmas.stirlings_form'holds"
        return THEOREM.format(
            design=self.design,
            program=self.names[design],
            claims="\n".join(f"    {part}" for part in parts),
            proof=joined(*(holds[name] for name in untimed), stirling),
            each_claim=" /\\\n  ".join(self._applied(name, "Program.") for name in self.stating),
            each_proof=joined(*holds.values()),
        )

    def _applied(self, name: str, module: str = "") -> str:
        return f"{self.names['claim', name]} {module}{self.names[self.subjects[name]]}"

    def _state(self, name: str, claim: Any) -> None:
        """Adds the claim to the statement, as a property of any algorithm or any count of steps, so
        that neither is shown."""
        lemma = self.stating[name]
        is_timed = any(part.op is steps_of_design for part in subterms([lemma.fact], set()))
        subject = self.subjects[name] = steps_of_design if is_timed else design
        stand_in = self.names.unused("steps") if is_timed else self.design
        self.names.known[subject] = stand_in
        self.names.taken.add(stand_in)
        self._provide([*lemma.parameters, lemma.fact])
        self.propositions[name] = declarations.proposition(
            self.names, lemma.parameters, lemma.claim
        )
        head = f"Definition {self.names.declare(('claim', name), name)}"
        self.blocks.append(
            f"{comment(inspect.getdoc(claim) if inspect.isfunction(claim) else '')}"
            f"{head} ({stand_in} : Market -> Z -> {self.names[subject.sort]}) : Prop :=\n"
            f"  {laid_out(Group([self.propositions[name]]), 2)}."
        )
        del self.names.known[subject]
        self.names.taken.remove(stand_in)

    def _define(self, item: Definition) -> None:
        if item in self.names.known:
            return
        self.names.known[item] = item.name  # so that its own calls end the search
        self._declare(item.sort)
        bodies = [body for _, body in declarations.cases_of(item)] or [item.body]
        self._provide([*item.parameters, *bodies])
        if declarations.needs_fuel(item):
            self._provide([item.measure])
            self._member(type(item.measure), "'size")
        self.blocks.append(
            f"{_source(item)}\n" * bool(self.done) + declarations.function(self.names, item)
        )

    def _provide(self, terms: list[Term]) -> None:
        """Declares no more than these terms need, which keeps Statement.v short."""
        for part in subterms(terms, set()):
            self._declare(type(part))
            if isinstance(part.op, Definition):
                self._define(part.op)
            elif part.op == "empty" or isinstance(part.op, Field):
                self._member(type(part.args[0]), getattr(part.op, "name", part.op))
            elif part.op == "=" and isinstance(part.args[0], List) and not self.done:
                self.blocks += [SAME] * (SAME not in self.blocks)

    def _declare(self, sort: Any) -> None:
        if sort not in self.names.known:
            for inner in list(sort.FIELDS.values())[:-1]:
                self._declare(inner)
            self.blocks.append(declarations.inductive(self.names, sort))

    def _member(self, sort: Any, name: str) -> None:
        if issubclass(sort, List) and (sort, name) not in self.names.known:
            if name == "'size":
                self.blocks.append(declarations.size_function(self.names, sort))
            else:
                self.blocks.append(declarations.selector(self.names, sort, name))

    def _prepare(self, sort: Any) -> None:
        """Declares a sort of list, with all that a proof may need of it."""
        if issubclass(sort, List) and sort not in self.done:
            self.done.add(sort)
            self._declare(sort)
            for name in "empty", *sort.FIELDS, "'size":
                self._member(sort, name)
                self._prepare(sort.FIELDS.get(name, sort))
            self.blocks.append(lemmas.descent(self.writer, sort))

    def _length(self, sort: Any) -> Definition:
        def length(s: sort) -> Int:
            raise NotImplementedError  # only Coq's own size function gives it a meaning

        if sort not in self.lengths:
            self.lengths[sort] = Definition(length)
            self.names.known[self.lengths[sort]] = "length' " + self.names[sort, "'size"]
        return self.lengths[sort]


def _in_portions(blocks: list[str]) -> Iterator[list[str]]:
    ends = accumulate(map(len, blocks))
    for _, portion in groupby(zip(blocks, ends, strict=True), lambda one: one[1] // LONGEST_FILE):
        yield [block for block, _ in portion]


def _stating_lemmas() -> dict[str, Lemma]:
    found = {name: lemma for lemma in every_lemma() for name in claims_stated_by(lemma)}
    if missing := [name for name in claims() if name not in found]:
        raise Unstated(f"no lemma shows {', '.join(missing)} as statement.py has it")
    return {name: found[name] for name in claims()}


def _source(item: Definition | Lemma) -> str:
    """Returns a comment that names the item and its file. A rejection is traced back to the last
    such line before it."""
    return f"(** {item.name}, from {source_of(item)} *)"


def _ingredients(item: Definition | Lemma) -> tuple[list[Term], Iterator[Lemma]]:
    terms = [
        *item.parameters,
        *([item.fact] if isinstance(item, Lemma) else [item.body, item.measure]),
    ]
    steps = []
    if isinstance(item, Lemma) and item not in ARITHMETIC:
        with suppress(NotProved, TypeError):  # Coq will refuse it
            steps = outline(item)
    cited = (step.source.lemma for step in steps if isinstance(step.source, Citation))
    args = [arg for step in steps if isinstance(step.source, Citation) for arg in step.source.args]
    return [*terms, *args, *(step.formula for step in steps)], cited
