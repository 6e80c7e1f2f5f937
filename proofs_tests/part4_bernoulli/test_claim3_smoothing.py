"""Claim 3: levelling two neighbouring prices does not raise E[Z′]. It need not lower it."""

import operator
from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_sequences, on_small_sequences
from proofs_tests.examples.sequences import level_at, mean_z, mean_z_prime, reach
from proofs_tests.harness import Lemmas, Sharper, counterexample, near_miss
from proofs_tests.part4_bernoulli import smoothing

pytestmark = pytest.mark.step("smoothing")

test_lemmas = Lemmas(
    [smoothing],
    whole=[smoothing.claim_3],
    near_misses={smoothing.claim_3: [Sharper("the prices may be in any order", without=2)]},
)


@counterexample
def test_the_decrease_is_not_strict():
    """With two units for two sure sales at 2 and 1, levelling leaves E[Z′] at 3."""
    z, u, K = [Fraction(2), Fraction(1)], [Fraction(1), Fraction(1)], 2
    delta, levelled = level_at(z, u, 0)
    assert delta > 0
    assert mean_z_prime(levelled, u, K) == mean_z_prime(z, u, K) == 3


@on_small_sequences
@on_sequences
@near_miss("the change is 0 for i = K too", unchanged=operator.le)
def test_move_on_a_whole_sequence(prices, unchanged=operator.lt):
    """At every i, with E[Z′] from its definition; the change is 0 for i < K, counting from 1."""
    z, u, K = prices
    f, before = reach(u, K), mean_z_prime(z, u, K)
    for i in range(len(z) - 1):
        delta, levelled = level_at(z, u, i)
        change = mean_z_prime(levelled, u, K) - before
        assert levelled == sorted(levelled, reverse=True)
        assert mean_z(levelled, u) == mean_z(z, u)
        assert change == (f[i + 1] - f[i]) * delta <= 0
        assert change == 0 or not unchanged(i + 1, K)
