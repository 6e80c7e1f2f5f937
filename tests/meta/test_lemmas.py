"""What the harness makes of a lemma: cases, variants, and the words for a failure."""

from fractions import Fraction
from random import Random

import pytest

from proofs_tests.constructions.variables import Variables, demand
from proofs_tests.errors import Undecided
from proofs_tests.examples import lemma_cases
from proofs_tests.harness.evidence.lemmas import explained
from proofs_tests.harness.evidence.variants import variant
from proofs_tests.harness.numbers.exponentials import ExpSum
from proofs_tests.kernel import Claim, NotProved, Real, lemma, prove
from proofs_tests.part6_theorem.theorem_14 import design_earns_its_share_of_the_lp
from proofs_tests.statement import is_feasible


def complaint(item):
    with pytest.raises(NotProved) as failure:
        prove(item, 0)
    return explained(item, failure.value, lemma_cases.case_of)


def test_a_false_lemma_shows_its_name_its_goal_and_a_counterexample():
    @lemma
    def squares_grow(x: Real):
        yield Claim(given=[x > Fraction(2, 3)], shows=[x * x >= x])

    text = complaint(squares_grow)
    assert "squares_grow is not proved" in text
    assert "This conclusion is false: x * x >= x" in text
    assert "Counterexample: x=3/4" in text


def test_a_true_lemma_that_lacks_a_step_says_so():
    @lemma
    def squares_grow(x: Real):
        yield Claim(given=[x >= 1], shows=[x * x >= x])

    assert "may only lack a step" in complaint(squares_grow)


@pytest.mark.parametrize("hypothesis", [lambda s: s.empty, lambda s: demand(s) > demand(s)])
def test_hypotheses_must_be_met_by_more_than_the_empty_list(hypothesis, monkeypatch):
    @lemma
    def vacuous(s: Variables):
        yield Claim(given=[hypothesis(s)], shows=[demand(s) == 0])

    monkeypatch.setattr(lemma_cases, "ATTEMPTS", 100)
    with pytest.raises(Undecided, match="vacuous"):
        lemma_cases.case_of(vacuous, Random(0))


def test_a_variant_that_changes_nothing_is_proved():
    """So a near-miss fails to prove because of its change, and not because it is a copy."""
    copy = variant(design_earns_its_share_of_the_lp, is_feasible, is_feasible.function, 0)
    assert copy is not design_earns_its_share_of_the_lp
    assert is_feasible not in prove(copy, 0)


def test_sums_of_exponentials_are_exact():
    e, root = ExpSum([(1, 1)]), ExpSum([(Fraction(1, 2), 1)])
    assert root * root == e
    assert Fraction(2718281828, 10**9) < e < Fraction(2718281829, 10**9)
    assert 1 - e < 0 <= e - e
    assert ExpSum([(Fraction(1, 10**80), 1)]) > 1 + Fraction(1, 10**80)
