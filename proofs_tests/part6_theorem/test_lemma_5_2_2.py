"""Lemma 5.2.2: E[Z′] ≥ c(K)·E[Z]."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.constructions.variables import Variables
from proofs_tests.examples.encoding import listed
from proofs_tests.examples.inputs import SMALL_SEQUENCES
from proofs_tests.examples.sequences import Prices, mean_z, mean_z_prime
from proofs_tests.examples.strategies import positive_amounts, positive_chances, price_sequences
from proofs_tests.harness import Lemmas, Sharper, exhaustive, near_miss, sampled
from proofs_tests.oracles.poisson import c_above
from proofs_tests.oracles.revenue import revenue_of_pairs
from proofs_tests.part6_theorem import de_moivre, lemma_5_2_2, repeated_moves, texts_route

pytestmark = pytest.mark.step("lemma-5.2.2")

RISING = listed(Variables, [(0, 1, Fraction(9, 10)), (1, 100, Fraction(1, 10))])
test_lemmas = Lemmas(
    [de_moivre, lemma_5_2_2, repeated_moves, texts_route],
    whole=[lemma_5_2_2.lemma_5_2_2, texts_route.lemma_5_2_2_as_in_the_text],
    near_misses={
        lemma_5_2_2.lemma_5_2_2: [Sharper("Σ u may exceed K", without=3)],
        texts_route.lemma_5_2_2_as_in_the_text: [
            Sharper("the prices may be in any order", without=1, witness=[RISING, 1])
        ],
    },
)

EVEN = Prices([Fraction(1)] * 6, [Fraction(1, 6)] * 6, 1)


@exhaustive(
    "all 3 prices from {4, 2, 1}, with chances in thirds and Σ u ≤ K ≤ 2",
    prices=[prices for prices in SMALL_SEQUENCES if sum(prices.u) <= prices.K],
)
@sampled([{"prices": EVEN}], prices=price_sequences(within_stock=True))
@near_miss("c(K + 1) may stand for c(K)", shift=1)
def test_lemma(prices, shift=0):
    """In exact arithmetic, against a fraction just above c(K)."""
    z, u, K = prices
    assert mean_z_prime(z, u, K) >= c_above(K + shift) * mean_z(z, u)


@sampled(
    [{"kinds": [(Fraction(1), Fraction(1), 40)], "K": 2}],
    kinds=st.lists(
        st.tuples(positive_amounts, positive_chances, st.integers(1, 25)), min_size=1, max_size=3
    ),
    K=st.integers(1, 12),
)
@near_miss("c(K) + 1/100 may stand for c(K)", sharper=Fraction(1, 100))
def test_lemma_on_long_sequences(kinds, K, sharper=0):
    """Up to 75 variables, where the bound is nearly met, with E[Z′] by recursion."""
    pairs = sorted(((z, u) for z, u, copies in kinds for _ in range(copies)), reverse=True)
    scale = min(1, K / sum(u for _, u in pairs))
    pairs = [(z, u * scale) for z, u in pairs]
    assert revenue_of_pairs(pairs, K) >= (c_above(K) + sharper) * sum(z * u for z, u in pairs)
