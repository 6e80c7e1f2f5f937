"""From rows of cells to a Table. Each row under the header is empty, taken or refused."""

import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter

from kspm.reading import extra_headings, sizes, weights
from kspm.reading.columns import Columns, columns_of, note_likely_names
from kspm.reading.headings import LONGEST_SHOWN, Row, filled
from kspm.reading.missing import is_missing_number
from kspm.reading.numerals import looks_like_number
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

NumberedRow = tuple[int, Row]

# A batch is copied column by column, which is quick. A larger one would wake the garbage collector.
BATCH = 250
SAMPLE = 4 * BATCH  # rows enough to tell which spare columns are not worth their memory


def read_table(
    rows: Iterable[Row],
    header_at: int,
    options: Options,
    notes: list[str],
    delimiter: str | None = None,
    row_name: Callable[[int], str] = "row {}".format,
) -> Table:
    numbered = enumerate(rows, 1)
    *above, (header_number, header) = islice(numbered, header_at + 1)
    try:
        columns = columns_of(header, options)
    except ValueError as fault:
        raise ValueError(f"{row_name(header_number)}: {fault}") from None
    more_headings, in_lieu, rest = _split_off_headings(numbered, columns, options.header_rows - 1)
    for number, row in in_lieu:
        shown = _cell(row, columns.value)[:LONGEST_SHOWN]
        why = "was taken for headings and not read, as one of --header-rows is an empty line"
        notes.append(f"{row_name(number)}: {shown!r} {why}; if it is data, pass a lower number")
    for unread, why in (above, "stands above the header"), (more_headings, "is in --header-rows"):
        for number, row in unread:
            if looks_like_number(_cell(row, columns.value)):
                notes.append(f"{row_name(number)}: {why}, so it was not read as data")
    if columns.buyer is None:
        note_likely_names(columns, notes)
    empty = Table(
        names=None if columns.buyer is None else Cells(header, columns.buyer, []),
        values=Cells(header, columns.value, []),
        row_numbers=[],
        row_name=row_name,
        point_is_decimal=delimiter == "," or (len(header) == 1 and delimiter is not None),
        beside=[Cells(header, at, []) for at in columns.beside],
        others=len(columns.others),
    )
    return _filled_with(empty, _data_rows(rest, columns, delimiter), options)


def _split_off_headings(
    numbered: Iterator[NumberedRow], columns: Columns, count: int
) -> tuple[list[NumberedRow], list[NumberedRow], Iterator[NumberedRow]]:
    """The rows that were counted, those taken in lieu of empty ones, and the rest.

    The user may have counted an empty line among them, or not. So for each such line one more
    row is taken, if it is plainly no data.
    """
    taken, in_lieu = list(islice(numbered, min(count, sys.maxsize))), list[NumberedRow]()
    owed = sum(not filled(row) for _, row in taken)
    for number, row in numbered:
        if filled(row):
            if len(in_lieu) == owed or _could_be_data(row, columns):
                return taken, in_lieu, chain([(number, row)], numbered)
            in_lieu.append((number, row))
        elif len(row) == len(columns.header) == 1:  # a missing value, and no empty line
            return taken, in_lieu, chain([(number, row)], numbered)
    return taken, in_lieu, numbered


def _could_be_data(row: Row, columns: Columns) -> bool:
    value = _cell(row, columns.value)
    if not value:
        return columns.buyer is None or bool(_cell(row, columns.buyer))
    return value[0].isdigit() or looks_like_number(value) or is_missing_number(value)


def _data_rows(
    numbered: Iterator[NumberedRow], columns: Columns, delimiter: str | None
) -> Iterator[NumberedRow]:
    """Each with a cell for every heading."""
    width, value = len(columns.header), columns.value
    for number, row in numbered:
        if len(row) == width:
            # An empty cell in the only column is a missing value, and no empty row.
            if row[value].strip() or width == 1 or filled(row):
                yield number, row
        elif delimiter and filled(row[width:]):
            # The row may be of another table, stacked between two of ours.
            extra_headings.refuse_repeat_among(chain([(number, row)], numbered), columns)
            advice = f"put quotes around a name or number that holds {delimiter!r}"
            raise ValueError(f"row {number}: {len(row)} cells under {width} headings; {advice}")
        elif filled(row):
            yield number, [*row, *[""] * (width - len(row))]


def _filled_with(table: Table, data: Iterator[NumberedRow], options: Options) -> Table:
    row_numbers, next_check = array("q"), SAMPLE
    table = replace(table, row_numbers=row_numbers)
    one_copy: dict[str, str] = {}  # of each name, which may fill many rows
    while batch := list(islice(data, BATCH)):
        if len(table) == SAMPLE:
            table = replace(table, beside=weights.still_in_question(table, options))
        if len(table) == next_check:
            sizes.check_so_far(table, options)
            next_check *= 2
        numbers, rows = zip(*batch, strict=True)
        row_numbers.extend(numbers)
        if table.names:
            names = list(map(str.strip, map(itemgetter(table.names.at), rows)))
            table.names.cells.extend(map(one_copy.setdefault, names, names))
        for column in table.values, *table.beside:
            column.cells.extend(map(itemgetter(column.at), rows))
    return table


def _cell(row: Row, at: int) -> str:
    return row[at].strip() if at < len(row) else ""
