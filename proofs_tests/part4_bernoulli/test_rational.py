"""E[min(Z, K)] is 1-Lipschitz in each u(i), so rational u suffice."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.constructions.bernoulli import capped_mean
from proofs_tests.harness import follows, near_miss, proved, sampled
from proofs_tests.strategies import chances, stocks

pytestmark = pytest.mark.step("rational")


@proved
@sampled(X=st.integers(0, 5), K=stocks, u=chances, rise=chances)
@near_miss("the constant is 9/10", tenths=9)
def test_given_the_others(X: int, K: int, u, rise, tenths=10):
    """Given the sum X of the others, raising u raises E[min(Z, K)] by between 0 and as much.

    Left to the reader: averaging over X.
    """
    gain = capped_mean([u + rise], K, X) - capped_mean([u], K, X)
    assert follows([X >= 0, K >= 1, rise >= 0], gain >= 0, 10 * gain <= tenths * rise)


@sampled(pairs=st.lists(st.tuples(chances, chances), max_size=7), K=stocks)
@near_miss("the constant is 9/10", constant=Fraction(9, 10))
def test_all_chances_at_once(pairs, K, constant=1):
    """The change is at most Σ |u(i) − u′(i)|."""
    u, moved = [a for a, _ in pairs], [b for _, b in pairs]
    distance = sum(abs(a - b) for a, b in pairs)
    assert abs(capped_mean(u, K) - capped_mean(moved, K)) <= constant * distance
