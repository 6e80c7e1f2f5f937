"""Delimited text, as each delimiter that it may have would split it."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice

from kspm.reading.cells.grid import Grid, Row

DELIMITERS = ",;\t|"
SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)
# As R's write.table writes by default.
SPACED_HEADER, QUOTED_ROW_NUMBER = re.compile(r'"[^"\n]*" "'), re.compile(r'".*\n"[0-9]+"')
LONGEST_CELL = 2**31 - 1  # the most that the csv module takes on every system


def grids_of_csv(text: str, is_windows_1252: bool) -> list[Grid]:
    declared = SEP_LINE.match(text)
    data = text.encode(errors="surrogatepass")  # a StringIO would take four bytes a character
    delimiters = declared[1] if declared else DELIMITERS + " " * bool(SPACED_HEADER.match(text))
    return [
        Grid(
            partial(_rows, data, delimiter),
            delimiter=delimiter,
            is_windows_1252=is_windows_1252,
            quotes_row_numbers=bool(QUOTED_ROW_NUMBER.match(text)),
        )
        for delimiter in delimiters
    ]


@contextmanager
def cells_of_any_length() -> Iterator[None]:
    usual = csv.field_size_limit(LONGEST_CELL)  # it is the whole process's, so it is put back
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _rows(data: bytes, delimiter: str) -> Iterator[Row]:
    """Sloppy quoting passes, unless it could swallow the rows after it."""
    reader = csv.reader(_lines(data), delimiter=delimiter, skipinitialspace=delimiter != " ")
    if b'"' not in data:
        yield from reader
        return
    lagging = _lines(data)  # catches up only at a row of several lines, to read it again
    number = line = caught_up = 0
    try:
        for row in reader:
            line += 1
            if reader.line_num > line:
                spanned = list(islice(lagging, line - 1 - caught_up, reader.line_num - caught_up))
                next(csv.reader(spanned, reader.dialect, strict=True))
                line = caught_up = reader.line_num
            number += 1
            yield row
    except csv.Error as fault:
        raise ValueError(f"row {number + 1}: a quote is not closed properly ({fault})") from None


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), "utf-8", errors="surrogatepass", newline="")
