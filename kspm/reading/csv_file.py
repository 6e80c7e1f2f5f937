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
    data = text.encode(errors="surrogatepass")  # a StringIO would take four bytes a character
    delimiters = declared[1] if declared else DELIMITERS
    for delimiter in delimiters:
        with suppress(ValueError):  # a wrong delimiter can make quotes look unbalanced
            header_at = header_position(_rows(data, delimiter), wanted)
            if header_at is not None:
                break
    else:
        tops = (islice(enumerate(_rows(data, d), 1), ROWS_QUOTED_FROM) for d in delimiters)
        raise missing_header((row for top in tops for row in top), wanted)
    return read_table(
        _rows(data, delimiter),
        header_at,
        wanted,
        notes,
        point_is_decimal=delimiter == ",",
        split_cells_advice=f"put quotes around a name or number that holds {delimiter!r}",
    )


def _rows(data: bytes, delimiter: str) -> Iterator[Row]:
    """Sloppy quoting passes, unless it could swallow the rows after it."""
    reader = csv.reader(_lines(data), delimiter=delimiter, skipinitialspace=delimiter != " ")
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
