"""Formulas that no program has calculated. In place of a result they hold nothing, or else 0."""

import re
import zipfile
from typing import Any, NamedTuple

from kspm.reading.xlsx_sheets import Sheet, as_value_errors, sheets_in

AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")
RECALCULATE = "recalculate the workbook in a spreadsheet program and save it"


class Result(NamedTuple):
    row: int
    column: int
    value: Any
    is_absent: bool


def check_results(
    data: bytes, sheet: Sheet, first_row: int, columns: list[int], notes: list[str]
) -> None:
    with as_value_errors():
        results, is_marked = _results(data, sheet), _awaits_calculation(sheet.archive)
    was_calculated = any(result.value for result in results)
    used = [one for one in results if one.row >= first_row and one.column in columns]
    blank = [result for result in used if not result.value]
    for result in blank:
        if result.is_absent or (is_marked and not was_calculated):
            raise ValueError(f"row {result.row}: formulas without stored results; {RECALCULATE}")
    is_doubtful = is_marked or (len(results) > 1 and not was_calculated)
    if is_doubtful and (zeros := [result for result in blank if result.value == 0]):
        doubt = f"a formula's stored result is 0; if it was never calculated, {RECALCULATE}"
        notes.append(f"row {zeros[0].row}: {doubt}")


def _results(data: bytes, sheet: Sheet) -> list[Result]:
    """openpyxl gives either formulas or results, so the sheet is read both ways."""
    with_formulas = sheets_in(data, formulas=True)[sheet.page.title]
    with_formulas.layout = sheet.layout
    return [
        # The result "" has no value either, but its type is text.
        Result(number, at, cell.value, is_absent=cell.value is None and cell.data_type == "n")
        for number, cells in enumerate(zip(with_formulas.cells(), sheet.cells(), strict=True), 1)
        for at, (formula, cell) in enumerate(zip(*cells, strict=True))
        if formula.data_type == "f"
    ]


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
    return any(AWAITS_CALCULATION.search(archive.read(name)) for name in books)
