"""Adapting prices to the sales so far gains little, and less as K grows."""

from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import rounded
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss
from proofs_tests.harness.numbers.enclosures import below, enclose, sqrt
from proofs_tests.oracles.poisson import c_above, loss
from proofs_tests.oracles.posted_prices import best_adaptive_spm
from proofs_tests.part6_theorem import adaptivity_gap
from proofs_tests.statement import c

pytestmark = [pytest.mark.step("adaptivity-gap"), pytest.mark.contract]

test_lemmas = Lemmas(
    [adaptivity_gap],
    whole=[
        adaptivity_gap.design_earns_its_share_of_any_policy,
        adaptivity_gap.more_units_raise_the_constant,
        adaptivity_gap.the_constant_tends_to_one,
    ],
    near_misses={
        adaptivity_gap.the_constant_tends_to_one: [
            Sharper(
                "c(K) is within three quarters of that gap",
                lambda K, gap: c(K) >= 1 - gap * 3 / 4,
                witness=[25, Fraction(1, 10)],
            )
        ]
    },
)


@on_small_markets
@on_markets
@near_miss("adapting never gains", share=lambda K: 1)
def test_share_of_the_best_adaptive_spm(market, share=c_above):
    """The algorithm's SPM earns c(K) of the best adaptive one."""
    assert rounded(market).revenue >= share(market.K) * best_adaptive_spm(*market)


@interval(
    "every K up to 2,000, and 10^4 to 10^18 by powers",
    digits=100,
    K=[*range(1, 2001), *(10**e for e in range(4, 19))],
)
@near_miss("the loss is below 1/K", vanishing=lambda K: 1 / enclose(K))
def test_constant_rises_to_one(K, vanishing=lambda K: 1 / sqrt(K)):
    """c(K) < c(K + 1), and 1 − c(K) < 1/√K."""
    assert below(loss(K + 1), loss(K))
    assert below(loss(K), vanishing(K))
