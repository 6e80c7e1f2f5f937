"""The buyers: independent, each with a known finite distribution of values."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kspm.arithmetic import Array, Indices, Number, is_exact
from kspm.inputs import validation
from kspm.menu import Menu, tabulate


class Market:
    """Buyers numbered from 0, each given as {value: probability}.

    Ints, Fractions and Decimals make an exact market, whose results are Fractions. One float
    anywhere makes a float market. `market[i]` gives a buyer back.
    """

    _menu: Menu
    _names: Sequence[str] | None

    def __init__(
        self, buyers: Iterable[Mapping[Any, Any]], names: Iterable[object] | None = None
    ) -> None:
        if isinstance(buyers, Mapping | str) or not isinstance(buyers, Iterable):
            raise TypeError(
                "buyers must be an iterable of {value: probability}, "
                f"not {validation.described(buyers)}"
            )
        # A generator may hand over the same dict each time, so each is copied as it comes.
        rows = [dict(buyer) if isinstance(buyer, Mapping) else buyer for buyer in buyers]
        self._names = _checked_names(names, len(rows))
        for buyer, row in enumerate(rows):
            if not isinstance(row, dict):
                raise TypeError(
                    f"{label(self, buyer)}: expected {{value: probability}}, "
                    f"not {validation.described(row)}"
                )
        self._load(
            np.array([len(row) for row in rows], np.intp),
            validation.as_objects(chain.from_iterable(rows)),
            validation.as_objects(chain.from_iterable(row.values() for row in rows)),
        )

    @classmethod
    def from_arrays(
        cls, values: ArrayLike, probabilities: ArrayLike, names: Iterable[object] | None = None
    ) -> "Market":
        """One row per buyer, its values in any order. Pad short rows with probability 0."""
        grid, masses = _matrix(values, "values"), _matrix(probabilities, "probabilities")
        if grid.shape != masses.shape:
            raise ValueError(f"values have shape {grid.shape} but probabilities {masses.shape}")
        market = cls.__new__(cls)
        market._names = _checked_names(names, len(grid))
        market._load(np.full(len(grid), grid.shape[1]), grid.ravel(), masses.ravel())
        return market

    def _load(self, sizes: Indices, values: Array, probabilities: Array) -> None:
        def blame_buyer(buyer: int) -> str:
            return label(self, buyer)

        def blame_entry(position: int) -> str:
            return label(self, int(np.searchsorted(np.cumsum(sizes), position, side="right")))

        if not sizes.all():
            raise ValueError(
                f"{blame_buyer(int(sizes.argmin()))}: no values, so probabilities sum to 0, not 1"
            )
        exact = not (validation.holds_floats(values) or validation.holds_floats(probabilities))
        values = validation.checked_numbers(values, exact, "value", blame_entry)
        masses = validation.checked_numbers(probabilities, exact, "probability", blame_entry)
        validation.check_sums(masses, sizes, probabilities, blame_buyer)
        validation.check_no_overflow(values, sizes, blame_buyer)
        self._menu = tabulate(sizes, values, masses)

    @property
    def names(self) -> Sequence[str] | None:
        """The buyers' names, if any were given."""
        return self._names

    @property
    def exact(self) -> bool:
        """Whether results are Fractions."""
        return is_exact(self._menu.prices)

    def __len__(self) -> int:
        return len(self._menu.starts) - 1

    def __getitem__(self, buyer: int) -> dict[Number, Number]:
        if not -len(self) <= operator.index(buyer) < len(self):
            raise IndexError(f"buyer {buyer} is not in this market of {len(self)} buyers")
        menu, buyer = self._menu, int(buyer) % len(self)
        own = slice(menu.starts[buyer], menu.starts[buyer + 1] - 1)
        return dict(zip(menu.prices[own].tolist(), menu.masses[own].tolist(), strict=True))

    def __iter__(self) -> Iterator[dict[Number, Number]]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<kspm.Market of {len(self):,} buyers, {'exact' if self.exact else 'in floats'}>"


def menu_of(market: Market) -> Menu:
    if not isinstance(market, Market):
        raise TypeError(f"market must be a kspm.Market, not {validation.described(market)}")
    return market._menu


def market_of(menu: Menu, names: Sequence[str] | None) -> Market:
    market = Market.__new__(Market)
    market._menu, market._names = menu, names
    return market


def in_floats(market: Market) -> Market:
    return Market(({v: float(p) for v, p in buyer.items()} for buyer in market), market.names)


def label(market: Market, buyer: int) -> str:
    return f"buyer {buyer}" + ("" if market.names is None else f" ({market.names[buyer]!r})")


def _checked_names(names: Iterable[object] | None, buyers: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise TypeError(f"names must hold one name per buyer, not {validation.described(names)}")
    texts = tuple(map(str, names))
    if len(texts) != buyers:
        raise ValueError(f"{len(texts)} names were given for {buyers} buyers")
    return texts


def _matrix(rows: ArrayLike, what: str) -> Array:
    if np.ma.is_masked(rows):
        raise ValueError(f"{what} has masked cells; fill them, and give them probability 0")
    # Nested lists stay objects, so that NumPy neither rounds big ints nor turns all into text.
    matrix = np.asarray(rows) if hasattr(rows, "__array__") else np.array(rows, object)
    if matrix.shape == (0,):
        return matrix.reshape(0, 0)
    if matrix.ndim != 2:
        raise ValueError(f"{what} must be an n×m array, a row per buyer; got shape {matrix.shape}")
    return matrix
