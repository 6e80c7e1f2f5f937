"""Promises of inner functions that the public ones show only at great sizes, or after a fault."""

from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest

import kspm
from kspm.arithmetic import FEWEST_FOR_QUICKSORT, multiply, stable_order
from kspm.market import menu_of
from kspm.rounding import mechanism
from proofs_tests.markets.draws import Draws
from proofs_tests.tolerances import FLOAT_AGREEMENT

pytestmark = pytest.mark.promise


@pytest.mark.parametrize("highest", range(12))
def test_a_product_keeps_every_term_of_even_its_faintest_row(highest):
    left, right = np.zeros((2, 2, 12))
    left[0, 0] = right[0, 0] = right[1, -1] = 1
    left[1, highest] = 1e-30
    for found, one, other in zip(multiply(left, right, 100), left, right, strict=True):
        true = np.convolve(one, other)
        error = np.pad(found, (0, len(true) - len(found))) - true
        assert abs(error).max() <= FLOAT_AGREEMENT * true.max()


def test_a_product_at_each_length_of_its_fft(seed):
    random = Draws(seed).arrays
    for widths in product(range(1, 34), repeat=2):
        left, right = (1 + random.random((1, width)) for width in widths)
        assert multiply(left, right, 100)[0] == pytest.approx(np.convolve(left[0], right[0]))


@pytest.mark.parametrize("distinct", [1, 3, 500, 10**9])
def test_many_keys_are_sorted_stably(distinct, seed):
    """With and without ties for the least key, which lies last."""
    keys = Draws(seed).arrays.randint(distinct, size=2 * FEWEST_FOR_QUICKSORT).astype(float)
    for least in [], [-1], [-1, -1], [-1, -2]:
        own = np.append(keys, least)
        assert stable_order(own).tolist() == sorted(range(len(own)), key=own.__getitem__)


def test_a_product_ends_with_its_last_term():
    stack = np.eye(1, 16)
    assert multiply(stack, stack, 100).shape == (1, 1)


@pytest.mark.parametrize(("price", "bound"), [(1.0, 0.99), (F(1), 1 - F(1, 10**30))])
def test_revenue_above_the_bound_is_a_fault_and_stays_visible(price, bound):
    menu, first = menu_of(kspm.Market([{price: 1}])), np.array([0])
    assert mechanism(menu, 1, first, first, np.array([price]), bound).revenue == 1
