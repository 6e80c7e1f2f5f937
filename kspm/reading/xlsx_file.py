"""Excel workbooks. The sheet is the one that has the wanted headings."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from kspm.reading.numerals import StoredNumber
from kspm.reading.table import (
    ROWS_QUOTED_FROM,
    Row,
    Table,
    Wanted,
    header_position,
    missing_header,
    read_table,
)


def read_xlsx(data: bytes, wanted: Wanted, sheet: str | None, notes: list[str]) -> Table:
    sheets = _sheets(data, formulas=False)
    if sheet is not None:
        if sheet not in sheets:
            raise ValueError(f"no sheet {sheet!r} among {', '.join(map(repr, sheets))}")
        sheets = {sheet: sheets[sheet]}
    positions = {title: header_position(_rows(page), wanted) for title, page in sheets.items()}
    headed = {title: position for title, position in positions.items() if position is not None}
    if len(headed) > 1:
        raise ValueError(
            f"sheets {', '.join(map(repr, headed))} each hold a market; choose one with --sheet"
        )
    if not headed:
        tops = (islice(enumerate(_rows(page), 1), ROWS_QUOTED_FROM) for page in sheets.values())
        raise missing_header((row for top in tops for row in top), wanted)
    ((title, header_at),) = headed.items()
    rows = list(_rows(sheets[title]))
    _check_blank_rows(data, title, rows, header_at)
    return read_table(
        rows, header_at, wanted, notes, point_is_decimal=False, split_cells_advice=None
    )


def _check_blank_rows(data: bytes, title: str, rows: list[Row], header_at: int) -> None:
    """Formulas that were never calculated read as blanks, and their rows would vanish."""
    blank = {at for at in range(header_at, len(rows)) if rows[at] and not any(rows[at])}
    if blank:
        with _as_value_errors():
            formulas = _sheets(data, formulas=True)[title].iter_rows()
            results = _sheets(data, formulas=False)[title].iter_rows()
            stale = [
                at
                for at, cells in enumerate(zip(formulas, results, strict=True))
                if at in blank
                for formula, result in zip(*cells, strict=True)
                if formula.data_type == "f" and result.data_type == "n"  # a result "" is text
            ]
        if stale:
            raise ValueError(
                f"row {stale[0] + 1}: formulas without stored results; "
                "open the workbook in a spreadsheet program and save it"
            )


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
        yield [_cell(content) for content in row]


def _cell(content: object) -> str:
    if isinstance(content, int | float) and not isinstance(content, bool):
        return StoredNumber(repr(content).removesuffix(".0"))
    return "" if content is None else str(content)


@contextmanager
def _as_value_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern styles, which we do not read
            yield
    except Exception as fault:  # a damaged file raises whatever zipfile, zlib or XML parsers do
        raise ValueError(f"not a readable .xlsx workbook ({fault})") from None
