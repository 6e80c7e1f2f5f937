"""Splitting down to variables of chance 1/N only lowers E[min(Z, K)]."""

import operator
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
from hypothesis import strategies as st

from proofs_tests.examples.bernoulli import capped, capped_mean
from proofs_tests.examples.strategies import stocks
from proofs_tests.harness import Lemmas, Sharper, exhaustive, near_miss, sampled
from proofs_tests.oracles.poisson import binomial_masses
from proofs_tests.part4_bernoulli import binomial_limit
from proofs_tests.part4_bernoulli.bernoulli import mean_count
from proofs_tests.part4_bernoulli.binomial_limit import crowd, pieces

pytestmark = pytest.mark.step("binomial-limit")

test_lemmas = Lemmas(
    [binomial_limit],
    whole=[binomial_limit.splitting_to_one_chance],
    near_misses={
        binomial_limit.splitting_to_one_chance: [
            Sharper(
                "one more variable of chance 1/N does not raise it either",
                lambda s, N, K: (
                    mean_count(crowd(pieces(s, 1 / N) + 1, 1 / N), K) <= mean_count(s, K)
                ),
            )
        ]
    },
)


def splits(N):
    return st.tuples(st.just(N), st.lists(st.integers(1, N), min_size=1, max_size=6))


SMALL_SPLITS = [
    (N, parts)
    for N in range(1, 6)
    for n in range(1, 5)
    for parts in combinations_with_replacement(range(1, N + 1), n)
]


@exhaustive(
    "up to 4 chances that are multiples of 1/N, N ≤ 5, K ≤ 4", split=SMALL_SPLITS, K=range(1, 5)
)
@sampled(split=st.integers(1, 12).flatmap(splits), K=stocks)
@near_miss("it always lowers it strictly", no_more=operator.lt)
def test_binomial_is_the_worst(split, K, no_more=operator.le):
    """With u(i) = t(i)/N, Binomial(Σ t, 1/N) gives no more; Σ t is KN when Σ u = K."""
    N, t = split
    u = [Fraction(part, N) for part in t]
    assert no_more(capped(binomial_masses(sum(t), N), K), capped_mean(u, K))
