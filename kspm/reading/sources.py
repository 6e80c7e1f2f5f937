"""Takes a source through the three stages."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from kspm.effort.limits import TooLarge
from kspm.effort.progress import stage
from kspm.inputs.labelled import is_frame, is_pandas
from kspm.inputs.validation import described
from kspm.market import Market
from kspm.reading import checks
from kspm.reading.building import Built, build
from kspm.reading.cells import grids_in
from kspm.reading.cells.csv_file import cells_of_any_length
from kspm.reading.cells.frames import grid_of_frame
from kspm.reading.columns import missing
from kspm.reading.columns.evidence import Evidence
from kspm.reading.columns.records import Records, records_of
from kspm.reading.columns.rows import table_of
from kspm.reading.columns.table import Table
from kspm.reading.columns.weights import choose
from kspm.reading.options import Options

HEAD = 2**26  # bytes that any machine can spare, and that hold more rows than a limit allows


class Reading(NamedTuple):
    built: Built
    notes: list[str]  # the rows that were skipped
    exactly: Callable[[], Built] | None  # for a certificate: the same table, read in fractions

    @property
    def market(self) -> Market:
        return self.built.market


def read(source: Any, options: Options) -> Reading:
    with blaming(source) as name, stage("reading"):
        evidence = Evidence(_table_in(source, options), options.decimal)
        records, notes = _checked_records(evidence, options)
        with np.errstate(all="ignore"):
            checks.refuse((check(records) for check in checks.OF_THE_MARKET), options.as_is)
        if not options.settles_weights:
            used = choose(evidence, options).column if records.skipped else records.choice.column
            checks.refuse((check(evidence, used) for check in checks.OF_THE_SPARE_COLUMNS), False)
        if records.choice.meaning != "demand":  # only its errors quote cells, which are large
            records.texts.clear()
        built = build(records, options)

    def exactly() -> Built:
        in_fractions = replace(options, exact=True)
        return build(_checked_records(evidence, in_fractions)[0], in_fractions)

    is_wanted = options.certificate is not None  # the table's text is large, so it is seldom kept
    return Reading(built, [f"{name}: {note}" for note in notes], exactly if is_wanted else None)


def records_in(source: Any, options: Options) -> Records:
    """For a table that is no market, such as one of offers."""
    return _checked_records(Evidence(_table_in(source, options), options.decimal), options)[0]


@contextmanager
def blaming(source: Any) -> Iterator[str]:
    """Gives the source's name, and puts it before any fault."""
    if is_frame(source) or is_pandas(source, "Series"):
        name = "DataFrame"
    elif isinstance(source, str | os.PathLike):
        name = "standard input" if source == "-" else str(os.fspath(source))
    else:
        raise TypeError(f"expected a path, or a pandas or polars DataFrame: {described(source)}")
    try:
        yield name
    except ValueError as fault:
        kind = TooLarge if isinstance(fault, TooLarge) else ValueError
        raise kind(f"{name}: {fault}") from None


def _checked_records(evidence: Evidence, options: Options) -> tuple[Records, list[str]]:
    table = evidence.table
    checks.refuse((check(table) for check in checks.OF_THE_TABLE), options.as_is)
    choice = choose(evidence, options)
    checks.refuse((check(table, choice.column) for check in checks.OF_THE_COLUMNS), options.as_is)
    weights = filter(None, [choice.column])
    skipped = missing.incomplete_rows(table, weights) if options.skip_missing else set()
    records = records_of(evidence, choice, skipped, options)
    checks.refuse((check(records) for check in checks.OF_THE_ROWS), options.as_is)
    notes = [missing.account_of(table, skipped)] if skipped else []
    for number, _ in table.more_headings:
        if number >= table.header_number + options.header_rows:  # in lieu of an empty line
            notes.append(f"skipped row {number} as one of --header-rows, which are not empty")
    return records, notes


def _table_in(source: Any, options: Options) -> Table:
    if not isinstance(source, str | os.PathLike):
        return table_of([grid_of_frame(source)], options)
    if source == "-" and sys.stdin is None:
        raise ValueError("it is closed")
    suffix, piped = Path(source).suffix.lower(), getattr(sys.stdin, "buffer", sys.stdin)
    with nullcontext(piped) if source == "-" else open(source, "rb") as file, cells_of_any_length():
        return table_of(grids_in(_content(file, suffix, options), suffix, options), options)


def _content(file: IO[Any], suffix: str, options: Options) -> bytes:
    """Where a limit applies, a source that may never end is first judged by its head."""

    def take(size: int) -> bytes:
        given = file.read(size)
        return given.encode() if isinstance(given, str) else bytes(given)

    head = take(HEAD) if options.has_limits else b""
    if len(head) == HEAD:
        try:
            table_of(grids_in(head, suffix, options), options)
        except ValueError as fault:  # the cut may be its cause; if not, the whole will show it
            if isinstance(fault, TooLarge):
                raise
    return head + take(-1)
