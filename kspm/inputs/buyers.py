"""The shapes in which callers bring their buyers, flattened to sizes, values and probabilities."""

from collections import Counter
from collections.abc import Iterable, Mapping, MutableSequence, Sequence, Set
from copy import copy
from fractions import Fraction
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kspm.arithmetic import Array, Indices
from kspm.inputs.labelled import aligned, by_label, is_frame, is_pandas
from kspm.inputs.validation import Blame, as_objects, described, holds_floats

Flat = tuple[Indices, Array, Array]
Names = Iterable[object] | None


def listed(buyers: Any, names: Names, expected: str) -> tuple[list[Any], Names]:
    """One item for each buyer. The keys of a mapping are the names."""
    # One buyer's own {value: probability} is no mapping of buyers.
    if isinstance(buyers, Mapping) and not any(isinstance(x, Number) for x in buyers.values()):
        if names is not None:
            raise TypeError("the keys of a mapping are the buyers' names, so pass no other names")
        buyers, names = buyers.values(), list(buyers)
    if labelled := by_label(buyers):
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
    """The frequencies, and each buyer's number of observations."""
    tallies = [_tally(row, blame(buyer)) for buyer, row in enumerate(rows)]
    values = _joined(own for own, _ in tallies)
    if holds_floats(values):
        chances = np.concatenate([counts / max(1, counts.sum()) for _, counts in tallies])
    else:
        totals = [(counts.tolist(), int(counts.sum())) for _, counts in tallies]
        chances = _joined([Fraction(count, total) for count in own] for own, total in totals)
    observations = np.array([counts.sum() for _, counts in tallies], np.intp)
    return (_sizes([own for own, _ in tallies]), values, chances), observations


def _tally(sample: Any, who: str) -> tuple[Sequence[Any] | Array, Indices]:
    if isinstance(sample, str | bytes | Mapping | Set) or not isinstance(sample, Iterable):
        raise TypeError(f"{who}: expected a sequence of observed values, not {described(sample)}")
    if np.ma.is_masked(sample):
        raise ValueError(f"{who}: some observations are masked; pass only the others")
    observed = np.asarray(sample) if hasattr(sample, "__array__") else as_objects(sample)
    if observed.ndim != 1:
        raise ValueError(f"{who}: expected one row of observed values; got shape {observed.shape}")
    if observed.dtype.kind in "fiu":
        return np.unique(observed, return_counts=True)
    try:
        counts = Counter((type(item), item) for item in observed)  # True is not 1, nor 1.0 exact
    except TypeError:
        raise TypeError(f"{who}: observed values must be numbers: {described(sample)}") from None
    return [item for _, item in counts], np.array(list(counts.values()), np.intp)


def _copy(buyer: Any) -> Any:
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
    """As objects, so that NumPy neither rounds big ints nor turns all into text. It would make a
    float32 row Python's floats, so a row that is an array is first taken apart."""
    if isinstance(rows, list | tuple):
        rows = [list(np.asanyarray(row)) if _is_array(row) else row for row in rows]
    return np.array(rows, object)


def _is_array(row: Any) -> bool:
    return hasattr(row, "__array__") and np.ndim(row) > 0
