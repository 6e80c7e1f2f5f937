"""Claim 3: levelling two neighbouring prices does not raise E[Z′]. It need not lower it."""

import operator
from fractions import Fraction

import pytest

from proofs_tests.constructions.sequences import level, level_at, mean_z, mean_z_prime, reach
from proofs_tests.harness import both, counterexample, follows, near_miss, proved, sampled
from proofs_tests.inputs import on_sequences, on_small_sequences
from proofs_tests.strategies import amounts, chances, positive_amounts, positive_chances

pytestmark = pytest.mark.step("smoothing")


@counterexample
def test_the_decrease_is_not_strict():
    """With two units for two sure sales at 2 and 1, levelling leaves E[Z′] at 3."""
    z, u, K = [Fraction(2), Fraction(1)], [Fraction(1), Fraction(1)], 2
    delta, levelled = level_at(z, u, 0)
    assert delta > 0
    assert mean_z_prime(levelled, u, K) == mean_z_prime(z, u, K) == 3


@proved
@sampled(
    z2=amounts,
    gap=positive_amounts,
    u1=positive_chances,
    u2=positive_chances,
    f2=chances,
    fall=chances,
)
@near_miss("the change is < 0, as printed", at_most=operator.lt)
def test_algebra_of_the_move(z2, gap, u1, u2, f2, fall, at_most=operator.le):
    """The two prices meet between their old values, their part of E[Z] stays, and their part of
    E[Z′] changes by (f(i+1) − f(i))·Δ ≤ 0.

    Left to the reader: by `reach`, no other term changes.
    """
    z1, f1 = z2 + gap, f2 + fall
    delta, new1, new2 = level(z1, u1, z2, u2)
    change = f1 * u1 * (new1 - z1) + f2 * u2 * (new2 - z2)
    assert follows(
        [gap > 0, u1 > 0, u2 > 0, fall >= 0],
        both(z1 > new1, new1 == new2, new2 > z2),
        u1 * new1 + u2 * new2 == u1 * z1 + u2 * z2,
        both(change == (f2 - f1) * delta, at_most(change, 0)),
    )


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
