"""Rows that lack a name, a value or a weight: refused, or passed over."""

import re
from collections.abc import Iterable
from itertools import pairwise

from kspm.reading.columns.numerals import Numerals
from kspm.reading.columns.table import Column, Table
from kspm.reading.phrases import WAY_ON, and_more, counted

# "Nan", "Null" and "None" are also real names, so for a name the spelling must be a program's.
MARKS = {"", ".", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "null", "NULL", "\\N"}
NAME_MARKS = MARKS | {"N/a", "n.a.", "N.A.", "(blank)", "(null)", "-", "?"}
NUMBER_MARKS = {mark.casefold() for mark in MARKS} | {"none", "n.a.", "-nan", "nat"}
ERROR_CELL = re.compile(
    r"#(?:N/[ABD]|NV|NA|GETTING_DATA|[¡¿]?[^\W\d_a-z]{3,}(?:/0)?[!?])|Err:\d{3}"
)
BARE_NUMBERS = re.compile(r"(?:[0-9.]++|e-(?=[0-9]))*+")  # as programs print them
FILL_DOWN = "if that stands for the name above, write the name in each of its rows"


def is_missing_name(cell: str) -> bool:
    return cell in NAME_MARKS or bool(ERROR_CELL.fullmatch(cell))


def is_missing_number(cell: str) -> bool:
    bare = cell.strip()
    return bare.casefold() in NUMBER_MARKS or bool(ERROR_CELL.fullmatch(bare))


def gaps(cells: list[str]) -> list[int]:
    """Where a number is missing."""
    if BARE_NUMBERS.fullmatch("".join(cells)):
        return _places(cells, {mark for mark in ("", ".") if mark in cells})
    return _places(cells, set(filter(is_missing_number, _wordy(cells))))


def nameless(names: list[str]) -> list[int]:
    return _places(names, set(filter(is_missing_name, _wordy(names))))


def _wordy(cells: list[str]) -> set[str]:
    """A quick sieve. Of all the marks, only LibreOffice's "Err:502" ends in a digit."""
    return {cell for cell in set(cells) if not cell[-1:].isdigit() or cell[0] == "E"}


def _places(cells: list[str], marks: set[str]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell in marks] if marks else []


def incomplete_rows(table: Table, weights: Iterable[Column]) -> set[int]:
    lacking = (gaps(column.cells()) for column in (table.values, *weights))
    return set(nameless(table.row_names())).union(*lacking)


def refuse_gaps(table: Table, texts: list[Numerals], is_guessed: bool) -> None:
    names = table.row_names()
    if table.names and not table.grid.is_json and "" in names:
        first = names.index("")
        otherwise = "delete the row" if _names_stand_once(table) else WAY_ON
        way_on = f"{FILL_DOWN}, and if not, {otherwise}" if first else WAY_ON
        raise ValueError(f"{table.place(first)}: the {table.names.label!r} cell is empty; {way_on}")
    if found := [(at, column) for column in texts for at in gaps(column.cells)[:1]]:
        at, column = min(found, key=lambda gap: gap[0])
        cause = "is not a finite number" if column.cells[at].strip() else "is empty"
        way_out = "; if the column does not weigh them, pass --no-weight"
        raise column.fault(at, f"{cause}; {WAY_ON}{way_out * (is_guessed and column is texts[-1])}")


def account_of(table: Table, skipped: set[int]) -> str:
    names = table.row_names()
    kept = {name for index, name in enumerate(names) if index not in skipped}
    touched = dict.fromkeys(names[index] for index in sorted(skipped))
    lost = [name for name in touched if name not in kept and not is_missing_name(name)]
    rows, first = counted(len(skipped), "row"), table.place(min(skipped))
    text = f"skipped {rows} with a missing name, value or weight, first at {first}"
    if lost:
        text += f"; nothing is left of buyer {lost[0]!r}{and_more(len(lost) - 1)}"
    if "" in touched and _names_stand_once(table):
        text += f"; a name is empty, and {FILL_DOWN}"
    return text


def _names_stand_once(table: Table) -> bool:
    """As in a pivot table, where a name heads its rows and is left blank below."""
    names = table.row_names()
    is_repeated = any(name and name == following for name, following in pairwise(names))
    rows = zip(names, table.values.cells(), strict=True)
    has_orphans = any(not name and not is_missing_number(value) for name, value in rows)
    return bool(names[0]) and has_orphans and not is_repeated
