"""Every truthful auction is a feasible point of the LP, with the same revenue."""

from fractions import Fraction

import pytest

from proofs_tests.examples.auctions import offers_and_sales, payments
from proofs_tests.examples.lottery import solve
from proofs_tests.examples.model import q
from proofs_tests.examples.strategies import auctions
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.part1_upper_bound import lp_feasible

pytestmark = [pytest.mark.step("lp-feasible"), pytest.mark.contract]

test_lemmas = Lemmas(
    [lp_feasible],
    whole=[lp_feasible.an_auction_is_a_feasible_point],
    near_misses={
        lp_feasible.an_auction_is_a_feasible_point: [
            Sharper("the auction may sell more than K units", without=2)
        ]
    },
)


@sampled(auction=auctions())
@near_miss("an auction always leaves a tenth of a unit unsold", unsold=Fraction(1, 10))
def test_offers_and_sales_are_feasible(auction, unsold=0):
    """y ≤ q·x, Σ_v x ≤ 1 and Σ y ≤ K."""
    buyers, K = auction.market
    x, y = offers_and_sales(auction)
    assert all(0 <= y[i, v] <= q(buyers[i], v) * x[i, v] for i, v in x)
    assert all(sum(x[j, v] for j, v in x if j == i) <= 1 for i in range(len(buyers)))
    assert sum(y.values()) <= K - unsold


@sampled(auction=auctions())
@near_miss("every offer is paid, accepted or not", paid=lambda x, y: x)
def test_objective_is_revenue(auction, paid=lambda x, y: y):
    """Σ v·y is what the buyers pay, so kspm's optimum is at least that."""
    objective = sum(v * chance for (_, v), chance in paid(*offers_and_sales(auction)).items())
    assert payments(auction) == objective <= solve(auction.market).value
