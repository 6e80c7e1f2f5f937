"""Claim 4: splitting one variable in two keeps E[Z], and does not raise E[min(Z, K)]."""

import pytest

from proofs_tests.examples.bernoulli import capped_mean, chance_of
from proofs_tests.examples.strategies import chance_lists, chances, positive_chances, stocks
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.part4_bernoulli import splitting
from proofs_tests.part4_bernoulli.bernoulli import mean_count

pytestmark = pytest.mark.step("splitting")

test_lemmas = Lemmas(
    [splitting],
    whole=[splitting.claim_4],
    near_misses={
        splitting.claim_4: [
            Sharper(
                "splitting changes nothing",
                lambda s, later, name, a, b, K: (
                    mean_count(s.plus(name, 1, a).plus(name, 1, b), K)
                    == mean_count(s.plus(name, 1, a + b), K)
                ),
            )
        ]
    },
)


@sampled(others=chance_lists, u=positive_chances, part=chances, K=stocks)
@near_miss("the loss is a·b·Pr[X = K]", short=0)
def test_exact_loss(others, u, part, K, short=1):
    """E[Z] stays, and E[min(Z, K)] falls by a·b·Pr[X = K − 1]."""
    a, b = u * part, u * (1 - part)
    whole, split = [*others, u], [*others, a, b]
    assert capped_mean(whole, len(split)) == capped_mean(split, len(split))
    assert capped_mean(whole, K) - capped_mean(split, K) == a * b * chance_of(others, K - short)
