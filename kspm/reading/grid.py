"""Rows of text cells, the form that every source is turned into, and that form of a DataFrame."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kspm.inputs.labelled import is_pandas
from kspm.inputs.validation import is_number_type

Row = Sequence[str]


class Merge(NamedTuple):
    column: int  # from 0, as in a Row
    first_row: int  # from 1, as the sheet shows it
    last_row: int


@dataclass
class Layout:
    """What a sheet holds beside the text of its cells."""

    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    columns: int = 1  # up to the last that holds something
    stored_columns: int = 1  # with those that are only formatted
    disorder: str = ""  # the first row or cell that is stored twice or late, and so would be lost
    formulas: int = 0
    # The rows and columns of formulas for which nothing is stored, and of those that have a 0.
    absent_results: list[tuple[int, int]] = field(default_factory=list)
    zero_results: list[tuple[int, int]] = field(default_factory=list)
    awaits_calculation: bool = False  # as the workbook says of itself


@dataclass(frozen=True)
class Grid:
    """One place where the table may be: a sheet, a DataFrame, or text split at one delimiter."""

    rows: Callable[[], Iterable[Row]]
    row_name: Callable[[int], str] = "row {}".format  # from its number, counted from 1
    starts_with_header: bool = False  # as JSON and frames do; a file may have a title
    is_json: bool = False
    delimiter: str | None = None
    encoding: str = "utf-8"  # as Python names it
    quotes_row_numbers: bool = False  # as R does
    sheet: str = ""
    is_hidden: bool = False
    layout: Callable[[], Layout] = Layout


class StoredNumber(str):
    """A number that the file stores as one, so its point is a decimal point in any locale."""

    __slots__ = ()  # there may be millions


class StoredPercent(StoredNumber):
    """A stored number that is shown as a percentage: 30% is stored as 0.3."""


class StoredMoney(StoredNumber):
    """A stored number that is shown with a currency."""

    currency: str

    @classmethod
    def of(cls, text: str, currency: str) -> "StoredMoney":
        money = cls(text)
        money.currency = currency
        return money


def as_cell(content: object) -> str:
    """Returns the text for what a workbook or a DataFrame holds."""
    kind: type = type(content)
    if is_number_type(kind):
        return "" if content != content else StoredNumber(str(content).removesuffix(".0"))
    return "" if content is None else str(content)


def grid_of_frame(frame: Any) -> Grid:
    """Returns the cells of a pandas or polars DataFrame."""
    if is_pandas(frame, "Series"):  # as value_counts gives it
        frame = frame.to_frame()
    if is_pandas(frame, "DataFrame"):
        # What a frame was grouped by stands in its index.
        levels = [at for at, name in enumerate(frame.index.names) if name is not None]
        series = [frame.index.get_level_values(at) for at in levels]
        series = [level for level in series if level.name not in list(frame.columns)]
        series += [frame.iloc[:, at] for at in range(frame.shape[1])]
        cells_of, labels = _pandas_cells, frame.index
    else:
        series = frame.get_columns()
        cells_of, labels = _polars_cells, range(len(frame))
    header = [_heading(one.name) for one in series]

    def row_name(number: int) -> str:
        # The header is row 1, so the first label is that of row 2.
        return f"row {labels[number - 2]}" if number > 1 else "header"

    def rows() -> Iterator[Row]:
        yield header
        yield from zip(*map(cells_of, series), strict=True)

    return Grid(rows, row_name, starts_with_header=True)


def _heading(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _pandas_cells(series: Any) -> Iterator[str]:
    # A list is far quicker to go through, but a float32 would lose its type there.
    is_plain = str(series.dtype) in ("float64", "int64", "object", "str", "string")
    cells, gaps = series.tolist() if is_plain else series.array, series.isna().tolist()
    return ("" if is_gap else as_cell(cell) for cell, is_gap in zip(cells, gaps, strict=True))


def _polars_cells(series: Any) -> Iterator[str]:
    # Through NumPy a float32 keeps its type, and so prints as the decimal that it stands for.
    return map(as_cell, series.to_numpy() if series.dtype.is_float() else series.to_list())
