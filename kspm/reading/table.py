"""Collects the rows under a header into columns of text. Each row is empty, taken or refused."""

from array import array
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import cast

from kspm.reading.grid import Grid, Row
from kspm.reading.header import filled, find_header, key, label, matches, places
from kspm.reading.names import nameless, numbered
from kspm.reading.numerals import Numerals, gaps, is_missing_number, looks_like_number
from kspm.reading.options import Options

NumberedRow = tuple[int, Row]
UNNAMED_BUYER = "buyer"
SEPARATOR = "\0"  # which no text file holds
# A batch is copied column by column, which is quick. A larger one would wake the garbage collector.
BATCH = 250
FIRST_SIZE_CHECK = 4 * BATCH  # rows; and again each time that they double
REPEATS = (
    "the header repeats, so several tables are stacked here; "
    "keep one header, and under it only the rows that are to be priced"
)


@dataclass
class Column:
    """A column's cells, in batches. A batch of text may be joined, for a sixth of the memory."""

    header: Row
    at: int
    batches: list[str | list[str]] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return self.header[self.at]

    @property
    def label(self) -> str:
        """The heading, as messages show it."""
        return label(self.header, self.at) or f"column {self.at + 1}"

    @property
    def argument(self) -> str:
        """The text that names this column after a flag; empty if no text does."""
        is_unique = len(matches(self.header, self.heading, in_part=False)) == 1
        text = " ".join(self.heading.split())
        return (text if text.isprintable() else key(text)) if is_unique else ""

    @property
    def is_named(self) -> bool:
        """Whether it has a heading. An index column has none, or the one that pandas made up."""
        return bool(self.heading.strip()) and not self.heading.startswith("Unnamed: ")

    @property
    def holds_words(self) -> bool:
        """Whether it has other characters than those of bare numbers and times."""
        texts = (own if isinstance(own, str) else "".join(own) for own in self.batches)
        return any(
            t.encode(errors="replace").translate(None, b"\0 0123456789.,:/+-e") for t in texts
        )

    def each_cell(self) -> Iterator[str]:
        """Yields the cells, splitting each batch only when it is reached."""
        return chain.from_iterable(
            batch.split(SEPARATOR) if isinstance(batch, str) else batch for batch in self.batches
        )

    def cells(self) -> list[str]:
        is_one_list = len(self.batches) == 1 and isinstance(self.batches[0], list)
        return cast(list[str], self.batches[0]) if is_one_list else list(self.each_cell())


@dataclass(frozen=True)
class Table:
    grid: Grid
    header_number: int
    names: Column | None  # with none, all rows are of one buyer
    values: Column
    others: list[Column]
    flagged: Column | None  # the one that --weight or --accepts names
    row_numbers: Sequence[int]  # as the source counts them
    above: list[NumberedRow]  # the header
    more_headings: list[NumberedRow]  # that --header-rows took

    def __len__(self) -> int:
        return len(self.row_numbers)

    def place(self, index: int) -> str:
        return self.grid.row_name(self.row_numbers[index])

    def row_names(self) -> list[str]:
        return self.names.cells() if self.names else [UNNAMED_BUYER] * len(self)

    @property
    def point_is_decimal(self) -> bool:
        """Whether this kind of file can be trusted to mean 1.2 by 1.200."""
        is_one_column = len(self.values.header) == 1 and self.grid.delimiter is not None
        return self.grid.is_json or self.grid.delimiter == "," or is_one_column

    def numerals(self, weights: Column | None) -> list[Numerals]:
        """Returns the text of the values, and of the weights if there are any."""
        columns = [("value", self.values), *([(weights.label, weights)] if weights else [])]
        is_text = self.grid.delimiter is not None
        return [Numerals(what, column.cells(), self.place, is_text) for what, column in columns]

    def incomplete_rows(self, weights: list[Column], as_is: bool) -> set[int]:
        """Returns the rows that lack a name, a value or a weight. With `as_is`, NA is a name."""
        names = self.row_names()
        unnamed = {at for at in nameless(names) if not (as_is and names[at])}
        return unnamed.union(*(gaps(column.cells()) for column in (self.values, *weights)))

    def without(self, skipped: Set[int]) -> "Table":
        kept = [index for index in range(len(self)) if index not in skipped]

        def shorter(column: Column) -> Column:
            cells = list(map(column.cells().__getitem__, kept))
            is_joined = bool(cells) and isinstance(column.batches[0], str)
            return replace(column, batches=[SEPARATOR.join(cells) if is_joined else cells])

        return replace(
            self,
            names=self.names and shorter(self.names),
            values=shorter(self.values),
            others=list(map(shorter, self.others)),
            row_numbers=[self.row_numbers[index] for index in kept],
        )


def cell_at(row: Row, column: Column | None) -> str:
    return row[column.at].strip() if column and column.at < len(row) else ""


