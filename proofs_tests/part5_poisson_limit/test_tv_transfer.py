"""Close in total variation means close in E[min(·, K)]."""

from fractions import Fraction

import pytest

from proofs_tests.constructions.masses import Masses, sales_of_one, sales_of_other
from proofs_tests.examples.bernoulli import capped, total_variation
from proofs_tests.examples.strategies import distributions, stocks
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss, sampled
from proofs_tests.harness.numbers.enclosures import below, enclose, exp
from proofs_tests.oracles.poisson import binomial_masses, distance_to_poisson, poisson_capped_mean
from proofs_tests.part5_poisson_limit import tv_transfer

pytestmark = pytest.mark.step("tv-transfer")

test_lemmas = Lemmas(
    [tv_transfer],
    whole=[tv_transfer.any_two_distributions],
    near_misses={
        tv_transfer.any_two_distributions: [
            Sharper(
                "99% of K·d is enough",
                lambda masses, K, d: (
                    sales_of_other(masses, K) - sales_of_one(masses, K) <= Fraction(99, 100) * K * d
                ),
                witness=[Masses.EMPTY.plus(0, 1, 0), 2, 1],
            )
        ]
    },
)


@sampled(
    [{"one": [1, 0, 0], "other": [0, 0, 1], "K": 2}],
    one=distributions(6),
    other=distributions(6),
    K=stocks,
)
@near_miss("9/10 of that is enough", constant=Fraction(9, 10))
def test_any_two_distributions(one, other, K, constant=1):
    """For distributions on 0 to 5."""
    assert abs(capped(one, K) - capped(other, K)) <= constant * K * total_variation(one, other)


@interval("K from 1 to 8, by N from 2 to 8 and 30", K=range(1, 9), N=[*range(2, 9), 30])
@near_miss("a quarter of the distance is enough", constant=lambda K: Fraction(1, 4))
def test_binomial_against_poisson(K, N, constant=lambda K: K):
    """For the two distributions of the proof."""
    A, B = distance_to_poisson(K, N)
    gap = abs(enclose(capped(binomial_masses(K * N, N), K)) - poisson_capped_mean(K, K))
    assert below(gap, enclose(constant(K)) * (enclose(A) - enclose(B) * exp(-K)))
