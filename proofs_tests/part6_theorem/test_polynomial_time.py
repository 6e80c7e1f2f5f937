"""The proved `design` takes O(S⁴) steps. kspm's operations are counted on samples, not timed.

With N values in all, each round of kspm's search for τ costs O(N) and discards a value, and the
revenue costs O(n·min(K, n)). So its count is O(N²).
"""

from fractions import Fraction

import pytest

from proofs_tests.constructions.rounding import candidates, design, has_two_prices, mixed, rounded
from proofs_tests.examples.encoding import market_term
from proofs_tests.examples.inputs import LANDMARKS, on_markets
from proofs_tests.examples.model import Instance
from proofs_tests.harness import Change, Lemmas, exhaustive, near_miss
from proofs_tests.harness.evidence.evaluation import evaluate
from proofs_tests.kernel import all_of, prove, when
from proofs_tests.oracles.steps_taken import run
from proofs_tests.part6_theorem import (
    list_lengths,
    polynomial_time,
    time_bounds,
    time_of_the_lp,
    time_of_the_rounding,
)
from proofs_tests.statement import revenue
from proofs_tests.timing import cost

pytestmark = pytest.mark.step("polynomial-time")


def rounded_by_unit_left(market, point, K):
    cheap, dear = candidates(market, point)
    dear_is_no_worse = revenue(dear, market, K) >= revenue(cheap, market, K)
    return when(all_of(has_two_prices(mixed(point)), dear_is_no_worse), dear, cheap)


# All get an offer and one mixes two prices, so two revenues over 39 offers are compared.
CROWD = [{3: Fraction(2, 3), 4: Fraction(1, 3)}] * 39

test_lemmas = Lemmas(
    [list_lengths, time_bounds, time_of_the_lp, time_of_the_rounding, polynomial_time],
    whole=[polynomial_time.time_of_design],
    near_misses={
        polynomial_time.time_of_design: [
            Change(
                "the two revenues may be found by `unit_left`, which calls itself twice",
                rounded,
                rounded_by_unit_left,
                witness=[market_term(CROWD), 20],
            )
        ]
    },
)


def call_on(market):
    return design(market_term(market.buyers), market.K)


@on_markets
@near_miss("the outermost call is free", free=1)
def test_the_derived_cost_is_what_a_run_takes(market, free=0):
    """An evaluator that shares no code with `timing.py` counts exactly the derived steps."""
    assert run(call_on(market)).steps - free == evaluate(cost(call_on(market)))


@exhaustive("the pinned markets, together", markets=[LANDMARKS])
def test_those_runs_reach_all_of_the_program(markets):
    """So no function's cost goes uncompared."""
    called = set().union(*(run(call_on(market)).called for market in markets))
    assert called == prove(design, 0)


def operations(buyers, K):
    return run(call_on(Instance(buyers, K))).steps


def distinct_buyers(n, m):
    return [
        {Fraction((j + 2) ** 2 * (n + i), n): Fraction(1, m) for j in range(m)} for i in range(n)
    ]


@exhaustive(
    "one family of markets with K = n/2, at n = 2, 4 by m = 2, 3 values each", n=[2, 4], m=[2, 3]
)
@near_miss("the count is linear: doubling n at most doubles it", degree=1)
def test_growth_when_the_market_doubles(n, m, degree=4):
    """Twice the buyers and units, or twice the values, take at most 2⁴ times the steps."""
    count = operations(distinct_buyers(n, m), n // 2)
    assert operations(distinct_buyers(2 * n, m), n) <= 2**degree * count
    assert operations(distinct_buyers(n, 2 * m), n // 2) <= 2**degree * count


@exhaustive("the pinned markets", market=LANDMARKS)
def test_spare_units_are_free(market):
    """K = 10^12 takes no more steps than K = n + 1: the count does not grow with K's size."""
    buyers = market.buyers
    assert operations(buyers, 10**12) <= operations(buyers, len(buyers) + 1)
