"""Whatever the kernel proves from random sorts, definitions and citations holds on Fractions."""

from random import Random

import pytest

from proofs_tests.harness.evidence.evaluation import Instantiation
from proofs_tests.kernel import Int, checking
from tests.random_lemmas import World


def counterexamples(seed):
    world, random = World(seed), Random(seed)
    assert world.lemmas
    for lemma in world.lemmas:
        for _ in range(20):
            case = Instantiation(
                lemma, [world.value(random, type(one)) for one in lemma.parameters]
            )
            if case.refutes():
                yield case


@pytest.mark.parametrize("seed", range(8))
def test_what_is_proved_is_true(seed):
    assert not list(counterexamples(seed))


@pytest.mark.parametrize("flaw", ["reals are integers", "anything falls"])
def test_a_flawed_kernel_would_be_found(flaw, monkeypatch):
    if flaw == "anything falls":
        monkeypatch.setattr(checking, "falls", lambda inner, outer: inner == inner)
    else:
        rules = checking.arithmetic

        def with_too_many_integers(formulas):
            yield from rules(formulas)
            for term in checking.subterms(formulas, set()):
                if term.op == "<":
                    yield checking.integers(
                        *(checking.terms.make(Int, "+", a, a - a) for a in term.args)
                    )

        monkeypatch.setattr(checking, "arithmetic", with_too_many_integers)

    def is_found(seed):
        try:
            return any(counterexamples(seed))
        except RecursionError:  # it accepted a definition that never ends
            return True

    assert any(map(is_found, range(8)))
