"""float32 and float16 stand for the decimals that they print as: 24.95, and not 24.950000763."""

from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.validation import kinds_in
from kspm.menu import Menu, entries_at, lowest_prices

NARROW = (np.float16, np.float32)  # coarsest first
LARGEST_EXACT_POWER = 22  # of ten, in a float64


def coarsest(array: Array) -> Any:
    """Returns the narrowest of its types of float, or None if it has neither."""
    kinds = kinds_in(array)
    return next((kind for kind in NARROW if kind in kinds), None)


def widened(array: Array) -> Array:
    if coarsest(array) is None:
        return array
    if array.dtype != object:
        return _decimals(array)
    wide = array.copy()
    for kind in NARROW:
        places = np.flatnonzero([type(item) is kind for item in array])
        wide[places] = _decimals(array[places].astype(kind))
    return wide


def snapped(menu: Menu, buyers: Indices, prices: Array, kind: Any) -> Array:
    """Returns the prices, each moved down to a value that it exceeds only by digits that `kind`
    lacks."""
    entries = entries_at(menu, buyers, prices)
    below = menu.prices[np.maximum(entries - 1, lowest_prices(menu)[buyers])]
    with np.errstate(over="ignore"):
        rounded = prices.astype(kind)
        is_same = (below.astype(kind) == rounded) & np.isfinite(rounded) & (rounded > 0)
    return np.where(is_same & (below < prices) & (menu.prices[entries] != prices), below, prices)


def _decimals(narrow: Array) -> Array:
    """Returns the fewest digits that give each number back.

    Printing them all would be far slower.
    """
    wide = narrow.astype(np.float64)
    todo = np.flatnonzero(np.isfinite(wide))
    todo = todo[wide[todo] % 1 != 0]
    if narrow.dtype == np.float16:  # few enough to print
        distinct, places = np.unique(narrow[todo], return_inverse=True)
        wide[todo] = distinct.astype(str).astype(np.float64)[places]
        return wide
    fewest = np.finfo(narrow.dtype).precision
    for digits in range(fewest, fewest + 4):
        powers = np.maximum(0, digits - 1 - np.floor(np.log10(abs(wide[todo]))))
        rounded = np.round(wide[todo] * 10**powers) / 10**powers
        tiny = powers > LARGEST_EXACT_POWER
        rounded[tiny] = narrow[todo[tiny]].astype(str).astype(np.float64)
        fits = rounded.astype(narrow.dtype) == narrow[todo]
        wide[todo[fits]], todo = rounded[fits], todo[~fits]
    return wide
