"""Reads the sheets of an xlsx workbook with openpyxl's streaming reader.

That reader drops merges, hidden rows and formulas, so `layout_of` reads those. openpyxl's other
reader takes ten times the memory.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import cached_property, partial
from typing import IO, Any, cast
from xml.etree.ElementTree import iterparse
from xml.parsers import expat

from kspm.reading.grid import Grid, Layout, Merge, Row
from kspm.reading.workbook_cells import text_of

SAVE_AGAIN = "save it again from a spreadsheet program, or as CSV"
AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")
MAIN_NAMESPACE = "/spreadsheetml/2006/main "  # its end; a drawing in a sheet has rows of its own


@dataclass
class Sheet:
    page: Any  # openpyxl's
    archive: zipfile.ZipFile
    path: str

    @cached_property
    def layout(self) -> Layout:
        with as_value_errors(), self.archive.open(self.path) as xml:
            layout = layout_of(xml)
            books = [self.archive.read(n) for n in self.archive.namelist() if "workbook.xml" in n]
        layout.awaits_calculation = any(map(AWAITS_CALCULATION.search, books))
        return layout

    def cells(self) -> Iterator[tuple[Any, ...]]:
        """Yields the rows of openpyxl's cells, up to the last column that holds something."""
        is_padded = self.layout.stored_columns > self.layout.columns
        self.page.reset_dimensions()  # some writers understate the size, which would hide rows
        yield from self.page.iter_rows(max_col=self.layout.columns if is_padded else None)

    def rows(self) -> Iterator[Row]:
        if self.layout.disorder:
            cause = f"sheet {self.page.title!r} stores {self.layout.disorder} twice or out of order"
            raise ValueError(f"{cause}; {SAVE_AGAIN}")
        rows = self.cells()
        while True:
            with as_value_errors():
                if (row := next(rows, None)) is None:
                    return
                cells = list(map(text_of, row))
            yield cells if any(cells) else []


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
    """Yields the rows, with a merged cell's value in each of its rows. A row that has nothing
    else stays empty, since it only makes the row above look taller."""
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


def sheets_in(data: bytes) -> list[Sheet]:
    from openpyxl.cell.text import Text
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    class Reader(ExcelReader):
        def read_strings(self: Any) -> None:
            """Reads the shared strings with their escapes, which openpyxl would undo in part."""
            if part := self.package.find(SHARED_STRINGS):
                for _, node in iterparse(self.archive.open(part.PartName[1:])):
                    if node.tag.endswith("}si"):
                        text: Any = Text.from_tree(cast(Any, node))
                        self.shared_strings.append(text.content)
                        node.clear()

    with as_value_errors():
        reader: Any = Reader(io.BytesIO(data), read_only=True, data_only=True)
        reader.read()
    with warnings.catch_warnings(action="ignore"):  # a fault from here on is not the file's
        paths = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    return [Sheet(page, reader.archive, paths[page.title]) for page in reader.wb.worksheets]


@contextmanager
def as_value_errors() -> Iterator[None]:
    """Silences openpyxl's remarks on styles, and turns any failure in it into one refusal."""
    try:
        with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
            yield
    except MemoryError:
        raise
    except Exception as fault:  # a damaged file raises whatever zipfile, zlib or XML parsers do
        raise ValueError(f"not a readable .xlsx workbook ({fault}); {SAVE_AGAIN}") from None


def layout_of(xml: IO[bytes]) -> Layout:
    from openpyxl.utils import column_index_from_string, range_boundaries

    layout, row, column, is_text, result = Layout(), 0, 0, False, list[str]()

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, is_text
        tag = name.rpartition(MAIN_NAMESPACE)[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            last, column = column, column_index_from_string(letters) if letters else column + 1
            if column <= last:
                layout.disorder = layout.disorder or f"cell {letters}{row}"
            layout.stored_columns = max(layout.stored_columns, column)
            is_text = attributes.get("t", "n") != "n"
        elif tag in ("v", "is", "f"):
            layout.columns = max(layout.columns, column)
            if tag == "f":  # only then are the cell's end and its text of interest
                parser.EndElementHandler = end_in_a_formulas_cell
        elif tag == "row":
            last, row, column = row, int(float(attributes.get("r", row + 1))), 0
            if row <= last:
                layout.disorder = layout.disorder or f"row {row}"
            if attributes.get("hidden") in ("1", "true"):
                layout.hidden_rows.add(row)
        elif tag == "mergeCell":
            left, first, _, bottom = range_boundaries(attributes["ref"])
            if left and first and bottom and first < bottom:
                layout.merges.append(Merge(left - 1, first, bottom))

    def end_in_a_formulas_cell(name: str) -> None:
        tag = name.rpartition(MAIN_NAMESPACE)[2]
        parser.CharacterDataHandler = result.append if tag == "f" else None
        if tag == "c":
            stored, layout.formulas = "".join(result).strip(), layout.formulas + 1
            if not is_text and not stored.strip("0."):
                (layout.zero_results if stored else layout.absent_results).append((row, column - 1))
            parser.EndElementHandler = None
            result.clear()

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = start
    parser.ParseFile(xml)
    return layout
