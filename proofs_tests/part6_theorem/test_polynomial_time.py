"""The algorithm does polynomially many arithmetic operations. They are counted, not timed.

With N values in all, each round of the search for τ costs O(N) and discards a value, and the
revenue costs O(n·min(K, n)). So the count is O(N²). The numbers' lengths are not counted.
"""

from fractions import Fraction

import pytest

import kspm
from proofs_tests.constructions.optimum import narrowed, top
from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.inputs import on_markets
from proofs_tests.harness import Lemmas, Sharper, exhaustive, near_miss
from proofs_tests.harness.numbers.counting import count_operations
from proofs_tests.part6_theorem import rounds

pytestmark = pytest.mark.step("polynomial-time")


def one_round_fewer(market, K, end):
    search = market, 0, top(market), K, end
    return rounds.narrowed_within(rounds.all_values(market) - 1, *search) == narrowed(*search)


test_lemmas = Lemmas(
    [rounds],
    near_misses={
        rounds.n_rounds_are_enough: [
            Sharper(
                "one round fewer is enough",
                one_round_fewer,
                witness=[market_term([{1: 1}, {3: 1}]), 1, 1],
            )
        ]
    },
)


def operations(buyers, K):
    return count_operations(lambda: kspm.design(kspm.Market(buyers), K))


def size(buyers):
    return sum(map(len, buyers))


def distinct_buyers(n, m):
    return [
        {Fraction((j + 2) ** 2 * (n + i), n): Fraction(1, m) for j in range(m)} for i in range(n)
    ]


@on_markets
@near_miss("N² operations are enough", constant=1)
def test_count_on_generated_markets(market, constant=30):
    """At most 30·(N + 1)² operations."""
    assert operations(*market) <= constant * (size(market.buyers) + 1) ** 2


@exhaustive(
    "one family of markets with K = n/4, at n = 8, 32, 128 by m = 2, 8 values each",
    n=[8, 32, 128],
    m=[2, 8],
)
@near_miss("the count is linear: doubling n at most doubles it", degree=1)
def test_growth_when_the_market_doubles(n, m, degree=2):
    """Twice the buyers and units, or twice the values, take at most four times the operations."""
    count = operations(distinct_buyers(n, m), n // 4)
    assert operations(distinct_buyers(2 * n, m), n // 2) <= 2**degree * count
    assert operations(distinct_buyers(n, 2 * m), n // 4) <= 2**degree * count


@on_markets
def test_spare_units_are_free(market):
    """K = 10^12 takes no more operations than K = n + 1: the count does not grow with K's size."""
    buyers = market.buyers
    assert operations(buyers, 10**12) <= operations(buyers, len(buyers) + 1)
