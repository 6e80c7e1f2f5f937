"""c(K) ≥ 1 − 1/√(2πK)."""

from fractions import Fraction

import pytest

from proofs_tests.harness import Lemmas, Sharper, interval, near_miss
from proofs_tests.harness.numbers.enclosures import below, enclose, pi, sqrt
from proofs_tests.oracles.poisson import loss
from proofs_tests.part5_poisson_limit import stirling

pytestmark = pytest.mark.step("stirling")

test_lemmas = Lemmas(
    [stirling],
    whole=[stirling.stirling],
    near_misses={
        stirling.stirling: [
            Sharper(
                "1.01·π may stand for π",
                lambda K, m: Fraction(101, 100) * stirling.t(m, K) <= 1,
                witness=[40, 100],
            )
        ]
    },
)

SAMPLES = [
    lead * 10**power + last for power in range(4, 18) for lead in (1, 3, 7) for last in (1, 7)
]


def stirling_loss(K):
    return 1 / sqrt(2 * pi() * K)


@interval("every K up to 10^4", K=range(1, 10_001))
@near_miss("the loss is at most 1/√(2π(K + 1))", shift=1)
def test_every_small_k(K, shift=0):
    """The loss 1 − c(K), with K! as a running product, lies below 1/√(2πK)."""
    assert below(loss(K), stirling_loss(K + shift))


# At 10^18 the margin is 10^-19 of the loss, whose logarithm cancels another 20 digits.
@interval("85 values of K from 10^4 to 10^18", digits=100, K=[*SAMPLES, 10**18])
@near_miss("the relative margin is 1/(11K)", margin=11)
def test_large_k(K, margin=13):
    """The same with a relative margin of 1/(13K) to spare, using an enclosure of log Γ."""
    assert below(loss(K), stirling_loss(K) * (1 - 1 / enclose(margin * K)))
