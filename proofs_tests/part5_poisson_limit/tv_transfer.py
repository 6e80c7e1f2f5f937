"""The step for distributions with finitely many values. Poisson's has infinitely many."""

from proofs_tests.algebra import larger, multiply, smaller
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    List,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    when,
)


class Masses(List):
    """Counts, each with its probability under one distribution and under another."""

    count: Int
    one: Real
    other: Real


@definition
def are_counts(masses: Masses) -> Bool:
    """No count is negative."""
    return any_of(masses.empty, all_of(masses.count >= 0, are_counts(masses.rest)))


@definition
def excess(masses: Masses) -> Real:
    """Σ max(one − other, 0), which for two distributions is their total variation distance."""
    return when(masses.empty, 0, larger(masses.one - masses.other, 0) + excess(masses.rest))


@definition
def capped_gap(masses: Masses, K: Int) -> Real:
    """E[min(·, K)] under the one, less the same under the other."""
    own = smaller(masses.count, K) * (masses.one - masses.other)
    return when(masses.empty, 0, own + capped_gap(masses.rest, K))


@lemma
def finite_transfer(masses: Masses, K: Int) -> Proof:
    """For finite distributions, one's E[min(·, K)] exceeds the other's by at most K·d."""
    yield Claim(
        given=[are_counts(masses), K >= 0],
        shows=[capped_gap(masses, K) <= K * excess(masses)],
        induction=masses,
    )
    yield finite_transfer(masses.rest, K)
    yield multiply(smaller(masses.count, K) <= K, masses.other <= masses.one)
