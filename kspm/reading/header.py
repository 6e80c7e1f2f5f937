"""Finds the header: in one of a workbook's sheets, or under one of a text's delimiters.

A row that has both wanted headings in full is the header. Failing that, the table's shape tells:
the header stands over the first full row with a number. That also serves to quote it in an error.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import islice
from statistics import median_low
from typing import NamedTuple

from kspm.reading.headings import Row, filled, key, matches, not_found
from kspm.reading.numerals import looks_like_number
from kspm.reading.options import Options

Rows = Callable[[], Iterable[Row]]

ROWS_SEARCHED = 1000  # instruments and survey tools write long preambles
ROWS_JUDGED = 60  # enough for data to outnumber the notes above it


class Line(NamedTuple):
    at: int
    cells: Row

    @property
    def width(self) -> int:
        return max((at + 1 for at, cell in enumerate(self.cells) if cell.strip()), default=0)


class Regularity(NamedTuple):
    """How much some rows look like a table. The fields are compared in this order."""

    has_columns: bool = False
    rows_as_long_as_header: int = 0
    columns: int = 0


class Shape(NamedTuple):
    header: Line
    regularity: Regularity
    stands_over_the_numbers: bool  # if not, the header was found by its words, somewhere else


def find_headers(tables: Mapping[str, Rows], options: Options, by_sheet: bool) -> dict[str, int]:
    """The tables that have the wanted columns, each with its header's place. At least one."""
    if named := _headers_by_name(tables, options, by_sheet):
        return named
    shapes = {title: _shape(rows(), options) for title, rows in tables.items()}
    if not by_sheet:  # under a wrong delimiter, a whole line would pass for one long heading
        best = max(shapes, key=lambda title: shapes[title].regularity)
        shapes = {best: shapes[best]}
    lacking = {title: len(absent(shape.header.cells, options)) for title, shape in shapes.items()}
    if complete := [title for title in shapes if not lacking[title]]:
        plain = [title for title in complete if shapes[title].stands_over_the_numbers]
        return {title: shapes[title].header.at for title in plain or complete}

    def nearness(title: str) -> tuple[int, int]:
        return -lacking[title], shapes[title].regularity.rows_as_long_as_header

    title = max(shapes, key=nearness)
    header = shapes[title].header
    sheet = f"sheet {title!r}, " if by_sheet and len(tables) > 1 else ""
    raise ValueError(f"{sheet}row {header.at + 1}: {missing_columns(header.cells, options)}")


def absent(header: Row, options: Options) -> dict[str, str]:
    """The flags whose columns this header lacks."""
    return {
        flag: name
        for flag, name in options.columns().items()
        if not matches(header, name, options.gives(flag))
        and not (flag == "--buyer" and options.may_lack_names)
    }


def missing_columns(header: Row, options: Options) -> str:
    lacking = absent(header, options)
    message = not_found(header, lacking)
    if "--buyer" in lacking and not options.gives("--buyer"):
        message += "; with no column of names, pass --copies N"
    return message


def _headers_by_name(
    tables: Mapping[str, Rows], options: Options, by_sheet: bool
) -> dict[str, int]:
    needed = {key(options.columns()[flag]) for flag in ("--buyer", "--value")}
    found = {}
    for title, rows in tables.items():
        try:
            for at, row in enumerate(islice(rows(), ROWS_SEARCHED)):
                if needed <= set(map(key, row)):
                    found[title] = at
                    break
        except ValueError:  # a wrong delimiter can make quotes look unbalanced
            if by_sheet:
                raise
        if found and not by_sheet:
            break
    return found


def _shape(rows: Iterable[Row], options: Options) -> Shape:
    lines: list[Line] = []
    with suppress(ValueError):  # a wrong delimiter can make quotes look unbalanced
        numbered = enumerate(islice(rows, ROWS_SEARCHED))
        lines.extend(Line(at, row) for at, row in numbered if filled(row))
    if not (top := lines[:ROWS_JUDGED]):
        return Shape(Line(0, []), Regularity(), stands_over_the_numbers=False)
    header = guess = _over_the_numbers(top, options)
    # Notes or sums beside the table can mislead that guess.
    if len(filled(guess.cells)) < 2 or absent(guess.cells, options):
        header = _with_the_wanted_words(lines, guess, options)
    columns = len(header.cells)
    as_long = sum(len(line.cells) == columns for line in top if line.at >= header.at)
    return Shape(header, Regularity(columns > 1, as_long, columns), header is guess)


def _over_the_numbers(top: list[Line], options: Options) -> Line:
    numeric = {line.at for line in top if any(map(looks_like_number, line.cells))}
    width = median_low([line.width for line in top if line.at in numeric] or [1])
    full = [line for line in top if line.width >= width]
    first_data = next((line.at for line in full if line.at in numeric), top[-1].at + 1)
    above = [line for line in top if line.at < first_data and line.at not in numeric]

    def is_more_than_a_title(line: Line) -> bool:
        return line.width > 1 or width == 1 or len(absent(line.cells, options)) < 2

    def fitness(line: Line) -> tuple[int, int]:
        return min(line.width, width), -len(absent(line.cells, options))

    if not any(map(is_more_than_a_title, above)):
        return (full or top)[0]  # its headings are numbers, such as years
    return max(above, key=fitness)


def _with_the_wanted_words(lines: list[Line], guess: Line, options: Options) -> Line:
    def merits(line: Line) -> tuple[bool, bool, bool]:
        """A title that holds the wanted name as a part has none of them."""
        is_exact = bool(matches(line.cells, options.columns()["--value"], in_part=False))
        return is_exact, len(filled(line.cells)) > 1, line is guess

    named = [line for line in lines if any(merits(line)) and not absent(line.cells, options)]
    return max(named, key=merits, default=guess)
