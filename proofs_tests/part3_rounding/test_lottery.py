"""Drawing the mixing buyer's price by lottery earns E[Z′]."""

import pytest

from proofs_tests.constructions.optimum import optimum
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import draws, prices_of
from proofs_tests.examples.sequences import mean_z_prime
from proofs_tests.harness import Lemmas, Sharper, near_miss
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part3_rounding import lottery, names
from proofs_tests.statement import objective

pytestmark = [pytest.mark.step("lottery"), pytest.mark.contract]

test_lemmas = Lemmas(
    [names, lottery],
    whole=[lottery.lottery_earns_z_prime],
    near_misses={
        lottery.lottery_earns_z_prime: [
            Sharper(
                "the lottery earns the LP's value",
                lambda market, K: (
                    lottery.lottery_revenue(market, optimum(market, K), K)
                    == objective(optimum(market, K))
                ),
            )
        ]
    },
)


@on_small_markets
@on_markets
@near_miss("the lottery earns E[Z′] for one unit more", extra_units=1)
def test_lottery_earns_z_prime(market, extra_units=0):
    """The draws' revenues, each run on every profile, average to E[Z′]."""
    z, u, K = prices_of(market)
    earned = sum(chance * revenue_by_profiles(*market, offers) for chance, offers in draws(market))
    assert earned == mean_z_prime(z, u, K + extra_units)
