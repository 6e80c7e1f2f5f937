"""The generated markets reach every regime, with no help from the pinned ones."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings

from proofs_tests.examples import strategies
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.lottery import design, sales, solve, weights
from proofs_tests.examples.model import kinds_of, support
from proofs_tests.oracles.lp import gains
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.revenue_curve import ironed_virtual_values, raw_virtual_values


def sold(market):
    return sum(sum(own.values()) for own in sales(market).values())


def has_tied_buyers(market):
    tau = solve(market).tau
    options = [sorted([0, *gains(buyer, tau).values()])[-2:] for buyer in market.buyers]
    return tau > 0 and sum(second == first for second, first in options) > 1


def is_near_tight(market):
    spm = design(market)
    return spm.revenue < (c_above(market.K) + Fraction(1, 20)) * spm.upper_bound


REGIMES = {
    "slack stock": lambda m: 0 < sold(m) < m.K,
    "binding stock": lambda m: solve(m).tau > 0,
    "mixing two prices": lambda m: any(len(x) == 2 for x in weights(m).values()),
    "mixing with no offer": lambda m: any(sum(x.values()) < 1 for x in weights(m).values()),
    "ties": has_tied_buyers,
    "identical buyers": lambda m: len(kinds_of(m)) < len(m.buyers),
    "ironing": lambda m: any(ironed_virtual_values(b) != raw_virtual_values(b) for b in m.buyers),
    "K ≥ n": lambda m: m.K >= len(m.buyers) > 0,
    "rare huge values": lambda m: any(
        v >= 10**4 and b[v] <= Fraction(1, 10**4) for b in m.buyers for v in support(b)
    ),
    "near-tight": is_near_tight,
    "probability 0": lambda m: any(0 in buyer.values() for buyer in m.buyers),
}


@cache
def drawn():
    markets = []

    @settings(max_examples=400)
    @given(strategies.markets())
    def keep(market):
        markets.append(market)

    keep()
    return markets


@pytest.mark.parametrize("regime", REGIMES)
def test_regime_is_drawn_and_pinned(regime):
    assert any(map(REGIMES[regime], drawn()))
    assert any(map(REGIMES[regime], LANDMARKS))
    assert not all(map(REGIMES[regime], drawn()))
