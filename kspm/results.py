"""What the algorithms return. Offers stay in arrays until someone looks at them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar, cast, overload

from kspm.arithmetic import Array, Indices, Number, as_list, as_python

Row = TypeVar("Row")
ROWS_IN_REPR = 20
ROWS_PER_BATCH = 4096


class Offer(NamedTuple):
    buyer: int
    price: Number


class WeightedOffer(NamedTuple):
    buyer: int
    price: Number
    weight: Number


class Rows(Sequence[Row]):
    """A read-only sequence of tuples, stored by column. It equals a list of the same tuples."""

    def __init__(self, make_row: Callable[..., Row], *columns: Array) -> None:
        self._make_row = make_row
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns[0])

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows[Row]": ...
    def __getitem__(self, index: int | slice) -> "Row | Rows[Row]":
        if isinstance(index, slice):
            return Rows(self._make_row, *(column[index] for column in self.columns))
        return self._make_row(*(as_python(column.item(index)) for column in self.columns))

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self), ROWS_PER_BATCH):
            batch = (as_list(column[start : start + ROWS_PER_BATCH]) for column in self.columns)
            yield from map(self._make_row, *batch)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rows | list | tuple):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        shown = [repr(row) for row in self[:ROWS_IN_REPR]]
        if len(self) > ROWS_IN_REPR:
            shown.append(f"... {len(self) - ROWS_IN_REPR:,} more")
        return f"[{', '.join(shown)}]"


@dataclass(frozen=True)
class LPSolution:
    """An optimum of the LP in which at most one buyer mixes. L(tau) equals the value."""

    value: Number
    tau: Number
    offers: Sequence[WeightedOffer]


@dataclass(frozen=True)
class SPM:
    """Offers in the order they are made, what they earn, and the LP's bound on any auction.

    On a fitted market, `revenue_range` is a 90% range for what the offers really earn.
    """

    offers: Sequence[Offer]
    revenue: Number
    upper_bound: Number
    revenue_range: tuple[Number, Number] | None = None

    def to_dict(self) -> dict[str, Any]:
        """Returns a dict for `json.dumps`. A Fraction becomes exact text, such as "13/6"."""
        ends = self.revenue_range
        return {
            "revenue": _plain(self.revenue),
            **({"revenue_range": list(map(_plain, ends))} if ends else {}),
            "upper_bound": _plain(self.upper_bound),
            "offers": [{"buyer": int(who), "price": _plain(price)} for who, price in self.offers],
        }


def _plain(number: Number) -> str | float:
    if not isinstance(number, Fraction):
        return float(number)
    # Python refuses to print a very long int, but not a Decimal.
    return "/".join(str(Decimal(part)) for part in number.as_integer_ratio()).removesuffix("/1")


def buyers_of(spm: SPM) -> Indices:
    """Returns the buyers, in order, of a mechanism that this package built."""
    return cast("Rows[Offer]", spm.offers).columns[0]
