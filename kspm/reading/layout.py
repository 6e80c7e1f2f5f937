"""Checks which rows are the data. Each function yields the ambiguities of its kind."""

import re
from collections.abc import Iterator
from itertools import islice

from kspm.reading.header import NO_HEADER, key
from kspm.reading.messages import Ambiguity, with_argument
from kspm.reading.numerals import CURRENCY, Numerals, is_missing_number, looks_like_number
from kspm.reading.table import BATCH, REPEATS, Column, Table, cell_at
from kspm.reading.weights import word_set, words_of

MOST_HEADER_ROWS = 5  # survey tools write up to three
WORDS = re.compile(rf"[^\W\d_]|^\D*(?:%|{CURRENCY})\D*$")  # a letter, or a unit with no amount
NAMES = word_set("bidder buyer client customer group segment")
YEAR = re.compile(r"(?:19|20)[0-9]{2}")
RECALCULATE = "recalculate the workbook in a spreadsheet program and save it"


def no_header(table: Table) -> Iterator[Ambiguity]:
    """Yields the header if it is a row of data. Years and pandas' 0, 1, 2 are headings."""
    values, names = table.values, table.names
    if table.grid.starts_with_header or not looks_like_number(heading := values.heading.strip()):
        return
    if not (names and names.heading.strip() in table.row_names()):
        is_pandas_own = all(
            cell in ("", str(at), str(at - 1)) for at, cell in enumerate(values.header)
        )
        is_like_the_values = any(map(YEAR.fullmatch, values.cells()))
        if (
            is_pandas_own
            or (YEAR.fullmatch(heading) and not is_like_the_values)
            or (names and (NAMES | {"name", "id"}).intersection(words_of(names.heading)))
        ):
            return
    yield Ambiguity(f"row {table.header_number}: {NO_HEADER}", "take it for the header")


def more_rows_of_headings(table: Table) -> Iterator[Ambiguity]:
    """Yields the first row if it has words where the first values should be, above numbers."""
    cells = list(islice(table.values.each_cell(), BATCH))
    top = cells[:MOST_HEADER_ROWS]
    first = next((at for at, cell in enumerate(top) if looks_like_number(cell)), len(top))
    wordy = [at for at in range(first) if not is_missing_number(top[at])]
    if not wordy or table.grid.is_json or not any(map(looks_like_number, cells)):
        return
    names = table.row_names()
    for at, cell in enumerate(top[: wordy[-1] + 1]):
        is_data = cell and (not WORDS.search(cell) or is_missing_number(cell))
        is_a_buyer = table.names and names[at] and names[at] in names[first:]
        if is_data or is_a_buyer or (cell and cell in cells[first:]):
            return  # the advice would lose that row
    rows = len(table.more_headings) + wordy[-1] + 2
    advice = f"if the file has {rows} rows of headings, pass --header-rows {rows}"
    fault = Numerals("value", top, table.place).fault(wordy[0], f"is not a finite number; {advice}")
    yield Ambiguity(str(fault))


def repeated_header(table: Table) -> Iterator[Ambiguity]:
    """Yields a row that repeats the header, in any spelling or order."""
    if table.grid.is_json or not table.values.holds_words:
        return
    cells = table.values.cells()
    keys = {key(heading) for heading in table.values.header if not looks_like_number(heading)}
    found = {cell for cell in set(cells) if key(cell) in keys and not is_missing_number(cell)}
    if found:
        yield Ambiguity(f"{table.place(min(map(cells.index, found)))}: {REPEATS}")


def data_among_the_headings(table: Table) -> Iterator[Ambiguity]:
    """Yields a row of data above the header, and one among the rows of --header-rows."""
    for number, row in table.above:
        if looks_like_number(cell_at(row, table.values)):
            cause = "this looks like data, but stands above the header; move it down or delete it"
            yield Ambiguity(f"row {number}: {cause}", "pass over it as a title")
            break
    for number, row in table.more_headings:
        value, name = cell_at(row, table.values), cell_at(row, table.names)
        is_no_heading = value and (looks_like_number(value) or not WORDS.search(value))
        if is_no_heading or (name and name in table.row_names()):
            cause = "this looks like data, but is in --header-rows; pass a lower number"
            yield Ambiguity(f"{table.grid.row_name(number)}: {cause}", "pass over it as headings")
            break


def pooled_names(table: Table) -> Iterator[Ambiguity]:
    """Yields a column that seems to name buyers, where --copies would pool all the rows."""
    for column in [] if table.names else table.others:
        words = [word.removesuffix("s") for word in words_of(column.heading)]
        if len(words) <= 2 and not NAMES.isdisjoint(words):  # as "customer group"
            distinct = len(set(column.cells()))
            if distinct > 1 and not (words[-1] == "id" and distinct == len(table)):
                flag = with_argument("--buyer", column.argument)
                cause = f"if {column.label!r} tells buyers apart, pass {flag}"
                where = table.grid.row_name(table.header_number)
                yield Ambiguity(f"{where}: {cause}", "pool all the rows")
                break


def formula_without_result(table: Table, weights: Column | None) -> Iterator[Ambiguity]:
    """Yields a formula that was never calculated, for which nothing or 0 is stored."""
    layout = table.grid.layout()
    used = {column.at for column in (table.names, table.values, weights) if column}
    below = max([table.header_number, *(number for number, _ in table.more_headings)])
    absent, zeros = (
        [row for row, column in places if row > below and column in used]
        for places in (layout.absent_results, layout.zero_results)
    )
    if absent:
        yield Ambiguity(f"row {absent[0]}: formulas without stored results; {RECALCULATE}")
    if zeros and (layout.awaits_calculation or len(layout.zero_results) == layout.formulas > 1):
        cause = f"a formula's stored result is 0, as if it was never calculated; {RECALCULATE}"
        yield Ambiguity(f"row {zeros[0]}: {cause}", "take the 0")


def merged_record(table: Table, weights: Column | None) -> Iterator[Ambiguity]:
    if not (merges := table.grid.layout().merges) or not len(table):
        return
    continued = set(table.row_numbers)
    for column in filter(None, [table.names, table.values, weights]):
        continued &= {
            number
            for merge in merges
            if merge.column == column.at
            for number in range(merge.first_row + 1, min(merge.last_row, table.row_numbers[-1]) + 1)
        }
    if not continued:
        return
    yield Ambiguity(
        f"row {min(continued)}: every cell that is read is merged with the row above, so the "
        "two may be one record or two; unmerge them, and give each record one row"
    )


def hidden_row(table: Table) -> Iterator[Ambiguity]:
    hidden = table.grid.layout().hidden_rows
    if not (hidden := hidden and hidden.intersection(table.row_numbers)):
        return
    advice = "to leave out what a filter hides, copy the visible rows to a new sheet"
    yield Ambiguity(f"row {min(hidden)} is hidden; {advice}", "price the hidden rows too")
