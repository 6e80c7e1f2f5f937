"""Takes the columns that may matter from under a header."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from kspm.reading import headings
from kspm.reading.header import absent, missing_columns
from kspm.reading.headings import Row, filled
from kspm.reading.numerals import looks_like_number
from kspm.reading.options import Options
from kspm.reading.weight_words import hints_at_weights

UNNAMED_BUYER = "buyer"
FEW_OTHER_COLUMNS = 2  # up to here their numbers are looked at, whatever their headings


class Cells(NamedTuple):
    at: int  # the column's place in the header
    heading: str
    label: str  # the heading, as messages show it
    cells: list[str]


@dataclass(frozen=True)
class Table:
    names: Cells | None  # with none, all rows are of one buyer
    values: Cells
    place: Callable[[int], str]  # where the cells at an index stand in the file
    point_is_decimal: bool  # whether this kind of file can be trusted to mean 1.2 by 1.200
    beside: list[Cells] = field(default_factory=list)  # the columns that might give chances
    others: int = 0  # how many columns have a heading, and give neither names nor values
    # Refuses or warns of what cannot be trusted in the columns that end up used.
    audit: Callable[[list[int]], None] = lambda columns: None
    is_json: bool = False

    def row_names(self) -> list[str]:
        return self.names.cells if self.names else [UNNAMED_BUYER] * len(self.values.cells)

    def only(self, kept: list[int]) -> "Table":
        def shorter(column: Cells) -> Cells:
            return column._replace(cells=[column.cells[index] for index in kept])

        return replace(
            self,
            names=self.names and shorter(self.names),
            values=shorter(self.values),
            beside=list(map(shorter, self.beside)),
            place=lambda index: self.place(kept[index]),
        )


def read_table(
    rows: Iterable[Row],
    header_at: int,
    options: Options,
    notes: list[str],
    delimiter: str | None = None,
    row_name: Callable[[int], str] = "row {}".format,
) -> Table:
    """Every row under the header is taken or refused; only empty ones are passed over."""
    numbered = enumerate(rows, 1)
    *above, (header_number, header) = islice(numbered, header_at + 1)
    try:
        found = _columns(header, options)
    except ValueError as fault:
        raise ValueError(f"{row_name(header_number)}: {fault}") from None
    buyer, value = found.get("--buyer"), found["--value"]
    more_headings = list(islice(numbered, min(options.header_rows - 1, 2**31)))
    for unread, why in (above, "stands above the header"), (more_headings, "is in --header-rows"):
        for number, row in unread:
            if value < len(row) and looks_like_number(row[value]):
                notes.append(f"{row_name(number)}: {why}, so it was not read as data")
    others = [at for at in range(len(header)) if at not in (buyer, value) and _is_named(header[at])]
    if buyer is None:
        _note_likely_names(header, others, notes)
    beside = [found[flag] for flag in ("--weight", "--accepts") if flag in found]
    if not beside and not options.no_weight:
        is_few = len(others) <= FEW_OTHER_COLUMNS
        beside = [at for at in others if is_few or hints_at_weights(header[at])]

    taken: dict[int, list[str]] = {at: [] for at in [value, *beside]}
    names, numbers, width = list[str](), array("q"), len(header)
    one_copy: dict[str, str] = {}  # of each name, which may fill many rows
    for number, row in numbered:
        is_lone_cell = len(row) == width == 1  # if it is empty, it is missing, and no empty row
        if len(row) != width:
            if delimiter and filled(row[width:]):
                advice = f"put quotes around a name or number that holds {delimiter!r}"
                raise ValueError(f"row {number}: {len(row)} cells under {width} headings; {advice}")
            row = [*row, *[""] * (width - len(row))]
        name = "" if buyer is None else row[buyer].strip()
        if name or is_lone_cell or filled(row):
            names.append(one_copy.setdefault(name, name))
            numbers.append(number)
            for at, cells in taken.items():
                cells.append(row[at])

    def cells_of(at: int, cells: list[str]) -> Cells:
        return Cells(at, header[at], headings.label(header, at), cells)

    return Table(
        None if buyer is None else cells_of(buyer, names),
        cells_of(value, taken[value]),
        lambda index: row_name(numbers[index]),
        delimiter == "," or (width == 1 and delimiter is not None),
        [cells_of(at, taken[at]) for at in beside],
        len(others),
    )


def _columns(header: Row, options: Options) -> dict[str, int]:
    if absent(header, options):
        raise ValueError(missing_columns(header, options))
    named = options.columns()
    found = {
        flag: headings.column(header, name, options.gives(flag))
        for flag, name in named.items()
        if headings.matches(header, name, options.gives(flag))
    }
    for flag, at in found.items():
        is_part = headings.key(named[flag]) != headings.key(header[at])
        if is_part and list(found.values()).count(at) > 1:
            shown = headings.listed(header, [at])
            raise ValueError(f"{flag} {named[flag]!r} is part of {shown}, which is already in use")
    return found


def _is_named(heading: str) -> bool:
    """An index column has no heading, or the one that pandas made up."""
    return bool(heading.strip()) and not heading.startswith("Unnamed: ")


def _note_likely_names(header: Row, others: list[int], notes: list[str]) -> None:
    kindred = headings.KINDRED["--buyer"] - {"name"}
    for at in others:
        words = [word.removesuffix("s") for word in headings.words(header[at])]
        if len(words) <= 2 and not kindred.isdisjoint(words):
            advice = f"if {headings.listed(header, [at])} tells buyers apart, name it with --buyer"
            notes.append(f"all rows were pooled; {advice}")
            return
