"""Claim 4: splitting a variable keeps E[Z], and takes a·b·Pr[X = K − 1] off E[min(Z, K)]."""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.variables import Variables, are_chances, behind, demand, reach, sold
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma
from proofs_tests.part4_bernoulli.bernoulli import (
    any_variable_may_come_last,
    capped_mean_by_reach,
    mean_count,
    no_units_no_sales,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance


def exactly(s: Any, j: Any) -> Any:
    """The chance that exactly j occur."""
    return reach(s, j + 1) - reach(s, j)


@lemma
def claim_4(s: Variables, later: Variables, name: Int, a: Real, b: Real, K: Int) -> Proof:
    """The variable stands anywhere, between s and the later ones, and X counts all those others."""
    whole = behind(later, s.plus(name, 1, a + b))
    split = behind(later, s.plus(name, 1, a).plus(name, 1, b))
    loss = a * b * exactly(behind(later, s), K - 1)
    yield Claim(
        given=[K >= 1],
        shows=[demand(split) == demand(whole), mean_count(split, K) == mean_count(whole, K) - loss],
    )
    yield capped_mean_by_reach(whole, K, 0), capped_mean_by_reach(split, K, 0)
    yield any_variable_may_come_last(later, s, name, 1, a + b, K)
    yield any_variable_may_come_last(later, s.plus(name, 1, a), name, 1, b, K)
    yield multiply(any_variable_may_come_last(later, s, name, 1, a, K), b)


@lemma
def splitting_the_last_variable(s: Variables, a: Real, b: Real, K: Int) -> Proof:
    """Claim 4 as an inequality: two variables in place of the last sell no more."""
    whole, split = s.plus(0, 1, a + b), s.plus(0, 1, a).plus(0, 1, b)
    yield Claim(given=[are_chances(s), a >= 0, b >= 0], shows=[sold(split, K) <= sold(whole, K)])
    yield claim_4(s, Variables.EMPTY, 0, a, b, K), reach_is_a_chance(s, K)
    yield [(capped_mean_by_reach(one, K, 0), no_units_no_sales(one, K)) for one in (whole, split)]
    yield multiply(a, b, exactly(behind(Variables.EMPTY, s), K - 1))
