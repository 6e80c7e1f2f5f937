"""E[min(P, K)] = K·(1 − e^−K·K^K/K!)."""

from fractions import Fraction

import pytest

import kspm
from proofs_tests import statement
from proofs_tests.harness import Lemmas, Sharper, interval, near_miss
from proofs_tests.harness.numbers.enclosures import agree, below, enclose
from proofs_tests.oracles.poisson import c, poisson_capped_mean
from proofs_tests.part5_poisson_limit import binomial_masses, poisson_identity, poisson_sum
from proofs_tests.tolerances import GUARANTEE_AGREEMENT

pytestmark = [pytest.mark.step("poisson-identity"), pytest.mark.contract]

test_lemmas = Lemmas(
    [poisson_identity, binomial_masses, poisson_sum],
    whole=[poisson_sum.masses_sum_to_one, poisson_sum.the_series_tends_to_its_sum],
    near_misses={
        poisson_sum.the_series_tends_to_its_sum: [
            Sharper(
                "the series stays below K·c(K) − 1/10^6",
                lambda K, j: (
                    poisson_sum.capped_series(j, K, K) <= K * statement.c(K) - Fraction(1, 10**6)
                ),
                witness=[1, 12],
            )
        ]
    },
)


@interval("every K up to 500", K=range(1, 501))
@near_miss("the two sides differ by 10^-40", error=Fraction(1, 10**40))
def test_sum_against_closed_form(K, error=0):
    """The sum from the definition, its tail bounded, agrees with K·c(K) to 50 decimals."""
    assert agree(poisson_capped_mean(K, K) + enclose(error), K * c(K))


# A logarithm near 10^6, and a sum near 10^5, cost about 12 digits.
@interval("K = 1,000, 4,321, 10,001 and 100,000", digits=75, K=[1_000, 4_321, 10_001, 100_000])
@near_miss("c(K + 1) may stand for c(K)", shift=1)
def test_sum_against_closed_form_for_large_k(K, shift=0):
    """The same, further out."""
    assert agree(poisson_capped_mean(K, K), K * c(K + shift))


@interval(
    "every K up to 300, and 10^3 to 10^18 by powers",
    digits=80,
    K=[*range(1, 301), *(10**e for e in range(3, 19))],
)
@near_miss("kspm's constant is c(K + 1)", shift=1)
def test_kspm_guarantee_is_this_constant(K, shift=0):
    """`kspm.guarantee` is within 1e-15 of c(K)."""
    assert below(abs(c(K + shift) - kspm.guarantee(K)), GUARANTEE_AGREEMENT)
