"""pandas and polars objects. Neither is imported: whoever passes one has loaded its library."""

import sys
from itertools import pairwise
from typing import Any

import numpy as np


def is_pandas(thing: object, kind: str, within: str = "pandas") -> bool:
    return isinstance(thing, getattr(sys.modules.get(within), kind, ()))


def is_frame(thing: object) -> bool:
    polars_frame = getattr(sys.modules.get("polars"), "DataFrame", ())
    return is_pandas(thing, "DataFrame") or isinstance(thing, polars_frame)


def by_label(buyers: Any, with_index: bool) -> tuple[list[Any], list[Any] | None] | None:
    """Returns the items and labels of a pandas Series or groupby. Row numbers are no labels.

    A group is a Series if `with_index`, and otherwise an array of its values.
    """
    if is_pandas(buyers, "SeriesGroupBy", within="pandas.api.typing"):
        return _groups(buyers, with_index)
    if is_pandas(buyers, "Series"):
        is_numbered = is_pandas(buyers.index, "RangeIndex") and buyers.index.name is None
        return list(buyers), None if is_numbered else list(buyers.index)
    return None


def _groups(grouped: Any, with_index: bool) -> tuple[list[Any], list[Any]]:
    """Returns the groups and their keys. Slicing an array is far quicker than making a Series."""
    numbers = grouped.ngroup().to_numpy()
    if not (numbers >= 0).all():
        raise ValueError("some rows are in no group, as they lack a buyer; drop them first")
    sizes = grouped.size()
    if is_frame(sizes):  # as_index=False
        sizes = sizes.set_index(list(sizes.columns[:-1])).iloc[:, 0]
    order = np.argsort(numbers, kind="stable")
    rows = grouped.obj.iloc[order].iloc if with_index else np.asarray(grouped.obj)[order]
    ends = pairwise([0, *np.cumsum(sizes.to_numpy()).tolist()])
    return [rows[start:stop] for start, stop in ends], sizes.index.tolist()


def aligned(values: Any, probabilities: Any) -> Any:
    """Returns the probabilities, with their rows and columns in the order of the values' labels."""
    if not (is_frame(values) and is_frame(probabilities)) or values.shape != probabilities.shape:
        return probabilities
    columns = _order(list(values.columns), list(probabilities.columns), "columns")
    if not is_pandas(probabilities, "DataFrame"):
        return probabilities[:, columns]
    if is_pandas(values, "DataFrame") and not values.index.equals(probabilities.index):
        rows = _order(list(values.index), list(probabilities.index), "rows")
        probabilities = probabilities.iloc[rows]
    return probabilities.iloc[:, columns]


def _order(ours: list[Any], theirs: list[Any], what: str) -> list[int]:
    """Returns where each of our labels stands among theirs. Unrelated labels pair by position."""
    if set(ours).isdisjoint(theirs):  # value_low goes with chance_low
        ours, theirs = _stems(ours), _stems(theirs)
        if set(ours) != set(theirs):
            ours = theirs
    if ours == theirs:
        return list(range(len(ours)))
    place = {label: at for at, label in enumerate(theirs)}
    if set(ours) != set(place) or len(place) < len(theirs):
        raise ValueError(
            f"the {what} of values and probabilities have labels that cannot be matched; "
            "give them the same labels, or pass arrays to pair them by position"
        )
    return [place[label] for label in ours]


def _stems(labels: list[Any]) -> list[str]:
    """Returns the labels without the start and the end that all of them share."""
    texts = list(map(str, labels))
    start = len(common_prefix(texts))
    end = len(common_prefix([text[start:][::-1] for text in texts]))
    return [text[start : len(text) - end] for text in texts]


def common_prefix(texts: list[str]) -> str:
    """Returns the longest start that all the texts share."""
    first, last = min(texts, default=""), max(texts, default="")
    return first[: next((at for at, c in enumerate(first) if c != last[at]), len(first))]
