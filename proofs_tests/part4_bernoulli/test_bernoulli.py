"""With all prices 1, Z′ = min(Z, K), in any order."""

from itertools import product

import pytest
from hypothesis import strategies as st

from proofs_tests.examples.bernoulli import capped_mean
from proofs_tests.examples.sequences import first_k_sum, mean_z_prime
from proofs_tests.examples.strategies import chance_lists, stocks
from proofs_tests.harness import Lemmas, Sharper, exhaustive, near_miss, sampled
from proofs_tests.part4_bernoulli import bernoulli

pytestmark = pytest.mark.step("bernoulli")

test_lemmas = Lemmas(
    [bernoulli],
    whole=[bernoulli.z_prime_counts, bernoulli.z_prime_is_the_count],
    near_misses={bernoulli.z_prime_counts: [Sharper("the prices need not be 1", without=0)]},
)


@exhaustive(
    "all outcomes of 8 variables, K ≤ 9",
    hits=list(product([False, True], repeat=8)),
    K=range(1, 10),
)
@near_miss("Z′ = min(Z, K + 1)", extra_units=1)
def test_outcome_by_outcome(hits, K, extra_units=0):
    """The identity holds for each outcome, not only on average."""
    assert first_k_sum([1] * len(hits), hits, K) == min(sum(hits), K + extra_units)


@sampled(u=chance_lists, K=stocks, data=st.data())
@near_miss("E[Z′] = E[min(Z, K + 1)]", extra_units=1)
def test_order_does_not_matter(u, K, data, extra_units=0):
    """E[Z′] in any order is E[min(Z, K)]."""
    shuffled = data.draw(st.permutations(u))
    assert mean_z_prime([1] * len(u), shuffled, K) == capped_mean(u, K + extra_units)
