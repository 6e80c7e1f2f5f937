"""Tells what kind of source it is given, and reads it."""

import os
import sys
from pathlib import Path
from typing import Any

from kspm.effort.limits import TooLarge
from kspm.effort.progress import stage
from kspm.inputs.labelled import is_frame, is_pandas
from kspm.inputs.validation import described
from kspm.market import Market
from kspm.reading.buyers import build_market
from kspm.reading.csv_file import read_csv
from kspm.reading.decoding import decode
from kspm.reading.frames import read_frame
from kspm.reading.json_file import read_json
from kspm.reading.options import Options
from kspm.reading.table import Table
from kspm.reading.xlsx_file import read_xlsx

ZIP_SIGNATURE = b"PK\x03\x04"
OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read(source: Any, options: Options) -> tuple[Market, str, list[str]]:
    """The market, one line on how it was read, and warnings."""
    name, notes = source_name(source), list[str]()
    try:
        with stage("reading"):
            market, account = build_market(_table(source, options, notes), options, notes)
    except ValueError as fault:
        kind = TooLarge if isinstance(fault, TooLarge) else ValueError
        raise kind(f"{name}: {fault}") from None
    return market, account, [f"{name}: {note}" for note in notes]


def source_name(source: Any) -> str:
    if is_frame(source) or is_pandas(source, "Series"):
        return "DataFrame"
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"expected a path, or a pandas or polars DataFrame: {described(source)}")
    return "standard input" if source == "-" else str(os.fspath(source))


def _table(source: Any, options: Options, notes: list[str]) -> Table:
    is_file = isinstance(source, str | os.PathLike)
    data = Path(source).read_bytes() if is_file and source != "-" else b""
    if is_file and source == "-":
        if sys.stdin is None:
            raise ValueError("it is closed")
        given = getattr(sys.stdin, "buffer", sys.stdin).read()
        data = given.encode() if isinstance(given, str) else given
    if data.startswith(ZIP_SIGNATURE):
        return read_xlsx(data, options, notes)
    if data.startswith(OLD_EXCEL_SIGNATURE):
        raise ValueError("this is an .xls or encrypted workbook; save it as plain .xlsx or CSV")
    if options.sheet is not None:
        raise ValueError("--sheet needs an .xlsx workbook, and this is not one")
    if not is_file:
        return read_frame(source, options, notes)
    text, guessed = decode(data, options.encoding)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    suffix = Path(source).suffix.lower()
    if suffix == ".json" or (suffix not in (".csv", ".tsv") and text.lstrip()[0] == "{"):
        table = read_json(text, options)
    else:
        table = read_csv(text, options, notes)
    if guessed and not all(map(str.isascii, table.row_names())):
        notes.append("not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    return table
