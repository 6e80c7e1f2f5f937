"""Finds the header among a file's sheets or delimiters, and the columns that the options name."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice
from statistics import median_high
from typing import NamedTuple

from kspm.inputs.labelled import common_prefix
from kspm.reading.grid import Grid, Row
from kspm.reading.messages import LONGEST_SHOWN, and_more, quoted
from kspm.reading.numerals import looks_like_number
from kspm.reading.options import Options

ROWS_SEARCHED = 1000  # instruments and survey tools write long preambles
ROWS_COMPARED = 60  # enough for data to outnumber the notes above it
NO_HEADER = "this is data, so the table has no header; add a row above it, such as buyer,value"
MOST_LISTED = 12
# Before the place where two long headings part, about a word is shown: from so many characters.
SHORTEST_LEAD, LONGEST_LEAD = 8, 24
SHORTEST_LONG_HEADING = 20  # a shorter one can be typed whole, so "bid" never matches "bidder"
SHORTEST_TELLING_PART = 3  # "id" is in too many words


class Header(NamedTuple):
    grid: Grid
    at: int
    cells: Row
    merits: tuple[int, ...]  # of two candidates, the greater is the header


def find_header(grids: list[Grid], options: Options) -> Header:
    """Returns the row that best matches the wanted headings, or raises if there is none."""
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
    """Returns the position of each flag's column."""
    if absent := _absent(header, options):
        raise ValueError(_not_found(header, absent, options))
    named, found = options.columns(), dict[str, int]()
    for flag, name in named.items():
        if matches(header, name, options.gives(flag)):
            found[flag] = column(header, name, options.gives(flag))
    for flag, at in found.items():
        is_part = key(named[flag]) != key(header[at])
        if is_part and list(found.values()).count(at) > 1:
            shown = listed(header, [at])
            raise ValueError(f"{flag} {named[flag]!r} is part of {shown}, which is already in use")
    return found


def _header_in(grid: Grid, options: Options) -> Header | None:
    flags, required = ("--value", "--buyer"), _required(options)
    wanted = [options.columns()[flag] for flag in flags]
    needed = [(required[flag], options.gives(flag)) for flag in flags if flag in required]
    lines, best = list[tuple[int, Row]](), None
    for at, row in _filled_rows(grid):
        lines.append((at, row))
        if all(matches(row, name, in_part) for name, in_part in needed):
            in_full = sum(bool(matches(row, name, in_part=False)) for name in wanted)
            if in_full == len(wanted):
                return Header(grid, at, row, (in_full, True))
            if best is None or (in_full, len(filled(row)) > 1) > best.merits:
                best = Header(grid, at, row, (in_full, len(filled(row)) > 1))
    if best is None:
        return None
    below = [row for at, row in lines if at > best.at][options.header_rows - 1 :][:ROWS_COMPARED]
    regular = sum(len(row) == len(best.cells) for row in below)  # a wrong delimiter gives few
    # A lone cell that only mentions the column is a title, unless a number stands under it.
    is_title = not any(best.merits) and not (below and looks_like_number(below[0][0]))
    return None if is_title else best._replace(merits=(*best.merits, regular))


def _filled_rows(grid: Grid) -> list[tuple[int, Row]]:
    lines: list[tuple[int, Row]] = []
    # A wrong delimiter can make quotes look unbalanced.
    with suppress(*[ValueError] * bool(grid.delimiter)):
        top = islice(grid.rows(), 1 if grid.starts_with_header else ROWS_SEARCHED)
        lines.extend((at, row) for at, row in enumerate(top) if any(map(str.strip, row)))
    return lines


def _why_none(grids: list[Grid], options: Options) -> str:
    """Returns the message for a file with no header. It quotes the first full row of the most
    regular grid."""

    def full_rows(grid: Grid) -> list[tuple[int, Row]]:
        top = _filled_rows(grid)[:ROWS_COMPARED]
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


def _required(options: Options) -> dict[str, str]:
    """Returns the flags whose columns a table must have, with the headings that they ask for."""
    return {
        flag: name
        for flag, name in options.columns().items()
        if not (flag == "--buyer" and options.may_lack_names)
    }


