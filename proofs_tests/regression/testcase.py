"""A test case of kspm: what a promise is about, and how its answers meet the oracles'."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

import kspm
from proofs_tests.examples.model import Instance
from proofs_tests.oracles.revenue import NumberType, residue, revenue, revenue_modulo
from proofs_tests.oracles.tables import Array, OfferChances, Sequential, Table
from proofs_tests.tolerances import FLOAT_AGREEMENT

MOST_EXACT_WORK = 120  # offers × units; past this, floats and a residue check an exact revenue
OFFERS_SHOWN = 6
SMALL_GAP = 1e-4


class Broken(AssertionError):
    """A promise of docs/api.md does not hold."""


class Differs(AssertionError):
    """`design` falls short of the contract, though the promises may hold."""


def require(holds: Any, complaint: str | Callable[[], str]) -> None:
    """Raises Broken. A complaint that is costly to word can be given as a function."""
    __tracebackhide__ = True
    if not holds:
        raise Broken(complaint if isinstance(complaint, str) else complaint())


@dataclass
class TestCase:
    """A market as kspm holds it, beside the data that it was built from."""

    __test__ = False  # for pytest

    kspm: Any  # the package, or a copy of it with tiny thresholds
    market: Any
    table: Table
    units: Any  # as kspm is given them, so perhaps a NumPy integer

    @property
    def K(self) -> int:
        return int(self.units)

    @property
    def number(self) -> Any:
        """The type of every result."""
        return Fraction if self.table.is_exact else float

    @property
    def slack(self) -> Any:
        """The relative error that a result may have."""
        return 0 if self.table.is_exact else FLOAT_AGREEMENT

    @cached_property
    def lp(self) -> Any:
        """kspm's solution. Once `solve_lp`'s promise holds, its value is the LP's."""
        return self.kspm.solve_lp(self.market, self.units)

    @cached_property
    def lp_offers(self) -> tuple[Sequential, Array]:
        """Its offers, and their weights."""
        buyers, prices, weights = self._columns(self.lp.offers, 3)
        return Sequential(buyers, prices), weights

    @cached_property
    def spm(self) -> Any:
        return self.kspm.design(self.market, self.units)

    def read(self, offers: Iterable[Any]) -> Sequential:
        """Returns offers that kspm gave, as arrays."""
        return Sequential(*self._columns(offers, 2))

    def revenue(self, offers: Sequential) -> Any:
        """Returns what the offers earn: exactly where that is cheap, and else as a float."""
        return self._revenue(self.table.answers_to(offers))

    def require_revenue(self, found: Any, offers: Sequential, what: str) -> Any:
        """Raises Broken unless `found` is what the offers earn. Returns the oracle's figure."""
        asked = self.table.answers_to(offers)
        self.require_same(found, earned := self._revenue(asked), what)
        if self.table.is_exact and isinstance(earned, float):
            is_exact = residue(found) == revenue_modulo(asked, self.K)
            require(is_exact, f"{what} is near {earned}, but its Fraction is not exact")
        return earned

    def require_same(self, found: Any, right: Any, what: str) -> None:
        """Raises Broken unless `found` has the market's number type, and equals `right` as
        nearly as both allow."""
        require(isinstance(found, self.number), f"{what} is of type {type(found).__name__}")
        require(math.inf > found > -math.inf, lambda: f"{what} is {found}")
        error = abs(found - right)
        allowed = FLOAT_AGREEMENT if isinstance(right, float) else self.slack
        require(error <= allowed * right, lambda: f"{what}: {expected_and_got(right, found)}")

    def _revenue(self, asked: OfferChances) -> Any:
        count = len(asked.yes)
        if self.table.is_exact and (count <= self.K or count * self.K <= MOST_EXACT_WORK):
            return Fraction(revenue(asked, self.K))
        return float(revenue(asked.in_floats(), self.K))

    def _columns(self, rows: Iterable[Any], width: int) -> list[Array]:
        cells = np.fromiter(chain.from_iterable(rows), self.table.values.dtype).reshape(-1, width)
        buyers = cells[:, 0].astype(int)
        strangers = buyers[(buyers < 0) | (buyers >= len(self.table))]
        require(not len(strangers), f"it makes an offer to buyer {strangers[:1]}")
        return [buyers, *cells.T[1:]]


def is_below(smaller: Any, larger: Any) -> bool:
    """Returns whether the first is less: by more than rounding, if either is a float."""
    is_rough = isinstance(smaller, float) or isinstance(larger, float)
    return bool(smaller < larger * (1 - FLOAT_AGREEMENT if is_rough else 1))


def few(offers: Sequential) -> str:
    """Returns the first offers, for a message."""
    pairs = zip(*offers.part(slice(OFFERS_SHOWN)), strict=True)
    more = f", ... {len(offers.buyers):,} in all" if len(offers.buyers) > OFFERS_SHOWN else ""
    return f"the offers [{', '.join(f'({i}, {price})' for i, price in pairs)}{more}]"


def case_of(
    built: kspm.Market, market: Instance, number: NumberType, units: Any = None
) -> TestCase:
    """Returns the test case in which `built` should stand for `market`, in this type of number."""
    table = Table.of(market.buyers)
    is_exact = number is Fraction or not market.buyers  # with no buyers there is no float
    return TestCase(kspm, built, table if is_exact else table.in_floats, units or market.K)


def expected_and_got(right: Any, found: Any) -> str:
    """Returns both numbers, and their relative gap if it is too small to see."""
    gap = abs(Fraction(found) / Fraction(right) - 1) if right else 1
    small = f", which is off by {float(gap):.1e}" * (gap < SMALL_GAP)
    return f"expected {float(right):.12g}, and got {float(found):.12g}{small}"
