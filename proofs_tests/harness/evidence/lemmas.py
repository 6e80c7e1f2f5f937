"""The tests that a step's lemmas stand for: each is proved, and run on instances."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from types import ModuleType
from typing import Any, NamedTuple

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from proofs_tests.examples.lemma_cases import case_of
from proofs_tests.harness.evidence.evaluation import Case
from proofs_tests.harness.evidence.notation import shown
from proofs_tests.harness.evidence.variants import variant
from proofs_tests.harness.numbers.errors import Undecided
from proofs_tests.kernel import AXIOMS, Claim, Definition, Lemma, NotProved, prove

Test = Callable[..., None]

SHARE_OF_EXAMPLES = 20  # a proved lemma needs only a twentieth of the usual examples
CASES_AFTER_A_FAILURE = 200


class Change(NamedTuple):
    """A near-miss: with this body for one definition, the lemma is false at these arguments."""

    claim: str
    definition: Definition
    body: Callable[..., Any]
    witness: list[Any]


@dataclass(frozen=True)
class Lemmas:
    """All the lemmas of some modules. Those in `whole` together state the whole of the step."""

    modules: Sequence[ModuleType]
    whole: Sequence[Lemma] = ()
    stated: Mapping[Lemma, Claim] = field(default_factory=dict)  # what these must claim, exactly
    near_misses: Mapping[Lemma, Sequence[Change]] = field(default_factory=dict)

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
            role = pytest.mark.lemma(lemma.name, whole=lemma in self.whole)
            yield name, "proved", _proving(lemma, self.stated.get(lemma)), [proved, role]
            yield name, "sampled", _sampling(lemma), [pytest.mark.sampled("")]
            for number, change in enumerate(self.near_misses.get(lemma, ()), 1):
                marks = [proved, pytest.mark.near_miss(change.claim)]
                yield name, f"proved-near-miss-{number}", _refuting(lemma, change), marks


def _proving(lemma: Lemma, stated: Claim | None) -> Test:
    def test(request: pytest.FixtureRequest) -> None:
        if stated and _identities(stated) != _identities(lemma.claim):
            pytest.fail(f"{lemma.name} does not claim what statement.py states.", pytrace=False)
        try:
            foundations = prove(lemma, request.config.getoption("solver_seed"))
        except NotProved as failure:
            complaint = explained(lemma, failure)
        else:
            used = {
                "lemmas": sorted(item.name for item in foundations if isinstance(item, Lemma)),
                "axioms": [axiom.function.__doc__ for axiom in AXIOMS if axiom in foundations],
            }
            request.node.user_properties.append(("rests_on", used))
            return
        pytest.fail(complaint, pytrace=False)

    test.__doc__ = lemma.function.__doc__
    return test


def _identities(claim: Claim) -> list[list[int]]:
    return [list(map(id, claim.given)), list(map(id, claim.shows))]


def _sampling(lemma: Lemma) -> Test:
    def test() -> None:
        # A case is built to fit the hypotheses, from more random choices than Hypothesis can hold.
        @settings(
            max_examples=max(2, settings().max_examples // SHARE_OF_EXAMPLES),
            phases=[Phase.generate],
        )
        @given(st.randoms(use_true_random=True))
        def holds(random: Random) -> None:
            case = case_of(lemma, random)
            if (conclusion := case.false_conclusion()) is not None:
                raise AssertionError(f"{lemma.name}: {shown(conclusion)} is false at {case}")

        holds()

    test.__doc__ = lemma.function.__doc__
    return test


def _refuting(lemma: Lemma, change: Change) -> Test:
    def test(request: pytest.FixtureRequest) -> None:
        seed = request.config.getoption("solver_seed")
        false_lemma = variant(lemma, change.definition, change.body, seed)
        case = Case(false_lemma, change.witness)
        assert case.unmet_hypothesis() is None
        assert case.false_conclusion() is not None, f"The instance does not refute: {change.claim}"
        with pytest.raises(NotProved, match="a goal does not follow"):
            prove(false_lemma, seed)

    return test


def explained(lemma: Lemma, failure: NotProved) -> str:
    culprit = failure.culprit
    if culprit is not lemma:
        lines = [f"{lemma.name} is not proved, since it rests on {failure}."]
    else:
        lines = [f"{lemma.name} is not proved: {failure.reason}."]
    code = culprit.function.__code__
    lines.append(f"See {code.co_filename}:{code.co_firstlineno}")
    if failure.goal is not None:
        lines.append(f"Stuck at: {shown(failure.goal)}")
    if culprit is lemma:
        lines.append(_counterexample(lemma))
    return "\n".join(lines)


def _counterexample(lemma: Lemma) -> str:
    cases = []
    try:
        for seed in range(CASES_AFTER_A_FAILURE):
            case = case_of(lemma, Random(seed))
            cases += [case] * (case.false_conclusion() is not None)
    except (Undecided, ZeroDivisionError, IndexError) as trouble:
        if not cases:
            return f"Its claim could not be sampled: {trouble}"
    if not cases:
        return "Sampling found no counterexample, so the proof may only lack a step."
    smallest = min(cases, key=lambda case: len(repr(case)))
    return f"Counterexample: {smallest}"
