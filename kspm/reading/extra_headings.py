"""Headings where data should be: more rows of them at the top, or the header again further down."""

import re
from collections.abc import Iterable

from kspm.reading.columns import Columns
from kspm.reading.headings import Row, key
from kspm.reading.missing import is_missing_number
from kspm.reading.numerals import CURRENCY, Column, looks_like_number
from kspm.reading.options import Options
from kspm.reading.table import Table

MOST_HEADER_ROWS = 5  # survey tools write up to three
ROWS_SEARCHED = 1_000  # for a number; a column with none that far down is simply the wrong one
HEADING = re.compile(rf"[^\W\d_]|^\D*(?:%|{CURRENCY})\D*$")  # a letter, or a unit with no amount
REPEATS = (
    "the header repeats, so several tables are stacked here; "
    "keep one header, and under it only the rows that are to be priced"
)


def refuse_repeat_among(rows: Iterable[tuple[int, Row]], columns: Columns) -> None:
    wanted = {columns.header[at] for at in (columns.buyer, columns.value) if at is not None}
    for number, row in rows:
        if wanted.issubset(row):
            raise ValueError(f"row {number}: {REPEATS}")


def refuse_more_rows(table: Table, options: Options) -> None:
    """Words where the first values should be, and then numbers, are more rows of headings."""
    top = table.values.cells[:MOST_HEADER_ROWS]
    first = next((at for at, cell in enumerate(top) if looks_like_number(cell)), len(top))
    wordy = [at for at in range(first) if not is_missing_number(top[at])]
    if (
        wordy
        and not table.is_json
        and any(map(looks_like_number, table.values.cells[:ROWS_SEARCHED]))
        and all(_may_be_headings(table, at, first) for at in range(wordy[-1] + 1))
    ):
        rows = options.header_rows + wordy[-1] + 1
        advice = f"if the file has {rows} rows of headings, pass --header-rows {rows}"
        raise Column("value", top, table.place).fault(wordy[0], f"is not a finite number; {advice}")


def _may_be_headings(table: Table, at: int, first_of_data: int) -> bool:
    """If this row is data, the advice would lose it. So it must look like no row of data."""
    cell, below = table.values.cells[at].strip(), slice(first_of_data, ROWS_SEARCHED)
    if cell and (not HEADING.search(cell) or is_missing_number(cell)):
        return False
    if cell and cell in map(str.strip, table.values.cells[below]):
        return False
    name = table.names.cells[at] if table.names else ""
    return not name or name not in table.row_names()[below]


def refuse_repeat(table: Table, indices: Iterable[int]) -> None:
    """A later table may spell its headings otherwise, or have them in another order."""
    if table.is_json:
        return
    keys = {key(heading) for heading in table.values.header if not looks_like_number(heading)}
    for index in indices:
        cell = table.values.cells[index]
        if key(cell) in keys and not is_missing_number(cell):
            raise ValueError(f"{table.place(index)}: {REPEATS}") from None
