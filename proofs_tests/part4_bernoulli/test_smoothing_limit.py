"""Repeating Claim 3 need not reach equal prices. Chebyshev's sum inequality does, in one step."""

from fractions import Fraction
from itertools import product

import pytest

from proofs_tests.constructions.sequences import level_all, level_at, mean_z, mean_z_prime
from proofs_tests.harness import exhaustive, follows, implies, near_miss, proved
from proofs_tests.inputs import on_sequences, on_small_sequences

pytestmark = pytest.mark.step("smoothing-limit")


@exhaustive("every run of 8 moves", moves=list(product([0, 1], repeat=8)))
@near_miss(
    "prices 3, 2, 1 never come within 1/10 of each other", start=(3, 2, 1), apart=Fraction(1, 10)
)
def test_moves_never_level_2_1_1(moves, start=(2, 1, 1), apart=0):
    """With equal u a move averages two prices, so denominators stay powers of 2, unlike 4/3's."""
    z, u = [Fraction(price) for price in start], [Fraction(1, 3)] * 3
    for i in moves:
        _, z = level_at(z, u, i)
        assert all(price.denominator.bit_count() == 1 for price in z)
        assert z[0] - z[2] > apart


@proved
@near_miss("f may rise", f_falls=False)
def test_chebyshev_induction_step(U, F, Z, S, u, f, z, f_falls=True):
    """Let U = Σ u, F = Σ f·u, Z = Σ z·u and S = Σ f·z·u. Then S·U ≥ F·Z stays true when a term
    joins whose f and z are at most the means so far.

    Left to the reader: one term gives equality, and falling sequences stay below their means.
    """
    below_the_means = [implies(f_falls, f * U <= F), z * U <= Z]
    assert follows(
        [U > 0, u > 0, S * U >= F * Z, *below_the_means],
        (S + f * z * u) * (U + u) >= (F + f * u) * (Z + z * u),
    )


@on_small_sequences
@on_sequences
@near_miss("the prices may come in rising order", direction=-1)
def test_levelling_all_prices_at_once(prices, direction=1):
    """It keeps E[Z], and does not raise E[Z′]."""
    z, u, K = prices.z[::direction], prices.u, prices.K
    levelled = level_all(z, u)
    assert mean_z(levelled, u) == mean_z(z, u)
    assert mean_z_prime(levelled, u, K) <= mean_z_prime(z, u, K)