def table_of(grids: list[Grid], options: Options) -> Table:
    """Returns the table under the header, from the grid that holds it."""
    grid, header_at, header, _ = find_header(grids, options)
    source = iter(grid.rows())
    rows: Iterator[NumberedRow] = enumerate(source, 1)
    *above, _ = islice(rows, header_at + 1)
    try:
        found = places(header, options)
    except ValueError as fault:
        raise ValueError(f"{grid.row_name(header_at + 1)}: {fault}") from None
    top = list(islice(rows, 1))
    if top and _starts_with_row_name(top[0], len(header), found["--value"], grid):
        header, found = ["", *header], {flag: at + 1 for flag, at in found.items()}
    columns = {flag: Column(header, at) for flag, at in found.items()}
    names, values = columns.get("--buyer"), columns["--value"]
    flagged = columns.get("--weight", columns.get("--accepts"))
    used = {values.at, found.get("--buyer")} - {flagged and flagged.at}
    others = [Column(header, at) for at in range(len(header)) if at not in used]
    table = Table(grid, header_at + 1, names, values, others, flagged, [], above, [])
    if first := _first_data_row(chain(top, rows), table, options.header_rows - 1):
        table = _filled_with(table, first[0], chain([first[1]], source), options)
    return replace(table, grid=replace(grid, rows=list))  # so that the file's bytes are let go


def _starts_with_row_name(first: NumberedRow, headings: int, value: int, grid: Grid) -> bool:
    """Returns whether the row's extra cell is one of R's row names, which have no heading, and
    not the result of an unquoted comma."""
    _, row = first
    if not grid.delimiter or len(row) != headings + 1 or not row[-1].strip():
        return False
    is_shifted = not looks_like_number(row[value]) and (row[0].isdigit() or grid.delimiter != ",")
    fits = looks_like_number(row[value + 1]) or is_missing_number(row[value + 1])
    return fits and (grid.quotes_row_numbers or is_shifted)


def _first_data_row(rows: Iterator[NumberedRow], table: Table, count: int) -> NumberedRow | None:
    """Returns the row after `count` further rows of headings, which are added to the table. The
    user may have counted the empty lines among them, or not."""
    for passed, (number, row) in enumerate(rows):
        value = cell_at(row, table.values)
        if passed >= count:
            is_gap = len(row) == len(table.values.header) == 1 and not value
            is_data = value[:1].isdigit() or looks_like_number(value) or is_missing_number(value)
            if is_gap or (filled(row) and (is_data or len(table.more_headings) == count)):
                return number, row
        if filled(row):
            table.more_headings.append((number, row))
    return None


def _data_rows(
    batch: list[NumberedRow], rest: Iterator[NumberedRow], table: Table
) -> Iterator[NumberedRow]:
    """Yields the rows that are not empty, each with a cell for every heading."""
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


def _filled_with(table: Table, start: int, rows: Iterator[Row], options: Options) -> Table:
    """Returns the table with these rows, of which the first has the number `start`."""
    row_numbers, next_check = array("q"), FIRST_SIZE_CHECK
    table, width = replace(table, row_numbers=row_numbers), len(table.values.header)
    # The cells of the columns that are sure to be read are kept as they are, to save a pass.
    is_narrow = len(table.others) <= 1
    kept = [*filter(None, [table.names]), table.values, *table.others * is_narrow]
    for column in kept:
        column.batches.append([])
    while batch := list(islice(rows, BATCH)):
        if len(table) >= next_check and options.has_limits:
            _check_size(table, options)
            next_check *= 2
        numbers: Sequence[int] = range(start, start := start + len(batch))
        cells = list(zip(*batch, strict=False))
        if set(map(len, batch)) != {width} or not all(map(str.strip, cells[table.values.at])):
            later = enumerate(rows, start)
            if not (data := list(_data_rows(list(zip(numbers, batch, strict=True)), later, table))):
                continue
            numbers = [number for number, _ in data]
            cells = list(zip(*(row for _, row in data), strict=True))
        row_numbers.fromlist(list(numbers))
        for column in kept:
            own = cells[column.at]
            column.cells().extend(_as_names(own) if column is table.names else own)
        for column in [] if is_narrow else table.others:
            own = cells[column.at]
            column.batches.append(SEPARATOR.join(own) if table.grid.delimiter else list(own))
    return table


def _as_names(cells: Sequence[str]) -> Iterator[str]:
    """Returns the cells stripped. Equal names share one string, which saves memory and time."""
    names = list(map(str.strip, cells))
    return map(dict[str, str]().setdefault, names, names)


def _check_size(part: Table, options: Options) -> None:
    """Refuses a source as soon as the part of it that has been read is past a limit."""
    if options.skip_missing:  # any other column may turn out to weigh the rows
        part = part.without(part.incomplete_rows(part.others, options.as_is))
    options.check_size(len(numbered(part.row_names()).names), len(part))
