"""What a sheet stores, through openpyxl's streaming reader."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple
from xml.parsers import expat

from kspm.reading.headings import Row
from kspm.reading.numerals import StoredNumber, StoredPercent, as_cell

HAS_LAYOUT = re.compile(rb"""mergeCell|hidden\s*=\s*["'](1|true)""")
LITERAL_TEXT = re.compile(r'"[^"]*"|\\.')  # in a number format


class Merge(NamedTuple):
    column: int  # from 0, as in a Row
    first_row: int  # from 1, as the sheet shows it
    last_row: int


class Layout(NamedTuple):
    merges: list[Merge]
    hidden_rows: set[int]


def sheets_in(data: bytes, formulas: bool) -> dict[str, Any]:
    import openpyxl

    with as_value_errors():
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    pages: list[Any] = list(book.worksheets)
    for page in pages:
        page.reset_dimensions()  # some writers understate the size, which would hide rows
    return {page.title: page for page in pages}


def rows_of(page: Any) -> Iterator[Row]:
    rows = page.iter_rows()
    while True:
        with as_value_errors():
            if (row := next(rows, None)) is None:
                return
            cells = list(map(_text_of, row))
        yield cells if any(cells) else []


def layout_of(page: Any) -> Layout:
    """The streaming reader drops all this, and the other reader takes ten times the memory."""
    from openpyxl.utils import range_boundaries

    layout, number = Layout([], set()), 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal number
        tag = name.rpartition(":")[2]
        if tag == "row":
            number = int(float(attributes.get("r", number + 1)))
            if attributes.get("hidden") in ("1", "true"):
                layout.hidden_rows.add(number)
        elif tag == "mergeCell":
            column, first, _, last = range_boundaries(attributes["ref"])
            if column and first and last and first < last:
                layout.merges.append(Merge(column - 1, first, last))

    with as_value_errors(), page._get_source() as source:
        if HAS_LAYOUT.search(xml := source.read()):
            parser = expat.ParserCreate()
            parser.StartElementHandler = start
            parser.Parse(xml, True)
    return layout


@contextmanager
def as_value_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # they concern styles
            yield
    except MemoryError:
        raise
    except Exception as fault:  # a damaged file raises whatever zipfile, zlib or XML parsers do
        raise ValueError(f"not a readable .xlsx workbook ({fault})") from None


def _text_of(cell: Any) -> str:
    text = as_cell(cell.value)
    if isinstance(text, StoredNumber) and cell.has_style:
        try:
            return StoredPercent(text) if _shows_percent(cell.number_format) else text
        except IndexError:  # some writers name a style that they do not define
            return text
    return text


@lru_cache
def _shows_percent(number_format: str) -> bool:
    return "%" in LITERAL_TEXT.sub("", number_format)
