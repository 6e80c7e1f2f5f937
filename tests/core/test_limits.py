"""Work past a limit is refused before it starts."""

from fractions import Fraction as F

import numpy as np
import pytest

import kspm

pytestmark = pytest.mark.promise


def crowd(n, values=1):
    grid = np.tile(np.arange(1.0, values + 1), (n, 1))
    return kspm.Market.from_arrays(grid, np.full_like(grid, 1 / values))


def long_fractions(n):
    return kspm.Market([{1: 1 - F(1, 10**900), 2: F(1, 10**900)}] * n)


@pytest.mark.parametrize(
    ("market", "units", "message"),
    [
        (lambda: crowd(200_001), 1, "improve takes at most 200,000 buyers"),
        (lambda: crowd(20_000), 10_000, "100,000,000 buyers × units"),
        (lambda: long_fractions(200), 100, "exact improve takes at most .* use floats"),
    ],
)
def test_improve(market, units, message):
    with pytest.raises(ValueError, match=message):
        kspm.improve(market(), units, [])


@pytest.mark.parametrize(
    ("market", "units", "message"),
    [
        (lambda: crowd(100_001, 10), 1, "at most 1,000,000 values"),
        (lambda: crowd(100_000), 50_000, "values × units"),
        (lambda: long_fractions(200), 100, "exact optimal_revenue takes at most"),
    ],
)
def test_optimal_revenue(market, units, message):
    with pytest.raises(ValueError, match=message):
        kspm.optimal_revenue(market(), units)


@pytest.mark.parametrize("units", [200_001, 10**12])
def test_no_limit_when_every_buyer_can_have_a_unit(units):
    market = crowd(200_001)
    assert kspm.improve(market, units, []).revenue == 200_001
    assert kspm.optimal_revenue(market, units) == 200_001
