"""The SPM earns at least E[Z′]."""

import operator

import pytest

from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import proved_revenue
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import prices_of, rounded
from proofs_tests.examples.sequences import mean_z_prime
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part3_rounding import revenue_dominates
from proofs_tests.statement import objective

pytestmark = [pytest.mark.step("revenue-dominates"), pytest.mark.contract]

test_lemmas = Lemmas(
    [revenue_dominates],
    whole=[revenue_dominates.design_earns_z_prime],
    near_misses={
        revenue_dominates.design_earns_z_prime: [
            Sharper(
                "it earns the LP's value",
                lambda market, K: proved_revenue(market, K) >= objective(optimum(market, K)),
            )
        ]
    },
)


@on_small_markets
@on_markets
@near_miss("it earns at least E[Z′] for one unit more", extra_units=1)
@near_miss("it earns exactly E[Z′]", dominates=operator.eq)
def test_design_earns_z_prime(market, extra_units=0, dominates=operator.ge):
    """The algorithm's SPM, run on every profile, earns what kspm says, and at least E[Z′]."""
    z, u, K = prices_of(market)
    spm = rounded(market)
    assert spm.revenue == revenue_by_profiles(*market, spm.offers)
    assert dominates(spm.revenue, mean_z_prime(z, u, K + extra_units))
