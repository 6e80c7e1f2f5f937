"""Doubts about which rows are the data."""

import re

from kspm.reading.checks.doubt import Doubt
from kspm.reading.columns.header import NO_HEADER
from kspm.reading.columns.headings import key
from kspm.reading.columns.missing import is_missing_number
from kspm.reading.columns.numerals import Numerals, looks_like_number
from kspm.reading.columns.records import Records
from kspm.reading.columns.rows import REPEATS
from kspm.reading.columns.table import Column, Table, cell_at
from kspm.reading.columns.vocabulary import NAMES, Heading
from kspm.reading.currencies import CURRENCY

MOST_HEADER_ROWS = 5  # survey tools write up to three
WORDS = re.compile(rf"[^\W\d_]|^\D*(?:%|{CURRENCY})\D*$")  # a letter, or a unit with no amount
YEAR = re.compile(r"(?:19|20)[0-9]{2}")
RECALCULATE = "recalculate the workbook in a spreadsheet program and save it"


def no_header(table: Table) -> Doubt | None:
    """The flags name cells of the first row of data. Years and pandas' 0, 1, 2 are headings."""
    values, names = table.values, table.names
    if table.grid.starts_with_header or not looks_like_number(heading := values.heading.strip()):
        return None
    if not (names and names.heading.strip() in table.row_names()):
        is_pandas_own = all(
            cell in ("", str(at), str(at - 1)) for at, cell in enumerate(values.header)
        )
        is_like_the_values = any(map(YEAR.fullmatch, values.cells()))
        if (
            is_pandas_own
            or (YEAR.fullmatch(heading) and not is_like_the_values)
            or (names and Heading(names.heading).mentions(NAMES | {"name", "id"}))
        ):
            return None
    return Doubt(f"row {table.header_number}: {NO_HEADER}", "take it for the header")


def more_rows_of_headings(table: Table) -> Doubt | None:
    """Words where the first values should be, and then numbers."""
    cells = table.values.cells(batches=1)
    top = cells[:MOST_HEADER_ROWS]
    first = next((at for at, cell in enumerate(top) if looks_like_number(cell)), len(top))
    wordy = [at for at in range(first) if not is_missing_number(top[at])]
    if not wordy or table.grid.is_json or not any(map(looks_like_number, cells)):
        return None
    names = table.row_names()
    for at, cell in enumerate(top[: wordy[-1] + 1]):
        is_data = cell and (not WORDS.search(cell) or is_missing_number(cell))
        is_a_buyer = table.names and names[at] and names[at] in names[first:]
        if is_data or is_a_buyer or (cell and cell in cells[first:]):
            return None  # the advice would lose that row
    rows = len(table.more_headings) + wordy[-1] + 2
    advice = f"if the file has {rows} rows of headings, pass --header-rows {rows}"
    fault = Numerals("value", top, table.place).fault(wordy[0], f"is not a finite number; {advice}")
    return Doubt(str(fault))


def repeated_header(table: Table) -> Doubt | None:
    """A later table may spell its headings otherwise, or have them in another order."""
    if table.grid.is_json or not table.values.holds_words:
        return None
    cells = table.values.cells()
    keys = {key(heading) for heading in table.values.header if not looks_like_number(heading)}
    found = {cell for cell in set(cells) if key(cell) in keys and not is_missing_number(cell)}
    return Doubt(f"{table.place(min(map(cells.index, found)))}: {REPEATS}") if found else None


def data_among_the_headings(table: Table) -> Doubt | None:
    for number, row in table.above:
        if looks_like_number(cell_at(row, table.values)):
            cause = "this looks like data, but stands above the header; move it down or delete it"
            return Doubt(f"row {number}: {cause}", "pass over it as a title")
    for number, row in table.more_headings:
        value, name = cell_at(row, table.values), cell_at(row, table.names)
        is_no_heading = value and (looks_like_number(value) or not WORDS.search(value))
        if is_no_heading or (name and name in table.row_names()):
            cause = "this looks like data, but is in --header-rows; pass a lower number"
            return Doubt(f"{table.grid.row_name(number)}: {cause}", "pass over it as headings")
    return None


def pooled_names(table: Table) -> Doubt | None:
    """With --copies and no column of names, all rows are of one buyer."""
    for column in [] if table.names else table.spare:
        words = [word.removesuffix("s") for word in Heading(column.heading).words]
        if len(words) <= 2 and not NAMES.isdisjoint(words):  # as "customer group"
            distinct = len(set(column.cells()))
            if distinct > 1 and not (words[-1] == "id" and distinct == len(table)):
                cause = f"if {column.label!r} tells buyers apart, name it with --buyer"
                where = table.grid.row_name(table.header_number)
                return Doubt(f"{where}: {cause}", "pool all the rows")
    return None


def formula_without_result(table: Table, weights: Column | None) -> Doubt | None:
    """A program that does not calculate stores nothing for a formula, or else 0."""
    layout = table.grid.layout()
    used = {column.at for column in (table.names, table.values, weights) if column}
    below = max([table.header_number, *(number for number, _ in table.more_headings)])
    absent, zeros = (
        [row for row, column in places if row > below and column in used]
        for places in (layout.absent_results, layout.zero_results)
    )
    if absent:
        return Doubt(f"row {absent[0]}: formulas without stored results; {RECALCULATE}")
    if zeros and (layout.awaits_calculation or len(layout.zero_results) == layout.formulas > 1):
        cause = f"a formula's stored result is 0, as if it was never calculated; {RECALCULATE}"
        return Doubt(f"row {zeros[0]}: {cause}", "take the 0")
    return None


def merged_record(records: Records) -> Doubt | None:
    table = records.table
    if not (merges := table.grid.layout().merges) or not len(table):
        return None
    continued = set(table.row_numbers)
    for column in filter(None, [table.names, table.values, records.choice.column]):
        continued &= {
            number
            for merge in merges
            if merge.column == column.at
            for number in range(merge.first_row + 1, min(merge.last_row, table.row_numbers[-1]) + 1)
        }
    if not continued:
        return None
    return Doubt(
        f"row {min(continued)}: every cell that is read is merged with the row above, so the "
        "two may be one record or two; unmerge them, and give each record one row"
    )


def hidden_row(records: Records) -> Doubt | None:
    hidden = records.table.grid.layout().hidden_rows
    if not (hidden := hidden and hidden.intersection(records.table.row_numbers)):
        return None
    advice = "to leave out what a filter hides, copy the visible rows to a new sheet"
    return Doubt(f"row {min(hidden)} is hidden; {advice}", "price the hidden rows too")
