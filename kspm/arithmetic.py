"""The two number types, exact and float, and the few kernels that differ between them."""

import math
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = Fraction | float
Array: TypeAlias = NDArray[Any]  # float64, or Fractions under dtype=object
Indices: TypeAlias = NDArray[np.intp]

FLOAT_NOISE = 1e-14
FFT_NOISE = 1e-16
LONGEST_DIRECT_PRODUCT = 9


def is_exact(numbers: Array) -> bool:
    return numbers.dtype == object


def noise(numbers: Array) -> Any:
    """The relative gap below which two results are a tie: none at all for Fractions."""
    return 0 if is_exact(numbers) else FLOAT_NOISE


def zero(numbers: Array) -> Any:
    return Fraction(0) if is_exact(numbers) else 0.0


def total(numbers: Array) -> Any:
    return Fraction(numbers.sum()) if is_exact(numbers) else float(numbers.sum())


def as_ratio(number: Number) -> tuple[Any, int]:
    """Numerator and denominator, so that a long Fraction can be cleared from a comparison."""
    return number.as_integer_ratio() if isinstance(number, Fraction) else (number, 1)


def add(left: Array, right: Array) -> Array:
    """The row-by-row sum of two stacks of polynomials."""
    shorter, longer = sorted((left, right), key=lambda rows: rows.shape[1])
    result = longer.copy(order="K")
    result[:, : shorter.shape[1]] += shorter
    return result


def multiply_directly(left: Array, right: Array, terms: int) -> Array:
    """The first `terms` coefficients of the row-by-row product of two stacks of polynomials."""
    terms = min(terms, left.shape[1] + right.shape[1] - 1)
    left, right = np.asfortranarray(left), np.asfortranarray(right)  # the loop is over columns
    product = np.zeros((len(left), terms), left.dtype, order="F")
    for power in np.flatnonzero(left.any(axis=0)):
        part = right[:, : terms - power]
        product[:, power : power + part.shape[1]] += left[:, power, None] * part
    return product


def multiply(left: Array, right: Array, terms: int) -> Array:
    """The same product, faster. In floats its error is relative to the largest coefficient."""
    if is_exact(left):
        return _multiply_as_integers(left, right, terms)
    if left.shape[1] <= LONGEST_DIRECT_PRODUCT:
        return multiply_directly(left, right, terms)
    from scipy import fft  # slow to load, and small markets never get here

    length = fft.next_fast_len(left.shape[1] + right.shape[1] - 1, real=True)
    product: Array = fft.irfft(fft.rfft(left, length) * fft.rfft(right, length), length)
    product = product[:, : min(terms, left.shape[1] + right.shape[1] - 1)]
    # Far above the mean number of sales there is only the FFT's own noise, so those terms go.
    is_signal = (product > FFT_NOISE * product.sum(axis=1, keepdims=True)).any(axis=0)
    return product[:, : len(is_signal) - is_signal[::-1].argmax()]


def _multiply_as_integers(left: Array, right: Array, terms: int) -> Array:
    """Reduce each coefficient once, where Fractions would reduce after every operation."""
    left, left_scale = _clear_denominators(left)
    right, right_scale = _clear_denominators(right)
    product = multiply_directly(left, right, terms)
    reduced: Array = np.frompyfunc(Fraction, 2, 1)(product, left_scale * right_scale)
    return reduced


def _clear_denominators(rows: Array) -> tuple[Array, Array]:
    numerators, denominators = np.frompyfunc(lambda x: x.as_integer_ratio(), 1, 2)(rows)
    scale = np.array([[math.lcm(*row)] for row in denominators], object)
    return numerators * (scale // denominators), scale
