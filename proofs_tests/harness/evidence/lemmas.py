"""The tests that a step's lemmas stand for: each is proved, and run on instances."""

import inspect
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from types import ModuleType

import pytest
from hypothesis import settings

from proofs_tests.errors import Undecided
from proofs_tests.harness.evidence.claims import claims_stated_by, is_same_claim
from proofs_tests.harness.evidence.evaluation import Instantiation
from proofs_tests.harness.evidence.notation import as_sentence, as_written, shown
from proofs_tests.harness.evidence.variants import Change, Sharper, restated, variant
from proofs_tests.kernel import AXIOMS, Claim, Definition, Lemma, NotProved, prove, subterms
from proofs_tests.timing import program_of

Test = Callable[..., None]
DrawCase = Callable[[Lemma, Random], Instantiation]  # the fixture `draw_case`

ROOT = Path(__file__).resolve().parents[3]
SHARE_OF_EXAMPLES = 20  # a proved lemma needs only a twentieth of the usual examples
CASES_FOR_A_COUNTEREXAMPLE = 200
LONGEST_TERM = 200  # characters; written out in full, a term can fill a screen


@dataclass(frozen=True)
class Lemmas:
    """All the lemmas of some modules. Those in `whole` together state the whole of the step."""

    modules: Sequence[ModuleType]
    whole: Sequence[Lemma] = ()
    stated: Mapping[Lemma, Claim] = field(default_factory=dict)  # what these must claim, exactly
    near_misses: Mapping[Lemma, Sequence[Change | Sharper]] = field(default_factory=dict)

    def members(self) -> list[Lemma]:
        found = [
            thing
            for module in self.modules
            for thing in vars(module).values()
            if isinstance(thing, Lemma) and thing.function.__module__ == module.__name__
        ]
        return list(dict.fromkeys([*found, *self.whole, *self.near_misses]))

    def tests(self) -> Iterator[tuple[str, str, Test, list[pytest.MarkDecorator]]]:
        for lemma in self.members():
            name, proved = lemma.name, pytest.mark.proved("all values")
            role = pytest.mark.lemma(name, whole=lemma in self.whole, item=lemma)
            yield name, "proved", _proving(lemma, self.stated.get(lemma)), [proved, role]
            yield name, "sampled", _sampling(lemma), [pytest.mark.sampled("")]
            for number, change in enumerate(self.near_misses.get(lemma, ()), 1):
                marks = [proved, pytest.mark.near_miss(change.claim)]
                yield name, f"proved-near-miss-{number}", _refuting(lemma, change), marks


def _proving(lemma: Lemma, stated: Claim | None) -> Test:
    def test(request: pytest.FixtureRequest) -> None:
        if stated and not is_same_claim(stated, lemma.claim):
            pytest.fail(f"{lemma.name} does not claim what statement.py states.", pytrace=False)
        try:
            foundations = prove(lemma, request.config.getoption("solver_seed"))
        except NotProved as failure:
            complaint = explained(lemma, failure, request.getfixturevalue("draw_case"))
        else:
            used = {
                "lemmas": sorted(item.name for item in foundations if isinstance(item, Lemma)),
                "axioms": [as_sentence(axiom) for axiom in AXIOMS if axiom in foundations],
                "claims": claims_stated_by(lemma),
            }
            request.node.user_properties.append(("rests_on", used))
            return
        pytest.fail(complaint, pytrace=False)

    test.__doc__ = lemma.function.__doc__
    return test


