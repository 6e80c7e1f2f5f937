"""Turns what callers pass into clean arrays, or says which buyer is wrong and why."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from typing import Any

import numpy as np
from gmpy2 import mpq

from kspm.arithmetic import Array, Indices, is_exact
from kspm.effort.limits import EXACT_NUMBER_DIGITS

SUM_TOLERANCE = 1e-9

Blame = Callable[[int], str]  # the words for the buyer at a position


def checked_count(count: Any, what: str) -> int:
    is_number = isinstance(count, numbers.Real) and not isinstance(count, bool)
    if not is_number or not isinstance(count, numbers.Integral) or count < 1:
        kind = ValueError if is_number else TypeError
        raise kind(f"{what} must be a positive integer, not {described(count)}")
    return int(count)


def checked_units(units: Any) -> int:
    return checked_count(units, "units")


def described(thing: object) -> str:
    return f"{reprlib.repr(thing)} ({type(thing).__name__})"


def as_objects(items: Iterable[Any]) -> Array:
    return np.fromiter(items, object)


def kinds_in(array: Array) -> set[type]:
    return set(map(type, array)) if array.dtype == object else {array.dtype.type}


def holds_floats(array: Array) -> bool:
    return any(issubclass(kind, float | np.floating) for kind in kinds_in(array))


def check_kinds(array: Array, what: str, blame: Blame) -> None:
    """Raises TypeError at the first item that is not a number."""
    wrong = {kind for kind in kinds_in(array) if not is_number_type(kind)}
    if wrong and len(array):
        at = next(i for i, item in enumerate(array) if type(item) in wrong)
        raise TypeError(f"{blame(at)}: {what} must be a number, not {described(array[at])}")


def checked_numbers(array: Array, exact: bool, what: str, blame: Blame) -> Array:
    """Returns `array` as exact numbers or as float64, all finite and not negative."""
    check_kinds(array, what, blame)
    if exact:
        clean = as_objects(_fraction(item, what, blame, at) for at, item in enumerate(array))
    else:
        clean = _floats(array)
    if len(clean) and not 0 <= clean.min() <= clean.max() < math.inf:
        at = int(((clean >= 0) & (clean < math.inf)).argmin())
        raise ValueError(f"{blame(at)}: {what} {_fault(array[at], clean[at])}")
    return clean


def check_sums(masses: Array, sizes: Indices, given: Array, blame: Blame) -> None:
    """Raises ValueError unless each buyer's masses sum to 1, as nearly as their type allows."""
    with np.errstate(over="ignore"):
        sums = np.add.reduceat(masses, np.cumsum(sizes) - sizes)
    coarse = [np.finfo(kind).eps for kind in kinds_in(given) if issubclass(kind, np.floating)]
    tolerance = 0 if is_exact(masses) else max([SUM_TOLERANCE, *(8 * float(e) for e in coarse)])
    if (off := abs(sums - 1) > tolerance).any():
        buyer = int(off.argmax())
        raise ValueError(f"{blame(buyer)}: probabilities sum to {sums[buyer]}, not 1")


def check_no_overflow(values: Array, sizes: Indices, blame: Blame) -> None:
    if is_exact(values) or float(values.max(initial=0)) * len(sizes) < math.inf:
        return
    tops = np.maximum.reduceat(values, np.cumsum(sizes) - sizes)
    with np.errstate(over="ignore"):
        if tops.sum() == math.inf:
            raise ValueError(
                f"{blame(int(tops.argmax()))}: value {tops.max()} is so large that revenue "
                "overflows a float; use a larger unit of money, or exact numbers"
            )


@cache
def is_number_type(kind: type) -> bool:
    """Returns whether this type holds real numbers. It is cached, since every cell asks."""
    return issubclass(kind, numbers.Real | Decimal) and not issubclass(kind, bool | np.timedelta64)


def _fraction(item: Any, what: str, blame: Blame, at: int) -> Any:
    if type(item) is mpq:
        return item
    if isinstance(item, numbers.Rational):  # int() sheds NumPy's fixed width
        return mpq(int(item.numerator), int(item.denominator))
    if not isinstance(item, Decimal):
        raise TypeError(f"{blame(at)}: {what} must be an int, Fraction or float: {described(item)}")
    if not item.is_finite() or abs(item.adjusted()) > EXACT_NUMBER_DIGITS:
        fault = f"is not a finite number of at most {EXACT_NUMBER_DIGITS:,} digits"
        raise ValueError(f"{blame(at)}: {what} {item} {fault}")
    return mpq(*item.as_integer_ratio())


def _floats(array: Array) -> Array:
    try:
        return array.astype(np.float64, copy=False)
    except OverflowError:
        return np.array([math.inf if abs(item) >= 2**1023 else float(item) for item in array])


def _fault(given: Any, clean: Any) -> str:
    if clean != clean:
        return "is NaN"
    if abs(clean) == math.inf:
        return "is infinite" if abs(given) == math.inf else "is too large for a float"
    return f"{given} is negative"
