"""The buyers: independent, each with a known finite distribution of values."""

import copy
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kspm.arithmetic import Array, Indices, Number, as_list, is_exact
from kspm.fit.fitting import fitted
from kspm.fit.sample import Sample, sample_of, without_repetition
from kspm.inputs import buyers as shapes
from kspm.inputs import distributions as laws
from kspm.inputs import narrow, validation
from kspm.inputs.true_tail import TrueTail, with_prices
from kspm.menu import Menu, tabulate


class Market:
    """Buyers numbered from 0, each given as {value: probability} or as a pandas Series.

    In a mapping of buyers, the keys are their names. Ints, Fractions and Decimals make an exact
    market, whose results are Fractions. One float anywhere makes a float market. `market[i]` gives
    a buyer back.
    """

    _menu: Menu
    _names: Sequence[str] | None
    _precision: Any = None  # float32 or float16, if the values came as such
    _sample_sizes: Array | None = None  # if it is fitted: of each buyer, before any copies
    _true_tails: Sequence[TrueTail | None] = ()  # if it stands for distributions

    def __init__(
        self, buyers: Iterable[Any] | Mapping[Any, Any], names: Iterable[object] | None = None
    ) -> None:
        rows = self._listed(buyers, names, "{value: probability}", with_index=True)
        self._load(*shapes.from_mappings(rows, partial(label, self)))

    @classmethod
    def from_arrays(
        cls, values: ArrayLike, probabilities: ArrayLike, names: Iterable[object] | None = None
    ) -> "Market":
        """Returns the market with a row per buyer, whose values may come in any order.

        Pad short rows with probability 0. Two DataFrames are matched by their labels.
        """
        market, flat = cls.__new__(cls), shapes.from_matrices(values, probabilities)
        market._names = shapes.checked_names(names, len(flat[0]))
        market._load(*flat)
        return market

    @classmethod
    def from_samples(
        cls,
        samples: Iterable[Any] | Mapping[Any, Any],
        names: Iterable[object] | None = None,
        *,
        known: bool = False,
    ) -> "Market":
        """Returns a market fitted to a sequence or array of observed values for each buyer.

        With `known`, the observations are the whole distribution, and all are equally likely.
        """
        market = cls.__new__(cls)
        rows = market._listed(samples, names, "observed values")
        frequencies, sizes = shapes.from_samples(rows, partial(label, market))
        market._load(*frequencies)
        if not known and (sample := sample_of(market._menu, sizes)):
            fit_to(market, without_repetition(sample))
        return market

    @classmethod
    def from_distributions(
        cls,
        distributions: Iterable[Any] | Mapping[Any, Any],
        names: Iterable[object] | None = None,
        points: int = laws.DEFAULT_POINTS,
    ) -> "Market":
        """Returns the market of a scipy.stats distribution for each buyer.

        A finite discrete one is kept as it is. Any other is rounded down to at most `points`
        values, each with its true chance of a sale. So `design`'s revenue is what its prices really
        earn, but its upper bound is the grid's.
        """
        market = cls.__new__(cls)
        rows = market._listed(distributions, names, "scipy.stats distributions")
        grids, market._true_tails = laws.from_distributions(rows, points, partial(label, market))
        market._load(*grids)
        return market

    def _listed(
        self, buyers: Any, names: shapes.Names, expected: str, with_index: bool = False
    ) -> list[Any]:
        """Returns one item for each buyer. The names are kept."""
        rows, names = shapes.listed(buyers, names, expected, with_index)
        self._names = shapes.checked_names(names, len(rows))
        return rows

    def _load(self, sizes: Indices, values: Array, probabilities: Array) -> None:
        blame_buyer = partial(label, self)

        def blame_entry(position: int) -> str:
            return label(self, int(np.searchsorted(np.cumsum(sizes), position, side="right")))

        if not sizes.all():
            who = blame_buyer(int(sizes.argmin()))
            raise ValueError(f"{who}: no values, so probabilities sum to 0, not 1")
        exact = not (validation.holds_floats(values) or validation.holds_floats(probabilities))
        self._precision = narrow.coarsest(values)
        values = narrow.widened(values) if self._precision else values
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

    @property
    def fitted(self) -> bool:
        """Whether the chances are estimates from a sample, and so is every figure."""
        return self._sample_sizes is not None

    def __len__(self) -> int:
        return len(self._menu.starts) - 1

    def __getitem__(self, buyer: int) -> dict[Number, Number]:
        if not -len(self) <= operator.index(buyer) < len(self):
            raise IndexError(f"buyer {buyer} is not in this market of {len(self)} buyers")
        menu, buyer = self._menu, int(buyer) % len(self)
        own = slice(menu.starts[buyer], menu.starts[buyer + 1] - 1)
        return dict(zip(as_list(menu.prices[own]), as_list(menu.masses[own]), strict=True))

    def __iter__(self) -> Iterator[dict[Number, Number]]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        kind = "exact" if self.exact else "in floats"
        if self._sample_sizes is not None:
            kind += f", fitted to {self._sample_sizes.sum():,.0f} observations"
        return f"<kspm.Market of {len(self):,} buyers, {kind}>"


def menu_of(market: Market) -> Menu:
    if not isinstance(market, Market):
        raise TypeError(f"market must be a kspm.Market, not {validation.described(market)}")
    return market._menu


def precision_of(market: Market) -> Any:
    return market._precision


def market_of(menu: Menu, names: Sequence[str] | None) -> Market:
    market = Market.__new__(Market)
    market._menu, market._names = menu, names
    return market


def sample_sizes_of(market: Market) -> Array | None:
    return market._sample_sizes


def fit_to(market: Market, sample: Sample) -> None:
    """Replaces the frequencies in a new market by the fitted chances."""
    market._menu, market._sample_sizes = fitted(sample), sample.sizes


def with_menu(market: Market, menu: Menu, names: Sequence[str] | None) -> Market:
    changed = copy.copy(market)
    changed._menu, changed._names = menu, names
    return changed


def refined(market: Market, buyers: Indices, prices: Array) -> Market:
    """Returns the market, with these offers' true chances added if it stands for distributions."""
    if not market._true_tails:
        return market
    menu = with_prices(market._menu, market._true_tails, buyers, prices)
    return with_menu(market, menu, market.names)


def in_floats(market: Market) -> Market:
    """Returns an exact market in floats."""
    rounded = Market(({v: float(p) for v, p in buyer.items()} for buyer in market), market.names)
    rounded._sample_sizes = market._sample_sizes
    return rounded


def label(market: Market, buyer: int) -> str:
    return f"buyer {buyer}" + ("" if market.names is None else f" ({market.names[buyer]!r})")
