"""Reads a market from a CSV, JSON or xlsx file, as people save them."""

import os
import sys
import warnings
from pathlib import Path

from kspm.effort.progress import stage
from kspm.inputs.validation import checked_count
from kspm.market import Market
from kspm.reading.buyers import build_market, with_copies
from kspm.reading.csv_file import read_csv
from kspm.reading.decoding import decode
from kspm.reading.json_file import read_json
from kspm.reading.table import Table, Wanted
from kspm.reading.xlsx_file import read_xlsx

__all__ = ["read_market"]

ZIP_SIGNATURE = b"PK\x03\x04"
OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_market(
    path: str | os.PathLike[str],
    *,
    buyer: str = "buyer",
    value: str = "value",
    weight: str | None = None,
    copies: int = 1,
    exact: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Market:
    """The market in a file, or on standard input if `path` is "-". Options are `kspm price`'s.

    A fault in the file raises a ValueError that names the file, the row and the cause.
    """
    copies = checked_count(copies, "copies")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    wanted, notes = Wanted(buyer, value, weight), list[str]()
    source = source_name(path)
    try:
        with stage("reading"):
            data = _standard_input() if path == "-" else Path(path).read_bytes()
            table = _table(data, Path(path).suffix.lower(), wanted, encoding, sheet, notes)
            market = with_copies(build_market(table, exact, decimal, notes), copies)
    except ValueError as fault:
        raise ValueError(f"{source}: {fault}") from None
    for note in notes:
        warnings.warn(f"{source}: {note}", stacklevel=2)
    return market


def source_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise ValueError("it is closed")
    return sys.stdin.buffer.read() if hasattr(sys.stdin, "buffer") else sys.stdin.read().encode()


def _table(
    data: bytes,
    suffix: str,
    wanted: Wanted,
    encoding: str | None,
    sheet: str | None,
    notes: list[str],
) -> Table:
    if data.startswith(ZIP_SIGNATURE):
        return read_xlsx(data, wanted, sheet, notes)
    if data.startswith(OLD_EXCEL_SIGNATURE):
        raise ValueError("this is an .xls or encrypted workbook; save it as plain .xlsx or CSV")
    if sheet is not None:
        raise ValueError("--sheet needs an .xlsx workbook, and this is not one")
    text, guessed = decode(data, encoding)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    if suffix == ".json" or (suffix not in (".csv", ".tsv") and text.lstrip()[0] == "{"):
        if wanted != Wanted("buyer", "value", None):
            raise ValueError("JSON has no columns for --buyer, --value or --weight to name")
        table = read_json(text)
    else:
        table = read_csv(text, wanted, notes)
    if guessed and not all(map(str.isascii, table.names)):
        notes.append("not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    return table
