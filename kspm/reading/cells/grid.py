"""What every kind of source is turned into: rows of cells, each of them text."""

import numbers
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from kspm.reading.cells.xlsx_layout import Layout

Row = Sequence[str]


@dataclass(frozen=True)
class Grid:
    rows: Callable[[], Iterable[Row]]
    row_name: Callable[[int], str] = "row {}".format  # from its number, counted from 1
    starts_with_header: bool = False  # as JSON and frames do; a file may have a title
    is_json: bool = False
    delimiter: str | None = None
    is_windows_1252: bool = False  # as detected, and not as the user said
    quotes_row_numbers: bool = False  # as R does
    sheet: str = ""
    is_hidden: bool = False
    layout: Callable[[], Layout] = Layout


class StoredNumber(str):
    """A number that the file stores as one, so its point is a decimal point in any locale."""


class StoredPercent(StoredNumber):
    """One that is shown as a percentage: 30% is stored as 0.3."""


class StoredMoney(StoredNumber):
    """One that is shown with a currency."""

    currency: str

    @classmethod
    def of(cls, text: str, currency: str) -> "StoredMoney":
        money = cls(text)
        money.currency = currency
        return money


def as_cell(content: object) -> str:
    """The text for what a workbook or a DataFrame holds."""
    if isinstance(content, numbers.Real | Decimal) and not isinstance(content, bool):
        return "" if content != content else StoredNumber(str(content).removesuffix(".0"))
    return "" if content is None else str(content)
