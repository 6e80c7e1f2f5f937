"""The shapes in which callers bring their buyers, flattened to sizes, values and probabilities."""

from collections.abc import Iterable, Mapping, MutableSequence, Sequence, Set
from contextlib import suppress
from copy import copy
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import ArrayLike

from kspm.arithmetic import Array, Indices
from kspm.inputs.labelled import aligned, by_label, is_frame, is_pandas
from kspm.inputs.validation import Blame, as_objects, check_kinds, described, holds_floats, kinds_in

Flat = tuple[Indices, Array, Array]
Names = Iterable[object] | None


def listed(buyers: Any, names: Names, expected: str, with_index: bool) -> tuple[list[Any], Names]:
    """Returns one item for each buyer, and the names, which may be the keys of a mapping."""
    # One buyer's own {value: probability} is no mapping of buyers.
    if isinstance(buyers, Mapping) and not any(isinstance(x, Number) for x in buyers.values()):
        if names is not None:
            raise TypeError("the keys of a mapping are the buyers' names, so pass no other names")
        buyers, names = buyers.values(), list(buyers)
    if labelled := by_label(buyers, with_index):
        buyers, names = labelled[0], labelled[1] if names is None else names
    if is_frame(buyers):
        raise TypeError(f"expected {expected} for each buyer; read a DataFrame with read_market")
    if isinstance(buyers, str | bytes | Mapping) or not isinstance(buyers, Iterable):
        raise TypeError(f"buyers must be an iterable of {expected}, not {described(buyers)}")
    # A generator may hand over the same dict or buffer each time, so each is copied as it comes.
    return list(map(_copy, buyers)), names


def checked_names(names: Names, buyers: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise TypeError(f"names must hold one name per buyer, not {described(names)}")
    if len(texts := tuple(map(str, names))) != buyers:
        raise ValueError(f"{len(texts)} names were given for {buyers} buyers")
    return texts


def from_mappings(rows: list[Any], blame: Blame) -> Flat:
    for buyer, row in enumerate(rows):
        if not isinstance(row, dict) and not is_pandas(row, "Series"):
            who = blame(buyer)
            raise TypeError(f"{who}: expected {{value: probability}}, not {described(row)}")
    values = (row if isinstance(row, dict) else row.index.array for row in rows)
    chances = (row.values() if isinstance(row, dict) else row.array for row in rows)
    return _sizes(rows), _joined(values), _joined(chances)


def from_matrices(values: ArrayLike, probabilities: ArrayLike) -> Flat:
    grid = _matrix(values, "values")
    masses = _matrix(aligned(values, probabilities), "probabilities")
    if grid.shape != masses.shape:
        raise ValueError(f"values have shape {grid.shape} but probabilities {masses.shape}")
    return np.full(len(grid), grid.shape[1]), grid.ravel(), masses.ravel()


def from_samples(rows: list[Any], blame: Blame) -> tuple[Flat, Indices]:
    """Returns the frequencies of each buyer's distinct values, and its number of observations."""
    rows = [_observed(row, buyer, blame) for buyer, row in enumerate(rows)]
    observations = _sizes(rows)
    owners = np.repeat(np.arange(len(rows)), observations)
    distinct, codes = _coded(_pooled(rows), lambda at: blame(int(owners[at])))
    pairs, counts = np.unique(owners * len(distinct) + codes, return_counts=True)
    buyers, codes = np.divmod(pairs, len(distinct))
    values = distinct[codes]
    divide: Any = np.divide if holds_floats(distinct) else np.frompyfunc(mpq, 2, 1)
    chances = divide(counts, observations[buyers])
    return (np.bincount(buyers, minlength=len(rows)), values, chances), observations


def _observed(sample: Any, buyer: int, blame: Blame) -> Any:
    """Returns one buyer's observations as a list or a one-dimensional array."""
    if type(sample) is list or (type(sample) is np.ndarray and sample.ndim == 1):
        return sample
    if isinstance(sample, str | bytes | Mapping | Set) or not isinstance(sample, Iterable):
        fault = f"expected a sequence of observed values, not {described(sample)}"
        raise TypeError(f"{blame(buyer)}: {fault}")
    if np.ma.is_masked(sample):
        raise ValueError(f"{blame(buyer)}: some observations are masked; pass only the others")
    if not hasattr(sample, "__array__"):
        return list(sample)
    if (observed := np.asarray(sample)).ndim != 1:
        fault = f"expected one row of observed values; got shape {observed.shape}"
        raise ValueError(f"{blame(buyer)}: {fault}")
    return observed


def _pooled(rows: list[Any]) -> Array:
    """Returns all the observations in one array: of NumPy's own type if that changes none."""
    dtypes = {getattr(row, "dtype", None) for row in rows}
    if len(dtypes) == 1 and None not in dtypes:
        return np.concatenate(rows)
    pooled = _joined(rows)
    if (kinds := kinds_in(pooled)) in ({float}, {int}):
        with suppress(OverflowError):
            return pooled.astype(kinds.pop())
    return pooled


def _coded(observed: Array, blame: Blame) -> tuple[Array, Indices]:
    """Returns the distinct observations, and each observation's place among them."""
    if observed.dtype.kind in "fiu":
        return np.unique(observed, return_inverse=True)
    check_kinds(observed, "value", blame)
    places: dict[tuple[type, Any], int] = {}  # with the type, since 1.0 is not exact as 1 is
    codes = [places.setdefault((type(item), item), len(places)) for item in observed]
    return as_objects(item for _, item in places), np.array(codes, np.intp)


def _copy(buyer: Any) -> Any:
    if type(buyer) in (dict, list, np.ndarray):  # the checks below take longer than the copy
        return buyer.copy()
    if isinstance(buyer, Mapping):
        return dict(buyer)
    return copy(buyer) if isinstance(buyer, MutableSequence | np.ndarray) else buyer


def _sizes(rows: Sequence[Any]) -> Indices:
    return np.array([len(row) for row in rows], np.intp)


def _joined(rows: Iterable[Iterable[Any]]) -> Array:
    return as_objects(chain.from_iterable(rows))


def _matrix(rows: ArrayLike, what: str) -> Array:
    if np.ma.is_masked(rows):
        raise ValueError(f"{what} has masked cells; fill them, and give them probability 0")
    matrix = np.asarray(rows) if hasattr(rows, "__array__") else _nested(rows)
    if matrix.shape == (0,):
        return matrix.reshape(0, 0)
    if matrix.ndim != 2:
        raise ValueError(f"{what} must be an n×m array, a row per buyer; got shape {matrix.shape}")
    return matrix


def _nested(rows: Any) -> Array:
    """Returns the rows as objects, so that NumPy neither rounds big ints nor turns all into text.

    It would make a float32 row Python's floats, so a row that is an array is first taken apart.
    """
    if isinstance(rows, list | tuple):
        rows = [list(np.asanyarray(row)) if _is_array(row) else row for row in rows]
    return np.array(rows, object)


def _is_array(row: Any) -> bool:
    return hasattr(row, "__array__") and np.ndim(row) > 0