def _sampling(lemma: Lemma) -> Test:
    def test(draw_case: DrawCase, seed: str) -> None:
        # A case is built to fit the hypotheses, from more random choices than Hypothesis can hold.
        random = Random(seed)
        for _ in range(max(2, settings().max_examples // SHARE_OF_EXAMPLES)):
            case = draw_case(lemma, random)
            if case.false_conclusion() is not None:
                raise AssertionError(f"{lemma.name} does not hold. {_why_it_is_false(case)}")

    test.__doc__ = lemma.function.__doc__
    return test


def _refuting(lemma: Lemma, change: Change | Sharper) -> Test:
    def test(request: pytest.FixtureRequest, draw_case: DrawCase) -> None:
        seed = request.config.getoption("solver_seed")
        if isinstance(change, Sharper):
            false_lemma = restated(lemma, change)
        else:
            false_lemma = variant(lemma, change.definition, change.body, seed)
        cases = _cases(false_lemma, draw_case)
        if change.witness is not None:
            cases = iter([Instantiation(false_lemma, change.witness)])
        if not any(case.refutes() for case in cases):
            pytest.fail(f"No instance refutes: {change.claim}", pytrace=False)
        with pytest.raises(NotProved, match="a goal does not follow"):
            prove(false_lemma, seed)

    return test


def source_of(lemma: Lemma | Definition) -> str:
    """Returns its file, from the root of the project if it is in there."""
    path = Path(inspect.unwrap(lemma.function).__code__.co_filename).resolve()
    return (path.relative_to(ROOT) if path.is_relative_to(ROOT) else path).as_posix()


def definitions_in(lemma: Lemma) -> dict[str, tuple[str, int, str]]:
    """Returns each name that its claim uses, with the file, line and first sentence that define
    it."""
    found = {}
    for term in subterms([*lemma.claim.given, *lemma.claim.shows], set()):
        if isinstance(term.op, Definition):
            written = program_of(term.op) or term.op  # a count of steps is derived from it
            line = inspect.unwrap(written.function).__code__.co_firstlineno
            words = " ".join((term.op.function.__doc__ or "").partition("\n\n")[0].split())
            found[term.op.name] = source_of(written), line, words
    return dict(sorted(found.items()))


def explained(lemma: Lemma, failure: NotProved, draw_case: DrawCase) -> str:
    """Returns why a lemma is not proved, with a counterexample if sampling finds one."""
    culprit, goal = failure.culprit, failure.goal
    reason = f": {failure.reason}" if culprit is lemma else f", since it rests on {failure}"
    code = culprit.function.__code__
    lines = [
        f"{lemma.name} is not proved{reason}.",
        f"See {code.co_filename}:{code.co_firstlineno}",
    ]
    found = _counterexample(lemma, draw_case) if culprit is lemma else ""
    if isinstance(found, Instantiation):
        return "\n".join([*lines, _why_it_is_false(found)])
    if goal is not None:
        written = isinstance(culprit, Lemma) and as_written(culprit, lambda term: term is goal)
        lines.append(f"Stuck at: {written or textwrap.shorten(shown(goal), LONGEST_TERM)}")
    return "\n".join(filter(None, [*lines, found]))


def _why_it_is_false(case: Instantiation) -> str:
    """Returns the conclusion that fails, as its source has it, and the arguments."""
    written = as_written(case.lemma, lambda term: not case.value(term, case.values))
    term = case.false_conclusion()
    assert term is not None
    conclusion = written or textwrap.shorten(shown(term), LONGEST_TERM)
    return f"This conclusion is false: {conclusion}\nCounterexample: {case}"


def _cases(lemma: Lemma, draw_case: DrawCase) -> Iterator[Instantiation]:
    return (draw_case(lemma, Random(seed)) for seed in range(CASES_FOR_A_COUNTEREXAMPLE))


def _counterexample(lemma: Lemma, draw_case: DrawCase) -> Instantiation | str:
    """Returns the shortest counterexample that is drawn, or else why there is none."""
    cases = []
    try:
        for case in _cases(lemma, draw_case):
            cases += [case] * case.refutes()
    except (Undecided, ZeroDivisionError, IndexError) as trouble:
        if not cases:
            return f"Its claim could not be sampled: {trouble}"
    if not cases:
        return "Sampling found no counterexample, so the proof may only lack a step."
    return min(cases, key=lambda case: len(repr(case)))
