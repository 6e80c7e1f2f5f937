"""E[Z′] = Σ f(i)·z(i)·u(i), where f(i) is the chance that a unit is left at i."""

import operator
from itertools import pairwise

import pytest

from proofs_tests.constructions.variables import mean_z, mean_z_prime
from proofs_tests.examples import sequences
from proofs_tests.examples.inputs import on_sequences, on_small_sequences
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.part4_bernoulli import reach

pytestmark = pytest.mark.step("reach")

test_lemmas = Lemmas(
    [reach],
    whole=[reach.z_prime_by_reach, reach.reach_ignores_prices, reach.reach_never_rises],
    near_misses={
        reach.z_prime_by_reach: [
            Sharper("E[Z′] is E[Z]", lambda s, K: mean_z_prime(s, K) == mean_z(s))
        ]
    },
)


@on_small_sequences
@on_sequences
@near_miss("f counts a unit as left when K are gone", extra_units=1)
def test_mean_by_reach(prices, extra_units=0):
    """The formula holds with an f computed from u alone."""
    z, u, K = prices
    f = sequences.reach(u, K + extra_units)
    assert sequences.mean_z_prime(z, u, K) == sum(f[i] * z[i] * u[i] for i in range(len(z)))


@on_small_sequences
@on_sequences
@near_miss("f falls strictly", falls=operator.gt)
def test_reach_never_rises(prices, falls=operator.ge):
    """f(i) ≥ f(i+1)."""
    f = sequences.reach(prices.u, prices.K)
    assert all(falls(here, then) for here, then in pairwise(f))
