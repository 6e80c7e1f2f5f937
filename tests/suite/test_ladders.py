"""The battery's ladders have no gap, and its oracle for `improve` is right."""

from itertools import pairwise

import pytest

from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import support
from proofs_tests.guard.markets.ladders import LADDERS
from proofs_tests.guard.markets.ranges import RANGES
from proofs_tests.oracles.one_change import best_change
from proofs_tests.oracles.posted_prices import revenue_by_profiles


@pytest.mark.parametrize("measure", LADDERS)
def test_each_ladder_is_close_and_reaches_the_range(measure):
    assert all(high <= 3.4 * low for low, high in pairwise([1, *LADDERS[measure]]))
    ends = [one.rungs[-1].size for one in RANGES if one.measure == measure]
    assert max(LADDERS[measure]) == max(ends)


@pytest.mark.parametrize("market", LANDMARKS[:4] + LANDMARKS[7:], ids=repr)
def test_the_best_change_is_found_by_trying_all(market):
    offers = [(i, support(buyer)[0]) for i, buyer in enumerate(market.buyers)][:-1]
    changed = [
        revenue_by_profiles(*market, list({**dict(offers), i: price}.items()))
        for i, buyer in enumerate(market.buyers)
        for price in [*buyer, max(buyer) + 1]
    ]
    gain = max(changed) - revenue_by_profiles(*market, offers)
    assert best_change(*market, offers)[0] == pytest.approx(gain)
