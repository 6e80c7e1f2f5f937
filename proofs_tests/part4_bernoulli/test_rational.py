"""E[min(Z, K)] is 1-Lipschitz in each u(i), so rational u suffice."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.examples.bernoulli import capped_mean
from proofs_tests.examples.strategies import chances, stocks
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.part4_bernoulli import rational
from proofs_tests.part4_bernoulli.bernoulli import mean_count

pytestmark = pytest.mark.step("rational")

test_lemmas = Lemmas(
    [rational],
    whole=[rational.one_chance_moves, rational.rational_chances_suffice],
    near_misses={
        rational.rational_chances_suffice: [
            Sharper(
                "rounding changes nothing",
                lambda s, N, K: mean_count(s, K) == mean_count(rational.on_grid(s, 1 / N), K),
            )
        ]
    },
)


@sampled(pairs=st.lists(st.tuples(chances, chances), max_size=7), K=stocks)
@near_miss("the constant is 9/10", constant=Fraction(9, 10))
def test_all_chances_at_once(pairs, K, constant=1):
    """The change is at most Σ |u(i) − u′(i)|."""
    u, moved = [a for a, _ in pairs], [b for _, b in pairs]
    distance = sum(abs(a - b) for a, b in pairs)
    assert abs(capped_mean(u, K) - capped_mean(moved, K)) <= constant * distance
