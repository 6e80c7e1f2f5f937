"""Decodes a CSV or JSON file, and splits it into cells."""

import codecs
import csv
import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any

import chardet

from kspm.reading.grid import Grid, Row, StoredNumber
from kspm.reading.messages import LONGEST_SHOWN, SKIP_ADVICE
from kspm.reading.options import Options

# On a small table no detector can tell one code page from another, so the others need --encoding.
ENCODINGS = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
END_MARK = "\x1a"  # DOS tools end a file with Ctrl-Z, which is no part of its text
DELIMITERS = ",;\t|"
SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)
# As R's write.table writes by default.
SPACED_HEADER, QUOTED_ROW_NUMBER = re.compile(r'"[^"\n]*" "'), re.compile(r'".*\n"[0-9]+"')
LONGEST_CELL = 2**31 - 1  # the most that the csv module takes on every system
SHAPE = '{"name": {"value": probability}}'
HEADER = "buyer", "value", "probability"
NUMBERS_AS_TEXT: Any = {f"parse_{kind}": StoredNumber for kind in ("float", "int", "constant")}
BUYERS_BETWEEN_CHECKS = 1_000


def decode(data: bytes, named: str | None) -> tuple[str, str]:
    """Returns the text, and Python's name for its encoding."""
    found = chardet.detect(
        data.removesuffix(END_MARK.encode()),
        max_bytes=len(data) + 1,  # or else a late accent would be missed
        include_encodings=["utf-8-sig"] if data.startswith(codecs.BOM_UTF8) else ENCODINGS,
        no_match_encoding=None,
        compat_names=False,
    )
    encoding = named or found["encoding"] or "utf-8"
    try:
        text = data.decode(encoding)
    except LookupError:
        raise ValueError(f"--encoding {named!r} is not a known text encoding") from None
    except UnicodeDecodeError as fault:
        row = data[: fault.start].decode(encoding, "replace").count("\n") + 1
        cause = f"row {row}: byte {data[fault.start]:#04x} is not {named or 'UTF-8'}"
        raise ValueError(f"{cause}; mend it, or name the encoding with --encoding") from None
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"row {row}: a NUL byte; this is not text, or it needs --encoding")
    return text.lstrip("\ufeff").removesuffix(END_MARK), codecs.lookup(encoding).name


def grids_of_csv(text: str) -> list[Grid]:
    declared = SEP_LINE.match(text)
    data = text.encode(errors="surrogatepass")  # a StringIO would take four bytes a character
    delimiters = declared[1] if declared else DELIMITERS + " " * bool(SPACED_HEADER.match(text))
    return [
        Grid(
            partial(_rows, data, delimiter),
            delimiter=delimiter,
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
    reader = csv.reader(_lines(data), delimiter=delimiter, skipinitialspace=delimiter != " ")
    if b'"' not in data:
        return reader
    return _with_closed_quotes(reader, data)


def _with_closed_quotes(reader: Any, data: bytes) -> Iterator[Row]:
    """Yields the reader's rows. Sloppy quoting passes, unless it could swallow later rows."""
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


def grid_of_json(text: str, options: Options) -> Grid:
    if options.columns() != Options().columns() or options.no_weight or options.header_rows > 1:
        raise ValueError("JSON has no columns, so options such as --buyer do not apply")
    names, values, probabilities, seen = list[str](), list[str](), list[str](), set()
    for key, distribution in _buyers(text, options):
        if (name := key.strip()) in seen:
            raise ValueError(f"buyer {name!r} appears twice")
        seen.add(name)
        if not isinstance(distribution, tuple) or not distribution:
            raise ValueError(f"buyer {name!r} has no values; expected {SHAPE}")
        for value, probability in distribution:
            if probability is None and options.skip_missing:
                probability = "null"
            if not isinstance(probability, str):
                fault = f"buyer {name!r}, key {value!r}: the probability is not a number"
                raise ValueError(f"{fault}; {SKIP_ADVICE}" if probability is None else fault)
            names.append(name)
            values.append(value)
            probabilities.append(probability)

    def row_name(number: int) -> str:
        # The header is row 1.
        return f"buyer {names[number - 2]!r}, key {values[number - 2][:LONGEST_SHOWN]!r}"

    return Grid(
        lambda: chain([HEADER], zip(names, values, probabilities, strict=True)),
        row_name,
        starts_with_header=True,
        is_json=True,
    )


def _buyers(text: str, options: Options) -> tuple[tuple[str, Any], ...]:
    # Objects become tuples of pairs, because a dict would lose a repeated key.
    as_pairs = _Counter(options).as_pairs if options.has_limits else tuple
    try:
        buyers = json.loads(text, object_pairs_hook=as_pairs, **NUMBERS_AS_TEXT)
    except json.JSONDecodeError as fault:
        where = f"line {fault.lineno}, column {fault.colno}"
        raise ValueError(f"{where}: not valid JSON ({fault.msg})") from None
    except RecursionError:
        raise ValueError(f"nested too deeply; expected {SHAPE}") from None
    if not isinstance(buyers, tuple):
        raise ValueError(f"expected one JSON object, {SHAPE}")
    return buyers


class _Counter:
    """Counts buyers and values while JSON is parsed, and refuses those past a limit."""

    def __init__(self, options: Options) -> None:
        self.options, self.buyers, self.values = options, 0, 0

    def as_pairs(self, pairs: list[tuple[str, Any]]) -> tuple[tuple[str, Any], ...]:
        if values := sum(isinstance(p, str) and v[-1:].isdigit() for v, p in pairs):
            # Checked one batch late, since a few buyers may yet be skipped for their names.
            if self.buyers and self.buyers % BUYERS_BETWEEN_CHECKS == 0:
                self.options.check_size(self.buyers - BUYERS_BETWEEN_CHECKS, self.values)
            self.buyers, self.values = self.buyers + 1, self.values + values
        return tuple(pairs)
