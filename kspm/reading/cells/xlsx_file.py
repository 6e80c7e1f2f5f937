"""Excel workbooks."""

from collections.abc import Iterator
from functools import partial

from kspm.reading.cells.grid import Grid, Row
from kspm.reading.cells.xlsx_layout import Merge
from kspm.reading.cells.xlsx_sheets import Sheet, sheets_in


def grids_of_xlsx(data: bytes) -> list[Grid]:
    return [
        Grid(
            partial(_unmerged, sheet),
            sheet=sheet.page.title,
            is_hidden=sheet.page.sheet_state != "visible",
            layout=partial(getattr, sheet, "layout"),
        )
        for sheet in sheets_in(data)
    ]


def _unmerged(sheet: Sheet) -> Iterator[Row]:
    """A merged cell holds its value in each of its rows. One that has nothing else stays empty,
    since it only makes the row above look taller."""
    waiting = sorted(sheet.layout.merges, key=lambda merge: -merge.first_row)
    held: dict[Merge, str] = {}
    for number, row in enumerate(sheet.rows(), 1):
        held = {merge: cell for merge, cell in held.items() if number <= merge.last_row}
        if held and row:
            cells = [*row, *[""] * (max(merge.column for merge in held) + 1 - len(row))]
            for merge, cell in held.items():
                cells[merge.column] = cell
            row = cells
        while waiting and waiting[-1].first_row == number:
            merge = waiting.pop()
            held[merge] = row[merge.column] if merge.column < len(row) else ""
        yield row
