"""`kspm.improve` never earns less than its input, so the guarantee stays."""

import operator

import pytest

import kspm
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import built, design, revenue
from proofs_tests.examples.model import support
from proofs_tests.examples.strategies import (
    amounts,
    chances,
    markets_with_offers,
    positive_amounts,
    positive_chances,
)
from proofs_tests.harness import follows, near_miss, sampled
from proofs_tests.oracles.lp import lp_by_knapsack
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.posted_prices import before_offer, revenue_by_profiles

pytestmark = [pytest.mark.step("improve"), pytest.mark.equality]


def improved(market, offers):
    return kspm.improve(built(market.buyers), market.K, offers)


@sampled(
    p1=positive_chances,
    p2=chances,
    w1=amounts,
    w2=amounts,
    price=positive_amounts,
    chance=positive_chances,
)
@near_miss("τ is the cost of the last unit alone", averaged=False)
def test_one_price_earns_its_gain(p1, p2, w1, w2, price, chance, averaged=True):
    """An offer adds f·q·(v − τ), where τ averages what a sale costs the later offers. So the
    price that maximises q·(v − τ) is best, and no worse than the old one.

    p1, p2 are the chances that 1, 2 units are left, and w1, w2 what the later offers earn from
    them. Only two units are covered.
    """
    _, with1, with2 = before_offer(price, chance, [0, w1, w2])
    f = p1 + p2
    tau = (p1 * w1 + p2 * (w2 - w1)) / f if averaged else w1
    assert follows([f > 0], p1 * (with1 - w1) + p2 * (with2 - w2) == f * chance * (price - tau))


@sampled(case=markets_with_offers())
@near_miss("it never changes the revenue", at_least=operator.eq)
def test_never_earns_less(case, at_least=operator.ge):
    """From any offers, in any order, with both revenues found by running every profile."""
    market, offers = case
    better = improved(market, offers)
    assert better.revenue == revenue_by_profiles(*market, better.offers)
    assert at_least(better.revenue, revenue_by_profiles(*market, offers))


@on_small_markets
@on_markets
@near_miss("it reaches the LP", share=lambda K: 1)
def test_keeps_the_guarantee(market, share=c_above):
    """From the theorem's SPM, it earns c(K) of the LP."""
    better = improved(market, design(market))
    assert better.upper_bound == lp_by_knapsack(*market)
    assert revenue_by_profiles(*market, better.offers) >= share(market.K) * better.upper_bound


@on_markets
@near_miss("the theorem's SPM is such a local optimum too", finish=lambda market, spm: spm)
def test_ends_at_a_local_optimum(market, finish=improved):
    """No buyer's offer can be changed, withdrawn, or added at the end, for a gain."""
    spm = finish(market, design(market))
    for i, buyer in enumerate(market.buyers):
        for price in [*support(buyer), max(buyer) + 1]:
            changed = {**dict(spm.offers), i: price}
            assert revenue(market, changed.items()) <= spm.revenue
