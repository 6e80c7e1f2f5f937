"""Drawing the mixing buyer's price by lottery earns E[Z′]."""

import pytest

from proofs_tests.constructions.lottery import draws, prices_of
from proofs_tests.constructions.sequences import mean_z_prime
from proofs_tests.harness import follows, near_miss, proved, sampled
from proofs_tests.inputs import on_markets, on_small_markets
from proofs_tests.oracles.posted_prices import before_offer, revenue_by_profiles
from proofs_tests.strategies import amounts, chances, positive_chances

pytestmark = pytest.mark.step("lottery")


@proved
@sampled(
    x=chances,
    v1=amounts,
    q1=positive_chances,
    v2=amounts,
    q2=positive_chances,
    kept=amounts,
    spent=amounts,
)
@near_miss("z weighs the two prices by x alone", by_sales=False)
def test_a_lottery_acts_as_one_offer(x, v1, q1, v2, q2, kept, spent, by_sales=True):
    """Drawing between two prices earns what one price z with chance u does, whatever the later
    offers earn with the unit `kept` or `spent`.

    Left to the reader: the earlier offers only average over those two amounts.
    """
    u = x * q1 + (1 - x) * q2
    z = (x * q1 * v1 + (1 - x) * q2 * v2) / u if by_sales else x * v1 + (1 - x) * v2

    def earns(price, chance):
        return before_offer(price, chance, [spent, kept])[1]

    assert follows([u > 0], x * earns(v1, q1) + (1 - x) * earns(v2, q2) == earns(z, u))


@on_small_markets
@on_markets
@near_miss("the lottery earns E[Z′] for one unit more", extra_units=1)
def test_lottery_earns_z_prime(market, extra_units=0):
    """The draws' revenues, each run on every profile, average to E[Z′]."""
    z, u, K = prices_of(market)
    earned = sum(chance * revenue_by_profiles(*market, offers) for chance, offers in draws(market))
    assert earned == mean_z_prime(z, u, K + extra_units)
