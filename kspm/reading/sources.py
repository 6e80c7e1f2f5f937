"""Tells what kind of source it is given, and reads it."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from kspm.effort.limits import TooLarge
from kspm.effort.progress import stage
from kspm.inputs.labelled import is_frame, is_pandas
from kspm.inputs.validation import described
from kspm.market import Market
from kspm.reading.buyers import Built, Observations, build_market
from kspm.reading.csv_file import read_csv
from kspm.reading.decoding import decode
from kspm.reading.formats import ZIP_SIGNATURE, refuse_other_formats
from kspm.reading.frames import read_frame
from kspm.reading.json_file import read_json
from kspm.reading.options import Options
from kspm.reading.table import Table
from kspm.reading.xlsx_file import read_xlsx

# Where a limit applies, a large file is taken in by steps, and after each the start of it is tried.
FIRST_STEP = 2**26  # bytes that any machine can spare
GROWTH = 4  # of each step; and one part in so many is tried, which adds a third to the work at most


class Reading(NamedTuple):
    market: Market
    account: str  # one line on how it was read
    observed: Observations | None
    notes: list[str]  # warnings
    exactly: Callable[[], Built] | None  # for a certificate: the same table, read in fractions


def read(source: Any, options: Options) -> Reading:
    notes: list[str] = []
    with blaming(source, notes) as own_notes, stage("reading"):
        table = table_in(source, options, own_notes)
        built = build_market(table, options, own_notes)
    is_wanted = options.certificate is not None  # the table's text is large, so it is seldom kept
    exact = partial(build_market, table, replace(options, exact=True), []) if is_wanted else None
    return Reading(*built, notes, exact)


@contextmanager
def blaming(source: Any, notes: list[str]) -> Iterator[list[str]]:
    """Puts the source's name before a fault, and before each warning that is added to the list."""
    name, own_notes = source_name(source), list[str]()
    try:
        yield own_notes
    except ValueError as fault:
        kind = TooLarge if isinstance(fault, TooLarge) else ValueError
        raise kind(f"{name}: {fault}") from None
    notes += [f"{name}: {note}" for note in own_notes]


def source_name(source: Any) -> str:
    if is_frame(source) or is_pandas(source, "Series"):
        return "DataFrame"
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"expected a path, or a pandas or polars DataFrame: {described(source)}")
    return "standard input" if source == "-" else str(os.fspath(source))


def table_in(source: Any, options: Options, notes: list[str]) -> Table:
    if not isinstance(source, str | os.PathLike):
        _refuse_sheet(options)
        return read_frame(source, options, notes)
    suffix = Path(source).suffix.lower()
    with _opened(source) as stream:
        data = _content(stream, suffix, options)
    refuse_other_formats(data)
    if data.startswith(ZIP_SIGNATURE):
        return read_xlsx(data, options, notes)
    _refuse_sheet(options)
    return _from_text(data, suffix, options, notes)


@contextmanager
def _opened(source: str | os.PathLike[str]) -> Iterator[IO[Any]]:
    if source != "-":
        with open(source, "rb") as file:
            yield file
    elif sys.stdin is None:
        raise ValueError("it is closed")
    else:
        yield getattr(sys.stdin, "buffer", sys.stdin)


def _content(stream: IO[Any], suffix: str, options: Options) -> bytes:
    def take(size: int) -> bytes:
        given = stream.read(size)
        return given.encode() if isinstance(given, str) else bytes(given)

    if not options.has_limits:
        return take(-1)
    data, wanted = take(FIRST_STEP), FIRST_STEP
    while len(data) >= wanted:
        try:
            _from_text(data[: wanted // GROWTH], suffix, options, [])
        except TooLarge:
            raise
        except ValueError:  # the cut may be its cause; if not, the whole file will show it
            pass
        data += take(wanted * (GROWTH - 1))
        wanted *= GROWTH
    return data


def _from_text(data: bytes, suffix: str, options: Options, notes: list[str]) -> Table:
    text, guessed = decode(data, options.encoding)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    if suffix == ".json" or (suffix not in (".csv", ".tsv") and text.lstrip()[0] == "{"):
        table = read_json(text, options)
    else:
        table = read_csv(text, options, notes)
    if guessed and not all(map(str.isascii, table.row_names())):
        notes.append("not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding")
    return table


def _refuse_sheet(options: Options) -> None:
    if options.sheet is not None:
        raise ValueError("--sheet needs an .xlsx workbook, and this is not one")
