"""From rows of cells to a Table. Each row under the header is empty, taken or refused."""

from array import array
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from operator import itemgetter

from kspm.reading.cells.grid import Grid
from kspm.reading.columns.header import find_header, places
from kspm.reading.columns.headings import filled
from kspm.reading.columns.missing import incomplete_rows, is_missing_number
from kspm.reading.columns.names import standard
from kspm.reading.columns.numerals import looks_like_number
from kspm.reading.columns.table import SEPARATOR, Column, NumberedRow, Table, cell_at
from kspm.reading.options import Options

# A batch is copied column by column, which is quick. A larger one would wake the garbage collector.
BATCH = 250
FIRST_SIZE_CHECK = 4 * BATCH  # rows; and again each time that they double
REPEATS = (
    "the header repeats, so several tables are stacked here; "
    "keep one header, and under it only the rows that are to be priced"
)


def table_of(grids: list[Grid], options: Options) -> Table:
    grid, header_at, header, _ = find_header(grids, options)
    numbered: Iterator[NumberedRow] = enumerate(grid.rows(), 1)
    *above, _ = islice(numbered, header_at + 1)
    try:
        found = places(header, options)
    except ValueError as fault:
        raise ValueError(f"{grid.row_name(header_at + 1)}: {fault}") from None
    top = list(islice(numbered, 1))
    if top and _starts_with_row_name(top[0], len(header), found["--value"], grid):
        header, found = ["", *header], {flag: at + 1 for flag, at in found.items()}
    columns = {flag: Column(header, at) for flag, at in found.items()}
    names, values = columns.get("--buyer"), columns["--value"]
    flagged = columns.get("--weight", columns.get("--accepts"))
    used = {values.at, found.get("--buyer")} - {flagged and flagged.at}
    spare = [Column(header, at) for at in range(len(header)) if at not in used]
    table = Table(grid, header_at + 1, names, values, spare, flagged, [], above, [])
    rest = _past_more_headings(chain(top, numbered), table, options.header_rows - 1)
    table = _filled_with(table, rest, options)
    return replace(table, grid=replace(grid, rows=list))  # so that the file's bytes are let go


def _starts_with_row_name(first: NumberedRow, headings: int, value: int, grid: Grid) -> bool:
    """R writes no heading over its row names. An unquoted comma also makes a cell too many."""
    _, row = first
    if not grid.delimiter or len(row) != headings + 1 or not row[-1].strip():
        return False
    is_shifted = not looks_like_number(row[value]) and (row[0].isdigit() or grid.delimiter != ",")
    fits = looks_like_number(row[value + 1]) or is_missing_number(row[value + 1])
    return fits and (grid.quotes_row_numbers or is_shifted)


def _past_more_headings(
    numbered: Iterator[NumberedRow], table: Table, count: int
) -> Iterator[NumberedRow]:
    """The user may have counted the empty lines among them, or not."""
    for passed, (number, row) in enumerate(numbered):
        value = cell_at(row, table.values)
        if passed >= count:
            is_gap = len(row) == len(table.values.header) == 1 and not value
            is_data = value[:1].isdigit() or looks_like_number(value) or is_missing_number(value)
            if is_gap or (filled(row) and (is_data or len(table.more_headings) == count)):
                return chain([(number, row)], numbered)
        if filled(row):
            table.more_headings.append((number, row))
    return numbered


def _data_rows(
    batch: list[NumberedRow], rest: Iterator[NumberedRow], table: Table
) -> Iterator[NumberedRow]:
    """Each with a cell for every heading."""
    width, value, delimiter = len(table.values.header), table.values.at, table.grid.delimiter
    for at, (number, row) in enumerate(batch):
        if len(row) == width:
            # An empty cell in the only column is a missing value, and no empty row.
            if row[value].strip() or width == 1 or filled(row):
                yield number, row
        elif delimiter and filled(row[width:]):
            # The row may be of another table, stacked between two of ours.
            for later, cells in chain(batch[at:], rest):
                if {c.heading for c in (table.names, table.values) if c}.issubset(cells):
                    raise ValueError(f"row {later}: {REPEATS}")
            advice = f"put quotes around a name or number that holds {delimiter!r}"
            raise ValueError(f"row {number}: {len(row)} cells under {width} headings; {advice}")
        elif filled(row):
            yield number, [*row[:width], *[""] * (width - len(row))]


def _filled_with(table: Table, data: Iterator[NumberedRow], options: Options) -> Table:
    row_numbers, names = array("q"), list[str]()
    table, next_check = replace(table, row_numbers=row_numbers), FIRST_SIZE_CHECK
    if table.names:
        table.names.batches.append(names)
    one_copy: dict[str, str] = {}  # of each name, which may fill many rows
    while batch := list(islice(data, BATCH)):
        if len(table) >= next_check and options.has_limits:
            _check_size(table, options)
            next_check *= 2
        numbers, rows = zip(*batch, strict=True)
        is_even = set(map(len, rows)) == {len(table.values.header)}
        if not (is_even and all(map(str.strip, map(itemgetter(table.values.at), rows)))):
            if not (batch := list(_data_rows(batch, data, table))):
                continue
            numbers, rows = zip(*batch, strict=True)
        row_numbers.extend(numbers)
        cells = list(zip(*rows, strict=True))
        if table.names:
            stripped = list(map(str.strip, cells[table.names.at]))
            names.extend(map(one_copy.setdefault, stripped, stripped))
        for column in table.values, *table.spare:
            own = cells[column.at]
            column.batches.append(SEPARATOR.join(own) if table.grid.delimiter else list(own))
    return table


def _check_size(part: Table, options: Options) -> None:
    """Refuses a source as soon as the part of it that has been read is past a limit."""
    if options.skip_missing:  # any spare column may turn out to weigh the rows
        part = part.without(incomplete_rows(part, part.spare))
    options.check_size(len(set(map(standard, set(part.row_names())))), len(part))
