"""The total variation from Binomial(KN, 1/N) to Poisson(K) is at most (1 − e^−K)/N."""

from fractions import Fraction

import pytest

from proofs_tests import kernel
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss
from proofs_tests.harness.numbers.enclosures import below, enclose, exp
from proofs_tests.oracles.poisson import distance_to_poisson
from proofs_tests.part4_bernoulli.binomial_limit import crowd
from proofs_tests.part5_poisson_limit import poisson_tv, stein_chen

pytestmark = pytest.mark.step("poisson-tv")

test_lemmas = Lemmas(
    [stein_chen, poisson_tv],
    whole=[
        poisson_tv.no_event_differs_more,
        poisson_tv.bernoulli_sums_are_nearly_poisson,
        poisson_tv.the_texts_distance,
        poisson_tv.the_bound_is_met,
    ],
    near_misses={
        poisson_tv.the_texts_distance: [
            Sharper(
                "99% of the bound is enough",
                lambda K, N: (
                    poisson_tv.distance(crowd(K * N, 1 / N), K)
                    <= Fraction(99, 100) * (1 - kernel.exp(-K)) / N
                ),
                witness=[1, 1],
            )
        ]
    },
)


@interval(
    "K from 1 to 10, 20 and 40, by N from 1 to 10, 20 and 50",
    K=[*range(1, 11), 20, 40],
    N=[*range(1, 11), 20, 50],
)
@near_miss("the bound is (1 − e^−K)/(N + 1)", extra=1)
@near_miss("the inequality is always strict", equal_at=None)
def test_distance_is_within_the_bound(K, N, extra=0, equal_at=(1, 1)):
    """Both sides have the form A − B·e^−K with rational A and B. At K = N = 1 their A and B are
    the same, so they are equal; elsewhere their enclosures separate."""
    A, B = distance_to_poisson(K, N)
    bound = Fraction(1, N + extra)
    assert ((A, B) == (bound, bound)) == ((K, N) == equal_at)
    if (K, N) != equal_at:
        assert below(enclose(A) - enclose(B) * exp(-K), enclose(bound) * (1 - exp(-K)))
