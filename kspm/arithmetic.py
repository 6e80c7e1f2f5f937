"""The two number types, exact and float, and the few kernels that differ between them.

Callers see exact numbers as Fractions. Inside they are GMP's rationals, `mpq`, which are about
ten times as quick. Never combine one with a float: the result is a third type.
"""

from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

Number: TypeAlias = Fraction | float
Array: TypeAlias = NDArray[Any]  # float64, or mpq under dtype=object
Indices: TypeAlias = NDArray[np.intp]

FLOAT_NOISE = 1e-14
FFT_NOISE = 1e-16
LONGEST_DIRECT_PRODUCT = 9
FEWEST_FOR_QUICKSORT = 2000  # keys; a stable sort of fewer is as quick


@Rational.register
class _LowestTerms(NamedTuple):
    """A ratio that is already reduced, which `Fraction` copies as it is.

    Given two ints, `Fraction` would reduce them again, and that is slow for long ones.
    """

    numerator: int
    denominator: int


def is_exact(numbers: Array) -> bool:
    return numbers.dtype == object


def noise(numbers: Array) -> Any:
    """Returns the relative gap below which two results are a tie: 0 for exact numbers."""
    return 0 if is_exact(numbers) else FLOAT_NOISE


def zero(numbers: Array) -> Any:
    return mpq(0) if is_exact(numbers) else 0.0


def total(numbers: Array) -> Any:
    return mpq(numbers.sum()) if is_exact(numbers) else float(numbers.sum())


def as_ratio(number: Any) -> tuple[Any, Any]:
    """Returns a numerator and a denominator, so that a comparison can clear a long fraction."""
    return (number.numerator, number.denominator) if isinstance(number, mpq) else (number, 1)


def as_python(number: Any) -> Any:
    """Returns an `mpq` as a Fraction, and anything else as it is."""
    if not isinstance(number, mpq):
        return number
    ratio: Any = _LowestTerms(int(number.numerator), int(number.denominator))
    return Fraction(ratio)


def as_list(numbers: Array) -> list[Any]:
    """Returns the array's items as Python's own numbers."""
    items: list[Any] = numbers.tolist()
    return list(map(as_python, items)) if is_exact(numbers) else items


def stable_order(keys: Array) -> Indices:
    """Returns the order that sorts the keys, in which equal keys keep their places."""
    if is_exact(keys) or len(keys) < FEWEST_FOR_QUICKSORT:
        return np.argsort(keys, kind="stable")
    # NumPy's default sort is several times as quick, and only the ties need putting back.
    order = np.argsort(keys)
    rising = keys.take(order)
    if (is_new := rising[1:] != rising[:-1]).all():
        return order
    ranks = np.append(0, np.cumsum(is_new))
    stable: Indices = np.sort(ranks * len(keys) + order) % len(keys)
    return stable


def add(left: Array, right: Array) -> Array:
    """Returns the row-by-row sum of two stacks of polynomials."""
    shorter, longer = sorted((left, right), key=lambda rows: rows.shape[1])
    result = longer.copy(order="K")
    result[:, : shorter.shape[1]] += shorter
    return result


def multiply_directly(left: Array, right: Array, terms: int) -> Array:
    """Returns the first `terms` coefficients of the row-by-row product of two stacks of
    polynomials."""
    terms = min(terms, left.shape[1] + right.shape[1] - 1)
    if len(left) < left.shape[1]:  # loop over the rows or the columns, whichever are fewer
        return np.array([np.convolve(*pair)[:terms] for pair in zip(left, right, strict=True)])
    left, right = np.asfortranarray(left), np.asfortranarray(right)
    product = np.zeros((len(left), terms), left.dtype, order="F")
    for power in np.flatnonzero(left.any(axis=0)):
        part = right[:, : terms - power]
        product[:, power : power + part.shape[1]] += left[:, power, None] * part
    return product


def multiply(left: Array, right: Array, terms: int) -> Array:
    """Returns `multiply_directly`'s product by FFT, with an error relative to its largest term."""
    if left.shape[1] <= LONGEST_DIRECT_PRODUCT:
        return multiply_directly(left, right, terms)
    length = _quick_length(left.shape[1] + right.shape[1] - 1)
    product: Array = np.fft.irfft(np.fft.rfft(left, length) * np.fft.rfft(right, length), length)
    product = product[:, : min(terms, left.shape[1] + right.shape[1] - 1)]
    # Far above the mean number of sales there is only the FFT's own noise, so those terms go.
    is_signal = (product > FFT_NOISE * product.sum(axis=1, keepdims=True)).any(axis=0)
    return product[:, : len(is_signal) - is_signal[::-1].argmax()]


def _quick_length(terms: int) -> int:
    """Returns a length of at least `terms` that suits an FFT: a power of 2 times a small number.

    SciPy has such a function, but takes longer to load than most markets take to price.
    """
    return min(odd << ((terms - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15))
