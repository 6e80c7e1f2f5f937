"""Delimited text. The delimiter is the one under which the wanted headings appear."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from kspm.reading.table import (
    ROWS_QUOTED_FROM,
    Row,
    Table,
    Wanted,
    header_position,
    missing_header,
    read_table,
)

DELIMITERS = ",;\t|"
SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)


def read_csv(text: str, wanted: Wanted, notes: list[str]) -> Table:
    declared = SEP_LINE.match(text)
    lines = io.StringIO(text, newline="")
    delimiters = declared[1] if declared else DELIMITERS
    for delimiter in delimiters:
        with suppress(ValueError):  # a wrong delimiter can make quotes look unbalanced
            header_at = header_position(_rows(lines, delimiter), wanted)
            if header_at is not None:
                break
    else:
        tops = (islice(enumerate(_rows(lines, d), 1), ROWS_QUOTED_FROM) for d in delimiters)
        raise missing_header((row for top in tops for row in top), wanted)
    return read_table(
        _rows(lines, delimiter),
        header_at,
        wanted,
        notes,
        point_is_decimal=delimiter == ",",
        split_cells_advice=f"put quotes around a name or number that holds {delimiter!r}",
    )


def _rows(lines: io.StringIO, delimiter: str) -> Iterator[Row]:
    """Rows from the start. Sloppy quoting passes, unless it could swallow the rows after it."""
    lines.seek(0)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    number = line = start = 0
    try:
        for row in reader:
            stop = lines.tell()
            if reader.line_num > line + 1:
                lines.seek(start)
                spanned = io.StringIO(lines.read(stop - start), newline="")
                next(csv.reader(spanned, reader.dialect, strict=True))
            number, line, start = number + 1, reader.line_num, stop
            yield row
    except csv.Error as fault:
        raise ValueError(f"row {number + 1}: a quote is not closed properly ({fault})") from None
