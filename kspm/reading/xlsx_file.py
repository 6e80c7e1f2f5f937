"""Excel workbooks. The sheet is the one that has the wanted headings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from kspm.reading.header import find_headers
from kspm.reading.headings import Row
from kspm.reading.options import Options
from kspm.reading.phrases import quoted
from kspm.reading.rows import read_table
from kspm.reading.table import Table
from kspm.reading.xlsx_formulas import check_results
from kspm.reading.xlsx_layout import Merge
from kspm.reading.xlsx_sheets import Sheet, sheets_in


def read_xlsx(data: bytes, options: Options, notes: list[str]) -> Table:
    sheets = sheets_in(data, formulas=False)
    title, header_at = _chosen_sheet(sheets, options)
    first_of_data = header_at + options.header_rows + 1
    layout, seen = sheets[title].layout, list[Row]()
    merges = [merge for merge in layout.merges if merge.first_row >= first_of_data]

    def rows() -> Iterator[Row]:
        for row in _unmerged(sheets[title].rows(), merges):
            seen.append(row)
            yield row

    def audit(columns: list[int]) -> None:
        _refuse_merged_records(seen, merges, columns)
        below = seen[first_of_data - 1 :]
        # For a formula that was never calculated, a program stores nothing, or else 0.
        if any(at >= len(row) or row[at] in ("", "0") for row in below for at in columns):
            check_results(data, sheets[title], first_of_data, columns, notes)

    table = read_table(rows(), header_at, options, notes)
    return replace(table, audit=audit, hidden_rows=layout.hidden_rows)


def _chosen_sheet(sheets: dict[str, Sheet], options: Options) -> tuple[str, int]:
    if options.sheet is not None and options.sheet not in sheets:
        raise ValueError(f"no sheet {options.sheet!r} among {quoted(sheets)}")
    shown = [title for title, sheet in sheets.items() if sheet.page.sheet_state == "visible"]
    titles = shown if options.sheet is None else [options.sheet]
    try:
        if not titles:
            raise ValueError("there is no visible sheet")
        tables = {title: sheets[title].rows for title in titles}
        headed = find_headers(tables, options, by_sheet=True)
    except ValueError as fault:
        hidden = quoted(title for title in sheets if title not in shown)
        if not hidden or options.sheet is not None:
            raise
        advice = f"a hidden sheet ({hidden}) is read only if --sheet names it"
        raise ValueError(f"{fault}; {advice}") from None
    if len(headed) > 1:
        raise ValueError(f"sheets {quoted(headed)} each hold a market; choose one with --sheet")
    return next(iter(headed.items()))


def _unmerged(rows: Iterable[Row], merges: list[Merge]) -> Iterator[Row]:
    """A merged cell holds its value in each of its rows. One that has nothing else stays empty,
    since it only makes the row above look taller."""
    waiting = sorted(merges, key=lambda merge: -merge.first_row)
    held: dict[Merge, str] = {}
    for number, row in enumerate(rows, 1):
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


def _refuse_merged_records(rows: list[Row], merges: list[Merge], columns: list[int]) -> None:
    """A row that has all of its used cells from the row above may be a second record, or not."""
    continued = [
        {
            number
            for merge in merges
            if merge.column == column
            for number in range(merge.first_row + 1, min(merge.last_row, len(rows)) + 1)
            if column < len(rows[number - 1]) and rows[number - 1][column]
        }
        for column in columns
    ]
    if repeated := set.intersection(*continued):
        raise ValueError(
            f"row {min(repeated)}: every cell that is read is merged with the row above, so the "
            "two may be one record or two; unmerge them, and give each record one row"
        )
