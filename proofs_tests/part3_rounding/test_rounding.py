"""The better of the mixing buyer's two SPMs earns at least what the lottery does."""

from fractions import Fraction

import pytest

from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import proved_revenue
from proofs_tests.examples.inputs import on_markets, on_small_markets
from proofs_tests.examples.lottery import draws, highest_first, rounded, weights
from proofs_tests.examples.markets import (
    AGAINST_HIGHER_PRICE,
    AGAINST_LIKELIER_PRICE,
    AGAINST_LOWER_PRICE,
)
from proofs_tests.harness import Lemmas, Sharper, counterexample, near_miss
from proofs_tests.harness.numbers.enclosures import below, precision
from proofs_tests.oracles.auction import optimal_auction
from proofs_tests.oracles.poisson import c
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part3_rounding import highest_prices, revenue_table, rounding
from proofs_tests.part3_rounding.lottery import lottery_revenue

pytestmark = [pytest.mark.step("rounding"), pytest.mark.contract]

test_lemmas = Lemmas(
    [revenue_table, highest_prices, rounding],
    whole=[rounding.design_beats_the_lottery],
    near_misses={
        rounding.design_beats_the_lottery: [
            Sharper(
                "it always earns more than the lottery",
                lambda market, K: (
                    lottery_revenue(market, optimum(market, K), K) < proved_revenue(market, K)
                ),
            )
        ]
    },
)


@on_small_markets
@on_markets
@near_miss("the worse draw earns as much", keep=min)
def test_design_beats_the_lottery(market, keep=max):
    """The algorithm's SPM earns at least the better sorted draw, which earns at least the
    lottery."""
    lottery = sum(chance * revenue_by_profiles(*market, offers) for chance, offers in draws(market))
    kept = keep(revenue_by_profiles(*market, highest_first(offers)) for _, offers in draws(market))
    assert revenue_by_profiles(*market, rounded(market).offers) >= kept >= lottery


@counterexample
def test_no_fixed_rule_keeps_the_theorem():
    """Always taking the higher, the lower or the likelier price earns less than c(1)."""
    for market, rule, earned, best in [
        (AGAINST_HIGHER_PRICE, max, "12/25", "6/5"),
        (AGAINST_LOWER_PRICE, min, "1", "41/25"),
        (AGAINST_LIKELIER_PRICE, lambda x: max(x, key=x.get), "1129/2000", "2011/2000"),
    ]:
        offers = highest_first([(i, rule(x)) for i, x in weights(market).items()])
        assert revenue_by_profiles(*market, offers) == Fraction(earned)
        assert optimal_auction(*market) == Fraction(best)
        with precision():
            assert below(Fraction(earned) / Fraction(best), c(1))
