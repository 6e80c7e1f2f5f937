"""The axioms and the algebra that all steps share. They belong to none of them."""

from fractions import Fraction

import pytest

from proofs_tests import algebra
from proofs_tests.harness import Lemmas, Sharper
from proofs_tests.harness.evidence.axioms import false_points
from proofs_tests.harness.evidence.notation import as_sentence
from proofs_tests.harness.evidence.variants import restated
from proofs_tests.kernel import AXIOMS

test_lemmas = Lemmas([algebra])

each_axiom = pytest.mark.parametrize("axiom", AXIOMS, ids=lambda axiom: axiom.name)


@pytest.mark.axiom
@pytest.mark.interval("0, and ±1e-9 to ±10")
@each_axiom
def test_the_axiom_holds_of_the_real_exponential(axiom):
    assert not list(false_points(axiom)), f"{as_sentence(axiom)} is false"


@pytest.mark.interval("0, and ±1e-9 to ±10")
@each_axiom
def test_a_slightly_false_axiom_is_refuted(axiom):
    def shifted(*args):
        low, high = axiom.at(args, axiom.claim.shows[0]).args
        return low + Fraction(1, 10**30) <= high

    assert list(false_points(restated(axiom, Sharper("it holds with room to spare", shifted))))
