"""Excel workbooks. The sheet is the one that has the wanted headings."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from kspm.reading.header import find_headers
from kspm.reading.headings import Row
from kspm.reading.numerals import as_cell
from kspm.reading.options import Options
from kspm.reading.table import Table, read_table

AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")
RECALCULATE = "recalculate the workbook in a spreadsheet program and save it"


def read_xlsx(data: bytes, options: Options, notes: list[str]) -> Table:
    sheets = _sheets(data, formulas=False)
    title, header_at = _chosen_sheet(sheets, options)
    rows = list(_rows(sheets[title]))
    table = read_table(rows, header_at, options, notes)
    first = header_at + options.header_rows
    return replace(table, audit=partial(_check_formulas, data, title, rows, first, notes))


def _chosen_sheet(sheets: dict[str, Any], options: Options) -> tuple[str, int]:
    if options.sheet is not None and options.sheet not in sheets:
        raise ValueError(f"no sheet {options.sheet!r} among {', '.join(map(repr, sheets))}")
    shown = [title for title, page in sheets.items() if page.sheet_state == "visible"]
    titles = shown if options.sheet is None else [options.sheet]
    hidden = ", ".join(repr(title) for title in sheets if title not in shown)
    unread = f"; a hidden sheet ({hidden}) is read only if --sheet names it"
    try:
        if not titles:
            raise ValueError("there is no visible sheet")
        tables = {title: partial(_rows, sheets[title]) for title in titles}
        headed = find_headers(tables, options, by_sheet=True)
    except ValueError as fault:
        raise ValueError(str(fault) + unread * bool(hidden and options.sheet is None)) from None
    if len(headed) > 1:
        several = ", ".join(map(repr, headed))
        raise ValueError(f"sheets {several} each hold a market; choose one with --sheet")
    return next(iter(headed.items()))


def _check_formulas(
    data: bytes, title: str, rows: list[Row], first: int, notes: list[str], columns: list[int]
) -> None:
    """For a formula that was never calculated, a program stores nothing, or else 0."""
    if all(at < len(row) and row[at] not in ("", "0") for row in rows[first:] for at in columns):
        return
    with _as_value_errors():
        pages = (_sheets(data, formulas)[title].iter_rows() for formulas in (True, False))
        results = [
            (number, at, result)
            for number, cells in enumerate(zip(*pages, strict=True), 1)
            for at, (formula, result) in enumerate(zip(*cells, strict=True))
            if formula.data_type == "f"
        ]
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
            is_marked = any(AWAITS_CALCULATION.search(archive.read(name)) for name in books)
    has_results = any(result.value for _, _, result in results)
    for number, at, result in results:
        if number > first and at in columns and not result.value:
            is_absent = result.value is None and result.data_type == "n"  # a result "" is text
            if is_absent or (is_marked and not has_results):
                raise ValueError(f"row {number}: formulas without stored results; {RECALCULATE}")
            if result.value == 0 and (is_marked or (len(results) > 1 and not has_results)):
                doubt = f"a formula's stored result is 0; if it was never calculated, {RECALCULATE}"
                notes.append(f"row {number}: {doubt}")
                is_marked, has_results = False, True  # one warning is enough


def _sheets(data: bytes, formulas: bool) -> dict[str, Any]:
    import openpyxl

    with _as_value_errors():
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    pages: list[Any] = list(book.worksheets)
    for page in pages:
        page.reset_dimensions()  # some writers understate the size, which would hide rows
    return {page.title: page for page in pages}


def _rows(page: Any) -> Iterator[Row]:
    rows = page.iter_rows(values_only=True)
    while True:
        with _as_value_errors():
            row = next(rows, None)
        if row is None:
            return
        cells = list(map(as_cell, row))
        yield cells if any(cells) else []


@contextmanager
def _as_value_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern styles, which we do not read
            yield
    except Exception as fault:  # a damaged file raises whatever zipfile, zlib or XML parsers do
        raise ValueError(f"not a readable .xlsx workbook ({fault})") from None
