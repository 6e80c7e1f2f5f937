"""The text goes on with Σ u = K but has only Σ u ≤ K. The worst case is K."""

from fractions import Fraction

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from proofs_tests.examples.bernoulli import capped_mean
from proofs_tests.examples.strategies import positive_chances, stocks
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss, sampled
from proofs_tests.harness.numbers.enclosures import below, enclose, precision
from proofs_tests.oracles.poisson import c, poisson_capped_mean
from proofs_tests.part5_poisson_limit import binomials, slack

pytestmark = pytest.mark.step("slack")

test_lemmas = Lemmas(
    [binomials, slack],
    whole=[slack.a_larger_mean_sells_less_each, slack.a_full_stock_is_the_worst],
    near_misses={
        slack.a_full_stock_is_the_worst: [
            Sharper("λ may exceed K", without=1, witness=[Fraction(101, 100), 1])
        ]
    },
)


def share(mean, K):
    return poisson_capped_mean(mean, K) / enclose(mean)


@interval(
    "K in {1, 2, 3, 5, 10, 20}, λ in steps of K/10 up to 2K",
    K=[1, 2, 3, 5, 10, 20],
    tenths=range(1, 20),
)
@near_miss("each step lowers it by 1/1000 or more", margin=Fraction(1, 1000))
def test_share_falls_along_a_grid(K, tenths, margin=0):
    """Each point's enclosure lies below the one before."""
    here, then = Fraction(K * tenths, 10), Fraction(K * (tenths + 1), 10)
    assert below(share(then, K) + enclose(margin), share(here, K))


@sampled(u=st.lists(positive_chances, min_size=1, max_size=6), K=stocks)
@near_miss("Σ u may exceed K", within_stock=False)
def test_slack_sequences_keep_the_constant(u, K, within_stock=True):
    """For λ = Σ u < K: E[min(Z, K)]/λ > E[min(Poisson(λ), K)]/λ > c(K), by enclosures."""
    mean = sum(u)
    assume(mean < K if within_stock else mean != K)
    with precision():
        assert below(share(mean, K), capped_mean(u, K) / mean)
        assert below(c(K), share(mean, K))
