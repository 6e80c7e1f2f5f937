"""Prices outside a buyer's own support add nothing to the LP."""

import pytest
from hypothesis import strategies as st

from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.lottery import solve
from proofs_tests.examples.model import support
from proofs_tests.examples.strategies import amounts, markets
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.oracles.lp import all_values, lp_by_knapsack
from proofs_tests.part1_upper_bound import own_support

pytestmark = [pytest.mark.step("own-support"), pytest.mark.contract]

test_lemmas = Lemmas(
    [own_support],
    whole=[own_support.own_values_suffice],
    near_misses={
        own_support.own_values_suffice: [
            Sharper("that point is also worth at least any point that is not feasible", without=2)
        ]
    },
)


@sampled(
    [{"market": market, "extra": []} for market in LANDMARKS],
    market=markets(),
    extra=st.lists(amounts, max_size=4),
)
@near_miss("a buyer's lowest value is not needed either", skipped=1)
def test_other_prices_add_nothing(market, extra, skipped=0):
    """kspm's value is the LP's with own values only, and with any other prices allowed too."""
    buyers, K = market
    own = lp_by_knapsack(buyers, K, lambda buyer: support(buyer)[skipped:])
    wide = lp_by_knapsack(buyers, K, lambda buyer: all_values(buyers) + extra)
    assert own == solve(market).value == wide
