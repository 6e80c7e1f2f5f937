"""Finds the header: in one of a workbook's sheets, or under one of a text's delimiters."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import islice
from statistics import median_low

from kspm.reading.headings import Row, filled, key, matches, not_found
from kspm.reading.numerals import looks_like_number
from kspm.reading.options import Options

Rows = Callable[[], Iterable[Row]]
# A header's place, its cells, how much the rows look like a table, and whether shape alone told.
Shape = tuple[int, Row, tuple[bool, int, int], bool]

ROWS_SEARCHED = 1000
ROWS_JUDGED = 60


def position_by_name(rows: Iterable[Row], options: Options) -> int | None:
    """The first row that has both headings in full, whatever stands above it."""
    needed = {key(options.columns()[flag]) for flag in ("--buyer", "--value")}
    numbered = enumerate(islice(rows, ROWS_SEARCHED))
    return next((at for at, row in numbered if needed <= set(map(key, row))), None)


def position_by_shape(rows: Iterable[Row], options: Options) -> Shape:
    """The row that stands over the numbers, unless notes or sums beside the table mislead."""
    searched: list[tuple[int, Row]] = []
    with suppress(ValueError):  # a wrong delimiter can make quotes look unbalanced
        searched.extend(item for item in enumerate(islice(rows, ROWS_SEARCHED)) if filled(item[1]))
    if not (top := searched[:ROWS_JUDGED]):
        return 0, [], (False, 0, 0), False
    numeric = {at for at, row in top if any(map(looks_like_number, row))}
    width = median_low([_width(row) for at, row in top if at in numeric] or [1])
    full = [(at, row) for at, row in top if _width(row) >= width]
    first_data = next((at for at, _ in full if at in numeric), top[-1][0] + 1)
    above = [(at, row) for at, row in top if at < first_data and at not in numeric]
    if not any(_width(row) > 1 or len(absent(row, options)) < 2 or width == 1 for _, row in above):
        above = full[:1]  # its headings are numbers, such as years
    ranks = {at: (-min(_width(row), width), len(absent(row, options))) for at, row in above}
    at, header = guess = min(above or top[:1], key=lambda item: ranks.get(item[0], ()))

    def rank(item: tuple[int, Row]) -> tuple[bool, ...]:
        is_exact = bool(matches(item[1], options.columns()["--value"], False))
        return is_exact, len(filled(item[1])) > 1, item == guess  # a part of a title is none

    if len(filled(header)) < 2 or absent(header, options):
        named = [item for item in searched if any(rank(item)) and not absent(item[1], options)]
        at, header = max(named, key=rank, default=guess)
    alike = sum(len(row) == len(header) for own, row in top if own >= at)
    return at, header, (len(header) > 1, alike, len(header)), at == guess[0]


def absent(header: Row, options: Options) -> dict[str, str]:
    """The flags whose columns this header lacks."""
    return {
        flag: name
        for flag, name in options.columns().items()
        if not matches(header, name, options.gives(flag))
        and not (flag == "--buyer" and options.may_lack_names)
    }


def find_headers(tables: Mapping[str, Rows], options: Options, by_sheet: bool) -> dict[str, int]:
    """The tables that have the wanted columns, each with its header's place. At least one."""
    named = {}
    for title, rows in tables.items():
        with suppress(*() if by_sheet else (ValueError,)):
            if (position := position_by_name(rows(), options)) is not None:
                named[title] = position
        if named and not by_sheet:
            break
    if named:
        return named
    shaped = {title: position_by_shape(rows(), options) for title, rows in tables.items()}
    if not by_sheet:  # under a wrong delimiter, a whole line would pass for one long heading
        best = max(shaped, key=lambda title: shaped[title][2])
        shaped = {best: shaped[best]}
    if found := {title: own for title, own in shaped.items() if not absent(own[1], options)}:
        is_plain = any(own[3] for own in found.values())  # then a mention elsewhere is no rival
        return {title: own[0] for title, own in found.items() if own[3] == is_plain}
    title = min(shaped, key=lambda one: (len(absent(shaped[one][1], options)), -shaped[one][2][1]))
    at, header, *_ = shaped[title]
    sheet = f"sheet {title!r}, " * (by_sheet and len(tables) > 1)
    raise ValueError(f"{sheet}row {at + 1}: {missing_columns(header, options)}")


def missing_columns(header: Row, options: Options) -> str:
    lacking = absent(header, options)
    is_alike = "--buyer" in lacking and not options.gives("--buyer")
    return not_found(header, lacking) + "; with no column of names, pass --copies N" * is_alike


def _width(row: Row) -> int:
    return max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0)
