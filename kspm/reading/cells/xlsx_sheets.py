"""A workbook's sheets, through openpyxl's streaming reader."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast
from xml.etree.ElementTree import iterparse

from kspm.reading.cells.grid import Row
from kspm.reading.cells.xlsx_cells import text_of
from kspm.reading.cells.xlsx_layout import Layout, layout_of

AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")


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
        """Row by row. A formatted cell in the sheet's last column would make each 16,384 long."""
        is_padded = self.layout.stored_columns > self.layout.columns
        self.page.reset_dimensions()  # some writers understate the size, which would hide rows
        yield from self.page.iter_rows(max_col=self.layout.columns if is_padded else None)

    def rows(self) -> Iterator[Row]:
        if self.layout.disorder:
            cause = f"sheet {self.page.title!r} stores {self.layout.disorder} twice or out of order"
            raise ValueError(f"{cause}; save it again from a spreadsheet program, or as CSV")
        rows = self.cells()
        while True:
            with as_value_errors():
                if (row := next(rows, None)) is None:
                    return
                cells = list(map(text_of, row))
            yield cells if any(cells) else []


def sheets_in(data: bytes) -> list[Sheet]:
    from openpyxl.cell.text import Text
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    class Reader(ExcelReader):
        def read_strings(self: Any) -> None:
            """With their escapes, which openpyxl would undo in part."""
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
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern styles
            yield
    except MemoryError:
        raise
    except Exception as fault:  # a damaged file raises whatever zipfile, zlib or XML parsers do
        raise ValueError(f"not a readable .xlsx workbook ({fault})") from None
