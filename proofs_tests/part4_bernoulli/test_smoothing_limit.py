"""Repeating Claim 3 need not reach equal prices. Chebyshev's sum inequality does, in one step."""

from fractions import Fraction
from itertools import product

import pytest

from proofs_tests.examples.inputs import on_sequences, on_small_sequences
from proofs_tests.examples.sequences import level_all, level_at, mean_z, mean_z_prime
from proofs_tests.harness import Lemmas, Sharper, exhaustive, near_miss
from proofs_tests.part4_bernoulli import endless_moves, smoothing_limit

pytestmark = pytest.mark.step("smoothing-limit")

test_lemmas = Lemmas(
    [endless_moves, smoothing_limit],
    whole=[endless_moves.moves_never_finish, smoothing_limit.levelling_all_at_once],
    near_misses={
        endless_moves.moves_never_finish: [
            Sharper("three equal prices are not level either", without=2)
        ],
        smoothing_limit.levelling_all_at_once: [
            Sharper("the prices may be in any order", without=1)
        ],
    },
)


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


@on_small_sequences
@on_sequences
@near_miss("the prices may come in rising order", direction=-1)
def test_levelling_all_prices_at_once(prices, direction=1):
    """It keeps E[Z], and does not raise E[Z′]."""
    z, u, K = prices.z[::direction], prices.u, prices.K
    levelled = level_all(z, u)
    assert mean_z(levelled, u) == mean_z(z, u)
    assert mean_z_prime(levelled, u, K) <= mean_z_prime(z, u, K)
