"""Rows that lack a name, a value or a weight: refused, warned of, or passed over."""

import re
from collections.abc import Callable

from kspm.reading.numerals import Column, looks_like_number
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

# "Nan", "Null" and "None" are also real names, so for a name the spelling must be a program's.
NAME_MARKS = {"", ".", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "null", "NULL", "\\N"}
NUMBER_MARKS = {mark.casefold() for mark in NAME_MARKS} | {"none", "n.a.", "-nan", "nat"}
ERROR_CELL = re.compile(
    r"#(?:N/[ABD]|NV|NA|GETTING_DATA|[¡¿]?[^\W\d_a-z]{3,}(?:/0)?[!?])|Err:\d{3}"
)
WAY_ON = "--skip-missing passes over such rows"
MOST_HEADER_ROWS = 5


def is_missing_name(cell: str) -> bool:
    return cell in NAME_MARKS or bool(ERROR_CELL.fullmatch(cell))


def is_missing_number(cell: str) -> bool:
    bare = cell.strip()
    return bare.casefold() in NUMBER_MARKS or bool(ERROR_CELL.fullmatch(bare))


def gaps(cells: list[str], is_missing: Callable[[str], bool] = is_missing_number) -> list[int]:
    doubtful = {cell for cell in cells if not cell[-1:].isdigit() or cell[0] == "E"}
    marks = set(filter(is_missing, doubtful))
    return [index for index, cell in enumerate(cells) if cell in marks] if marks else []


def refuse_more_headings(table: Table, options: Options) -> None:
    """Words where the first values should be, and then numbers, are more rows of headings."""
    top = table.values.cells[:MOST_HEADER_ROWS]
    first = next((at for at, cell in enumerate(top) if looks_like_number(cell)), len(top))
    wordy = [at for at in range(first) if not is_missing_number(top[at])]
    if wordy and not table.is_json and any(map(looks_like_number, table.values.cells[:1000])):
        rows = options.header_rows + wordy[-1] + 1
        advice = f"if the file has {rows} rows of headings, pass --header-rows {rows}"
        raise Column("value", top, table.place).fault(wordy[0], f"is not a finite number; {advice}")


def incomplete_rows(
    table: Table, weights: Cells | None, options: Options, notes: list[str]
) -> set[int]:
    """Those to pass over. Unless that was asked for, there are none, or an error."""
    nameless = gaps(table.row_names(), is_missing_name)
    columns = {"value": table.values, **({weights.label: weights} if weights else {})}
    lacking = [(gaps(column.cells), what, column) for what, column in columns.items()]
    if options.skip_missing:
        skipped = set(nameless).union(*(indices for indices, _, _ in lacking))
        if skipped:
            notes.append(_account(table, skipped, set(nameless)))
        return skipped
    names = table.row_names()
    if table.names and not table.is_json and "" in names:
        where = table.place(names.index(""))
        raise ValueError(f"{where}: the {table.names.label!r} cell is empty; {WAY_ON}")
    for indices, what, column in sorted(lacking, key=lambda found: found[0][:1]):
        if indices:
            cause = "is not a finite number" if column.cells[indices[0]].strip() else "is empty"
            raise Column(what, column.cells, table.place).fault(indices[0], f"{cause}; {WAY_ON}")
    if nameless:
        doubt = f"{names[nameless[0]]!r} usually marks a missing name, but is priced as a buyer"
        notes.append(f"{table.place(nameless[0])}: {doubt}; {WAY_ON}")
    return set()


def _account(table: Table, skipped: set[int], nameless: set[int]) -> str:
    names = table.row_names()
    kept = {name for index, name in enumerate(names) if index not in skipped}
    lost = list(dict.fromkeys(names[i] for i in sorted(skipped - nameless) if names[i] not in kept))
    text = (
        f"skipped {len(skipped):,} row{'s' * (len(skipped) > 1)} with a missing name, value or "
        f"weight, first at {table.place(min(skipped))}"
    )
    others = f" and {len(lost) - 1:,} more" * (len(lost) > 1)
    return text + (f"; nothing is left of buyer {lost[0]!r}{others}" if lost else "")
