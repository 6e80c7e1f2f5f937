"""`improve` makes the moves that it describes. Here each is chosen by comparing whole revenues."""

from fractions import Fraction as F
from random import Random

import pytest

import kspm
from proofs_tests.examples.lottery import highest_first
from proofs_tests.examples.model import instance, q, support
from proofs_tests.markets.parts import with_demand_times
from proofs_tests.markets.plain import small_market
from proofs_tests.oracles.policies import spm_revenue
from proofs_tests.regression.contract import note_unless

pytestmark = [pytest.mark.regression, pytest.mark.promise]

MOST_BUYERS_FOR_SWAPS = 30
NO_OFFER = 10**6  # a price that nobody accepts


def best_offer(buyers, K, before, i, after):
    if sum(q(buyers[j], price) == 1 for j, price in before) >= K:
        before, K = [], 1  # never reached, so priced for the last unit
    options = [(i, price) for price in [NO_OFFER, *support(buyers[i])[::-1]]]
    return max(options, key=lambda offer: spm_revenue(buyers, K, [*before, offer, *after]))


def swept(buyers, K, offers, may_swap):
    offers = offers + [(i, NO_OFFER) for i in range(len(buyers)) if i not in dict(offers)]
    for place in reversed(range(len(offers))):
        before, (i, _), after = offers[:place], offers[place], offers[place + 1 :]
        offers = [*before, best_offer(buyers, K, before, i, after), *after]
        if may_swap and after:
            rival, *further = after
            second = best_offer(buyers, K, [*before, rival], i, further)
            first = best_offer(buyers, K, before, rival[0], [second, *further])
            swapped = [*before, first, second, *further]
            offers = max(offers, swapped, key=lambda spm: spm_revenue(buyers, K, spm))
    return highest_first([(i, price) for i, price in offers if price != NO_OFFER])


def improved(buyers, K, best):
    offers = highest_first(best)
    for may_swap in [False, True] if len(buyers) <= MOST_BUYERS_FOR_SWAPS else [False]:
        offers = swept(buyers, K, offers, may_swap)
        while spm_revenue(buyers, K, offers) > spm_revenue(buyers, K, best):
            best, offers = offers, swept(buyers, K, offers, may_swap)
    return best


def assert_its_offers(buyers, K, offers):
    """Or others, from which none of those moves gains."""
    found = list(kspm.improve(kspm.Market(buyers), K, offers).offers)
    if found != (described := improved(buyers, K, offers)):
        assert improved(buyers, K, found) == found
    note_unless(found == described, "`improve` makes other moves than it describes")


@pytest.mark.parametrize(
    "factor",
    [1] * 4 + [F(2**bits, 2**bits + 1) for bits in (20, 50, 80)],
    ids=["plain"] * 4 + ["20 bits", "50 bits", "80 bits"],
)
def test_from_random_offers(factor, seed):
    """Plain chances often tie. A factor just under 1 gives them long denominators."""
    random = Random(seed)
    for _ in range(10):
        buyers, K = small_market(random)
        buyers = [with_demand_times(one, factor) for one in buyers]
        buyers += random.choices(buyers, k=2)
        asked = random.sample(range(len(buyers)), random.randint(1, len(buyers)))
        assert_its_offers(buyers, K, [(i, random.choice(support(buyers[i]))) for i in asked])


def test_equal_prices_keep_their_order():
    buyers = [{F(1): 1 - F(1, i + 2), F(2): F(1, i + 2)} for i in range(18)]
    assert_its_offers(buyers, 2, [(i, F(1 + i % 2)) for i in range(18)])


@pytest.mark.parametrize("n", [MOST_BUYERS_FOR_SWAPS, MOST_BUYERS_FOR_SWAPS + 1])
def test_the_largest_market_with_swaps(n):
    market = instance(1, "2: 1/2, 3: 1/2", "1: 1/2, 3: 1/2", *["0: 1"] * (n - 2))
    assert_its_offers(*market, [(0, F(3)), (1, F(3))])


def test_neighbours_trade_places_where_no_single_price_gains():
    market = kspm.Market([{2: F(1, 2), 3: F(1, 2)}, {1: F(1, 2), 3: F(1, 2)}])
    assert kspm.improve(market, 1, [(0, 3), (1, 3)]).revenue == F(5, 2)


def test_trusts_no_stated_revenue():
    boast = kspm.SPM([(0, 1)], revenue=100, upper_bound=100)
    assert kspm.improve(kspm.Market([{1: 1}, {2: 1}]), 1, boast) == kspm.SPM([(1, 2)], 2, 2)
