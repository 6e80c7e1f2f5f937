"""Finds the header: the row with the wanted headings, in some sheet or under some delimiter."""

from contextlib import suppress
from itertools import islice
from statistics import median_high
from typing import NamedTuple

from kspm.reading.cells.grid import Grid, Row
from kspm.reading.columns import headings
from kspm.reading.columns.headings import filled, matches
from kspm.reading.columns.numerals import looks_like_number
from kspm.reading.options import Options
from kspm.reading.phrases import quoted

ROWS_SEARCHED = 1000  # instruments and survey tools write long preambles
ROWS_JUDGED = 60  # enough for data to outnumber the notes above it
NO_HEADER = "this is data, so the table has no header; add a row above it, such as buyer,value"


class Header(NamedTuple):
    grid: Grid
    at: int
    cells: Row
    merits: tuple[int, ...]  # of two candidates, the greater is the header


def find_header(grids: list[Grid], options: Options) -> Header:
    if options.sheet is not None and options.sheet not in (titles := [g.sheet for g in grids]):
        if not any(titles):
            raise ValueError("--sheet needs an .xlsx workbook, and this is not one")
        raise ValueError(f"no sheet {options.sheet!r} among {quoted(titles)}")
    hidden = quoted(grid.sheet for grid in grids if grid.is_hidden and options.sheet is None)
    grids = [g for g in grids if g.sheet == options.sheet or not (options.sheet or g.is_hidden)]
    found = [header for grid in grids if (header := _header_in(grid, options))]
    if not found:
        advice = f"; a hidden sheet ({hidden}) is read only if --sheet names it" * bool(hidden)
        raise ValueError(_why_none(grids, options) + advice)
    best = max(found, key=lambda header: header.merits)
    rivals = [header.grid.sheet for header in found if header.merits[:2] == best.merits[:2]]
    if best.grid.sheet and len(rivals) > 1:
        raise ValueError(f"sheets {quoted(rivals)} each hold a market; choose one with --sheet")
    return best


def places(header: Row, options: Options) -> dict[str, int]:
    """Each flag's column."""
    if absent := _absent(header, options):
        raise ValueError(_not_found(header, absent, options))
    named, found = options.columns(), dict[str, int]()
    for flag, name in named.items():
        if matches(header, name, options.gives(flag)):
            found[flag] = headings.column(header, name, options.gives(flag))
    for flag, at in found.items():
        is_part = headings.key(named[flag]) != headings.key(header[at])
        if is_part and list(found.values()).count(at) > 1:
            shown = headings.listed(header, [at])
            raise ValueError(f"{flag} {named[flag]!r} is part of {shown}, which is already in use")
    return found


def _header_in(grid: Grid, options: Options) -> Header | None:
    wanted = [options.columns()[flag] for flag in ("--buyer", "--value")]
    lines, best = list[tuple[int, Row]](), None
    for at, row in _filled_rows(grid):
        lines.append((at, row))
        if {"--buyer", "--value"}.isdisjoint(_absent(row, options)):
            in_full = sum(bool(matches(row, name, in_part=False)) for name in wanted)
            if in_full == len(wanted):
                return Header(grid, at, row, (in_full, True))
            if best is None or (in_full, len(filled(row)) > 1) > best.merits:
                best = Header(grid, at, row, (in_full, len(filled(row)) > 1))
    if best is None:
        return None
    below = [row for at, row in lines if at > best.at][options.header_rows - 1 :][:ROWS_JUDGED]
    regular = sum(len(row) == len(best.cells) for row in below)  # a wrong delimiter gives few
    # A lone cell that only mentions the column is a title, unless a number stands under it.
    is_title = not any(best.merits) and not (below and looks_like_number(below[0][0]))
    return None if is_title else best._replace(merits=(*best.merits, regular))


def _filled_rows(grid: Grid) -> list[tuple[int, Row]]:
    lines: list[tuple[int, Row]] = []
    # A wrong delimiter can make quotes look unbalanced.
    with suppress(*[ValueError] * bool(grid.delimiter)):
        top = islice(grid.rows(), 1 if grid.starts_with_header else ROWS_SEARCHED)
        lines.extend((at, row) for at, row in enumerate(top) if filled(row))
    return lines


def _why_none(grids: list[Grid], options: Options) -> str:
    """Quotes the first full row, of the grid that has most of them."""

    def full_rows(grid: Grid) -> list[tuple[int, Row]]:
        top = _filled_rows(grid)[:ROWS_JUDGED]
        usual = median_high([len(filled(row)) for _, row in top] or [0])
        return [(at, row) for at, row in top if len(filled(row)) >= min(usual, 2) and usual]

    def regularity(grid: Grid) -> tuple[bool, int, int]:
        widths = [len(row) for _, row in full_rows(grid)] or [0]
        return widths[0] > 1, widths.count(widths[0]), widths[0]

    if not grids:
        return "there is no visible sheet"
    grid = max(grids, key=regularity)
    (at, header), *below = full_rows(grid) or [(0, [])]
    where = f"sheet {grid.sheet!r}, " * bool(grid.sheet and len(grids) > 1) + grid.row_name(at + 1)
    own, *others = (list(map(looks_like_number, row)) for _, row in [(at, header), *below[:1]])
    if any(own) and all(own == other for other in others) and not grid.starts_with_header:
        return f"{where}: {NO_HEADER}"
    absent = _absent(header, options) or {"--value": options.columns()["--value"]}
    return f"{where}: {_not_found(header, absent, options)}"


def _absent(header: Row, options: Options) -> dict[str, str]:
    """The flags whose columns this header lacks."""
    return {
        flag: name
        for flag, name in options.columns().items()
        if not matches(header, name, options.gives(flag))
        and not (flag == "--buyer" and options.may_lack_names)
    }


def _not_found(header: Row, absent: dict[str, str], options: Options) -> str:
    may_pool = "--buyer" in absent and not options.gives("--buyer")
    advice = "; with no column of names, pass --copies N" * may_pool
    return headings.not_found(header, absent) + advice