def _absent(header: Row, options: Options) -> dict[str, str]:
    """Returns the flags whose columns this header lacks, with the headings that they ask for."""
    return {
        flag: name
        for flag, name in _required(options).items()
        if not matches(header, name, options.gives(flag))
    }


def _not_found(header: Row, absent: dict[str, str], options: Options) -> str:
    may_pool = "--buyer" in absent and not options.gives("--buyer")
    advice = "; with no column of names, pass --copies N" * may_pool
    return not_found(header, absent) + advice


@lru_cache(maxsize=ROWS_SEARCHED)
def key(heading: str) -> str:
    """Returns a heading without case, extra spaces or invisible characters."""
    if not heading.isascii():
        visible = "".join(c for c in heading if unicodedata.category(c) != "Cf")
        heading = unicodedata.normalize("NFC", visible)
    return " ".join(heading.casefold().split())


def filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def matches(header: Row, name: str, in_part: bool) -> list[int]:
    """Returns the columns of that name. Failing that, with `in_part`, those that hold it as
    whole words, or else as any part of a long heading."""
    keys, wanted = list(map(key, header)), key(name)
    found = [at for at, own in enumerate(keys) if own == wanted]
    if found or not in_part or not wanted:
        return found
    as_words = re.compile(rf"(?<![^\W_]){re.escape(wanted)}(?![^\W_])")
    if found := [at for at, own in enumerate(keys) if as_words.search(own)]:
        return found
    least = SHORTEST_LONG_HEADING if wanted.isascii() else 0
    is_telling = len(wanted) >= SHORTEST_TELLING_PART or not wanted.isascii()
    return [at for at, own in enumerate(keys) if is_telling and len(own) > least and wanted in own]


def column(header: Row, name: str, in_part: bool) -> int:
    first, *others = matches(header, name, in_part)
    if others and key(header[first]) == key(name):
        raise ValueError(f"{len(others) + 1} columns are called {name!r}; rename all but one")
    if others:
        shown = listed(header, [first, *others])
        raise ValueError(f"{name!r} is part of {shown}; give a part that only one of them has")
    return first


def not_found(header: Row, absent: dict[str, str]) -> str:
    """Returns the message for these flags, whose columns the header lacks."""
    everything = [at for at, cell in enumerate(header) if cell.strip()]
    names = " or ".join(map(repr, absent.values()))
    parts = [f"no column {names} among {listed(header, everything)}"]
    short = {key(header[at]): at for at in everything if len(header[at]) <= LONGEST_SHOWN}
    for name in absent.values():
        if near := get_close_matches(key(name), short):
            parts.append(f"nearest to {name!r}: {listed(header, [short[one] for one in near])}")
    parts.append(f"name yours with {' and '.join(absent)}")
    if any(len(heading) > LONGEST_SHOWN for heading in header):
        parts.append("a part of a heading is enough, if no other has it")
    return "; ".join(parts)


def listed(header: Row, columns: Sequence[int]) -> str:
    if not columns:
        return "no headings"
    shown = quoted(label(header, at) for at in columns[:MOST_LISTED])
    return shown + and_more(len(columns) - MOST_LISTED)


def label(header: Row, at: int) -> str:
    """Returns a heading for a message. A long one keeps its start, and the places where it
    differs from the others."""
    text = " ".join(header[at].split())
    if len(text) <= LONGEST_SHOWN:
        return text
    forks = {len(common_prefix([text, " ".join(other.split())])) for other in header} - {len(text)}
    piece = LONGEST_SHOWN // 2
    forks = {fork for fork in forks if fork >= piece // 2} or {len(text)}
    pieces = [slice(0, piece)]
    for fork in sorted(forks):
        start = _start_of_lead(text, fork)
        if start <= pieces[-1].stop + len("..."):
            start = pieces.pop().start
        pieces.append(slice(start, fork + piece))
    shown = "...".join(text[one] for one in pieces)
    return f"{shown}..." if pieces[-1].stop < len(text) else shown


def _start_of_lead(text: str, fork: int) -> int:
    """Returns where to start showing the text before `fork`: at a word, if one is near."""
    earliest, latest = max(0, fork - LONGEST_LEAD), max(0, fork - SHORTEST_LEAD)
    return text.rfind(" ", earliest, latest) + 1 or latest
