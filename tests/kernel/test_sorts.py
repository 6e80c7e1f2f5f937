"""What is no sort is refused where it is declared, with the kernel's own error."""

import sys
import types
from fractions import Fraction

import pytest

from proofs_tests.kernel import (
    Bool,
    Citation,
    Claim,
    Int,
    Lemma,
    List,
    NotProved,
    Real,
    Term,
    definition,
    lemma,
    prove,
    substitute,
    variable,
    when,
)


class Counts(List):
    n: Int


class Weights(List):
    n: Real


class Quiet:
    def __init_subclass__(cls):
        pass


@pytest.mark.parametrize(
    "bases",
    [(Counts,), (Real,), (Int,), (Bool,), (Term,), (List, Real), (Quiet, Counts), (Quiet, List)],
)
def test_only_list_itself_has_subclasses(bases):
    with pytest.raises(TypeError, match="direct subclass of List"):
        types.new_class("Weighted", bases)


@pytest.mark.parametrize(
    "body",
    [
        *({"__annotations__": {"x": sort}} for sort in (int, float, List, Term, None, "Nowhere")),
        *({"__annotations__": {name: Real}} for name in ("empty", "rest", "plus", "op", "args")),
        *({"__annotations__": {name: Real}} for name in ("EMPTY", "FIELDS", "__class__", "_x")),
        {"__annotations__": {"x": Real}, "x": 1},
        {"empty": property(lambda self: self == self)},
        {"__eq__": lambda self, other: Counts.EMPTY.empty},
    ],
)
def test_a_list_sort_only_names_fields_of_known_sorts(body):
    with pytest.raises(TypeError, match="Odd"):
        type("Odd", (List,), body)


def test_a_sort_cannot_be_changed():
    with pytest.raises(TypeError):
        Counts.FIELDS = Weights.FIELDS
    with pytest.raises(TypeError):
        Counts.FIELDS["n"] = Real


@pytest.mark.parametrize("sort", [int, List, Term, object, "Nowhere"])
def test_parameters_and_results_need_sorts(sort):
    def takes(x: sort) -> Real: ...
    def gives(x: Real) -> sort: ...

    for declare, function in (definition, takes), (lemma, takes), (definition, gives):
        with pytest.raises(TypeError, match="must be Bool, Int, Real or a list sort"):
            declare(function)


@lemma
def positive_counts(s: Counts):
    yield Claim(given=[~s.empty, s.n > 0], shows=[s.n >= 1])


@pytest.mark.parametrize(
    "use",
    [
        lambda: positive_counts(Weights.EMPTY.plus(Fraction(1, 2))),
        lambda: positive_counts(),
        lambda: Counts.EMPTY.plus(Fraction(1, 2)),
        lambda: Counts.EMPTY.plus(1, 2),
        lambda: Counts.EMPTY == Weights.EMPTY,
        lambda: when(Counts.EMPTY.empty, Counts.EMPTY, Weights.EMPTY),
        lambda: when(Counts.EMPTY.empty, 1, Counts.EMPTY.empty),
        lambda: substitute((n := variable(Int, "n")) + 1, {n: Fraction(1, 2)}),
        lambda: variable(List, "s"),
        lambda: type("Posing", (Lemma,), {})(positive_counts.function),
        lambda: prove(positive_counts, "0"),
    ],
)
def test_the_only_conversion_is_from_int_to_real(use):
    with pytest.raises(TypeError):
        use()


def test_a_citation_made_by_hand_is_held_to_the_sorts():
    @lemma
    def absurd(x: Real):
        yield Claim(given=[], shows=[x > x])
        yield Citation(positive_counts, (Weights.EMPTY.plus(Fraction(1, 2)),))

    with pytest.raises(TypeError, match="expected Counts, not Weights"):
        prove(absurd, 0)


def test_what_z3_refuses_is_not_proved(monkeypatch):
    monkeypatch.setattr(sys.modules["proofs_tests.kernel.solver"], "PRELUDE", "(nonsense")
    with pytest.raises(NotProved, match="z3 refused"):
        prove(positive_counts, 99)


def test_annotations_may_be_left_as_text():
    source = """from __future__ import annotations
from proofs_tests import kernel
from proofs_tests.kernel import Claim, Int, List, definition, lemma, when

class Bag(List):
    n: kernel.Int

def local():
    class Bags(List):
        bag: Bag

    @definition
    def size(s: Bags) -> Int:
        return when(s.empty, 0, 1 + size(s.rest))

    @lemma
    def counts(s: Bags) -> NotImported:
        yield Claim(given=[], shows=[size(s) >= 0], induction=s)
        yield counts(s.rest)

    return counts
"""
    names = {}
    exec(source, names)
    assert len(prove(names["local"](), 0)) == 2
