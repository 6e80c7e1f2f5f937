"""Reports the rows that lack a name, a value or a weight."""

from collections.abc import Iterator
from itertools import pairwise

from kspm.reading.messages import SKIP_ADVICE, Ambiguity, and_more, counted
from kspm.reading.names import FILL_DOWN, is_missing_name
from kspm.reading.numerals import gaps, is_missing_number
from kspm.reading.table import Table
from kspm.reading.weights import Weights


def missing_cells(table: Table, weights: Weights) -> Iterator[Ambiguity]:
    """Yields the first empty name, and the first missing number."""
    names = table.row_names()
    if table.names and not table.grid.is_json and "" in names:
        first = names.index("")
        otherwise = "delete the row" if _names_stand_once(table) else SKIP_ADVICE
        advice = f"{FILL_DOWN}, and if not, {otherwise}" if first else SKIP_ADVICE
        yield Ambiguity(f"{table.place(first)}: the {table.names.label!r} cell is empty; {advice}")
    texts = table.numerals(weights.column)
    if found := [(at, column) for column in texts for at in gaps(column.cells)[:1]]:
        at, column = min(found, key=lambda gap: gap[0])
        cause = "is not a finite number" if column.cells[at].strip() else "is empty"
        advice = SKIP_ADVICE
        if weights.reason and column is texts[-1]:
            advice += "; if the column does not weigh them, pass --no-weight"
        yield Ambiguity(str(column.fault(at, f"{cause}; {advice}")))


def account_of(table: Table, skipped: set[int]) -> str:
    """Returns the note on the rows that --skip-missing passed over."""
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
    """Returns whether each name heads its rows and is blank below, as in a pivot table."""
    names = table.row_names()
    is_repeated = any(name and name == following for name, following in pairwise(names))
    rows = zip(names, table.values.cells(), strict=True)
    has_orphans = any(not name and not is_missing_number(value) for name, value in rows)
    return bool(names[0]) and has_orphans and not is_repeated
