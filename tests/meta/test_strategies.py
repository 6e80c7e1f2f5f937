"""The generated markets reach every regime, with no help from the pinned ones."""

from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_tests import strategies as published
from proofs_tests.examples import strategies
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.lottery import rounded, sales, solve, weights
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
    spm = rounded(market)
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


@pytest.mark.parametrize("regime", REGIMES)
def test_regime_is_pinned(regime):
    assert any(map(REGIMES[regime], LANDMARKS))


class AllSeen(BaseException):
    """Ends the draws. Hypothesis would take an Exception for a failure, and shrink it."""


@pytest.mark.parametrize(
    ("markets", "most"),
    [(strategies.markets(), 400), (published.markets(), 500)],
    ids=["the proof's", "published"],
)
def test_markets_are_drawn_in_and_out_of_each_regime(markets, most):
    unseen = set(product(REGIMES, [True, False]))

    @settings(max_examples=most)
    @given(markets)
    def draw(market):
        unseen.difference_update([(name, REGIMES[name](market)) for name, _ in unseen])
        if not unseen:
            raise AllSeen

    with suppress(AllSeen):
        draw()
    assert not unseen


@settings(max_examples=50)
@given(st.data(), st.integers(0, 30), st.integers(0, 30), st.integers(1, 9), st.integers(1, 9))
def test_the_published_markets_keep_their_bounds(data, fewest, more, values, units):
    bounds = {"min_buyers": fewest, "max_buyers": fewest + more, "max_values": values}
    market = data.draw(published.markets(**bounds, min_units=units, max_units=units + 1))
    assert fewest <= len(market.buyers) == len(set(map(id, market.buyers))) <= fewest + more
    assert market.units in (units, units + 1)
    assert all(len(one) <= values and sum(one.values()) == 1 for one in market.buyers)
    offers = [(i, max(buyer)) for i, buyer in enumerate(market.buyers)]
    best = published.optimal_revenue(*market)
    assert published.revenue(*market, offers) <= best <= published.lp_value(*market)
