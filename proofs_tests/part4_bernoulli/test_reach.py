"""E[Z′] = Σ f(i)·z(i)·u(i), where f(i) is the chance that a unit is left at i."""

import operator
from itertools import pairwise

import pytest

from proofs_tests.constructions.bernoulli import with_one_more
from proofs_tests.constructions.sequences import mean_z_prime, reach
from proofs_tests.harness import follows, near_miss, proved
from proofs_tests.inputs import on_sequences, on_small_sequences

pytestmark = pytest.mark.step("reach")


@on_small_sequences
@on_sequences
@near_miss("f counts a unit as left when K are gone", extra_units=1)
def test_mean_by_reach(prices, extra_units=0):
    """The formula holds with an f computed from u alone."""
    z, u, K = prices
    f = reach(u, K + extra_units)
    assert mean_z_prime(z, u, K) == sum(f[i] * z[i] * u[i] for i in range(len(z)))


@on_small_sequences
@on_sequences
@near_miss("f falls strictly", falls=operator.gt)
def test_reach_never_rises(prices, falls=operator.ge):
    """f(i) ≥ f(i+1)."""
    assert all(falls(here, then) for here, then in pairwise(reach(prices.u, prices.K)))


@proved
@near_miss("f falls by u·Pr[fewer than K − 1 are sold]", fall=lambda fewer, last: fewer)
def test_one_step_of_reach(fewer, last, u, fall=lambda fewer, last: last):
    """f(i) − f(i+1) = u(i)·Pr[exactly K − 1 are sold before i], which is not negative.

    Left to the reader: counts below K − 1 act alike, so they are lumped as `fewer`.
    """
    after = with_one_more([fewer, last], u)
    drop = (fewer + last) - (after[0] + after[1])
    assert follows([fewer >= 0, last >= 0, u >= 0], drop == u * fall(fewer, last), drop >= 0)
