"""Claim 4: splitting one variable in two keeps E[Z], and does not raise E[min(Z, K)]."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_tests.constructions.bernoulli import capped_mean, chance_of
from proofs_tests.harness import follows, implies, near_miss, proved, sampled
from proofs_tests.strategies import chance_lists, chances, positive_chances, ratios, stocks

pytestmark = pytest.mark.step("splitting")

halves = ratios(0, 30, 60)


@proved
@sampled(
    [{"X": 1, "K": 2, "a": Fraction(1, 2), "b": Fraction(1, 3)}],
    X=st.integers(0, 5),
    K=stocks,
    a=halves,
    b=halves,
)
@near_miss("the loss falls on X = K", short=0)
def test_three_cases(X: int, K: int, a, b, short=1):
    """Given the sum X of the others, the split loses a·b if X = K − 1, and nothing if X ≤ K − 2
    or X ≥ K.

    Left to the reader: averaging over X.
    """
    lost = capped_mean([a + b], K, X) - capped_mean([a, b], K, X)
    assert follows(
        [X >= 0, K >= 1, a >= 0, b >= 0, a + b <= 1],
        implies(X < K - short, lost == 0),
        implies(X == K - short, lost == a * b),
        implies(X > K - short, lost == 0),
    )


@sampled(others=chance_lists, u=positive_chances, part=chances, K=stocks)
@near_miss("the loss is a·b·Pr[X = K]", short=0)
def test_exact_loss(others, u, part, K, short=1):
    """E[Z] stays, and E[min(Z, K)] falls by a·b·Pr[X = K − 1]."""
    a, b = u * part, u * (1 - part)
    whole, split = [*others, u], [*others, a, b]
    assert capped_mean(whole, len(split)) == capped_mean(split, len(split))
    assert capped_mean(whole, K) - capped_mean(split, K) == a * b * chance_of(others, K - short)
