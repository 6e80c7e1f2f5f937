"""The LP's optimum, read as the variables Z(i)."""

import operator

import pytest

from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import sorted_variables
from proofs_tests.constructions.variables import demand
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import prices_of, solve
from proofs_tests.examples.sequences import mean_z_prime
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.part3_rounding import lp_is_mean, shape

pytestmark = [pytest.mark.step("lp-is-mean"), pytest.mark.contract]

test_lemmas = Lemmas(
    [shape, lp_is_mean],
    whole=[lp_is_mean.lp_is_mean],
    near_misses={
        lp_is_mean.lp_is_mean: [
            Sharper(
                "Σ u is always K",
                lambda market, K: demand(sorted_variables(market, optimum(market, K))) == K,
            )
        ]
    },
)


@on_small_markets
@on_markets
@near_miss("Σ u is always K", fits=operator.eq)
@near_miss("E[Z′] is the LP's value too", counted=lambda z, K: K)
def test_mean_is_the_lp_value(market, fits=operator.le, counted=lambda z, K: len(z)):
    """E[Z], summed over all outcomes, is the LP's value; each u is a probability; Σ u ≤ K."""
    z, u, K = prices_of(market)
    assert mean_z_prime(z, u, counted(z, K)) == solve(market).value
    assert all(0 < chance <= 1 for chance in u)
    assert fits(sum(u), K)
