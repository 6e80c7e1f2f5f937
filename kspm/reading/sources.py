"""Takes a file or a DataFrame through every stage of reading, and collects its ambiguities."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from kspm.effort.limits import TooLarge
from kspm.effort.progress import stage
from kspm.inputs.labelled import is_frame, is_pandas
from kspm.inputs.validation import described
from kspm.market import Market
from kspm.reading import layout
from kspm.reading.building import Built, build
from kspm.reading.formats import grids_in
from kspm.reading.grid import grid_of_frame
from kspm.reading.messages import Ambiguity, refusal
from kspm.reading.missing import account_of, missing_cells
from kspm.reading.names import Buyers, garbled_names, marks_for_names, numbered, typing_slips
from kspm.reading.numerals import UnknownDecimalMark
from kspm.reading.options import Options
from kspm.reading.records import (
    Records,
    percent_or_fraction,
    probabilities_off,
    records_of,
    stray_percentage,
)
from kspm.reading.table import Table, table_of
from kspm.reading.text_files import cells_of_any_length
from kspm.reading.totals import total_rows
from kspm.reading.weights import Weights, choose

Checks = Callable[[Records, Options], Iterable[Ambiguity]]
HEAD = 2**26  # bytes that any machine can spare, and that hold more rows than a limit allows


class Reading(NamedTuple):
    built: Built
    notes: list[str]  # the rows that were skipped
    exactly: Callable[[], Built] | None  # for a certificate: the same table, read in fractions

    @property
    def market(self) -> Market:
        return self.built.market


def read(source: Any, options: Options) -> Reading:
    """Returns the market in a file or a DataFrame. Raises one ValueError for all ambiguities."""
    with blaming(source) as name, stage("reading"):
        table = _table_in(source, options)
        records, notes = _checked_records(table, options, _of_a_market)
        if not len(records.table) and (len(table) or not table.grid.is_json):
            cause = "every row lacks a cell" if len(table) else "there is a header, and no rows"
            raise ValueError(f"{cause}, so there is nothing to price")
        # The cells are large. Only a certificate and the errors of a demand curve need them again.
        certifies = options.certificate is not None
        if not certifies and records.weights.meaning != "demand":
            records.texts.clear()
            for column in filter(None, [table.names, table.values]):
                column.batches.clear()
        built = build(records, options)

    def exactly() -> Built:
        in_fractions = replace(options, exact=True)
        return build(_checked_records(table, in_fractions)[0], in_fractions)

    return Reading(built, [f"{name}: {note}" for note in notes], exactly if certifies else None)


def records_in(source: Any, options: Options) -> Records:
    """Returns the rows of a table that is no market, such as one of offers."""
    return _checked_records(_table_in(source, options), options)[0]


@contextmanager
def blaming(source: Any) -> Iterator[str]:
    """Yields the source's name, and puts it before the message of any ValueError."""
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


def _checked_records(
    table: Table, options: Options, more_checks: Checks = lambda records, options: ()
) -> tuple[Records, list[str]]:
    """Returns the records, and notes on the rows that were passed over.

    The checks go on after an ambiguity, so that the refusal shows all that --as-is would accept.
    """
    found: list[Ambiguity] = []

    def note(*ambiguities: Ambiguity) -> None:
        found.extend(one for one in ambiguities if not (one.as_is and options.as_is))

    note(*layout.no_header(table), *layout.data_among_the_headings(table))
    note(*layout.pooled_names(table))
    buyers = numbered(table.row_names())
    weights, questions = choose(table, buyers, options)
    # These explain why some cells are no numbers, so the cells are not parsed after them.
    if causes := [*layout.more_rows_of_headings(table), *layout.repeated_header(table)]:
        raise refusal(found + causes, may_advise_as_is=False)
    note(*layout.formula_without_result(table, weights.column))
    try:
        records, skipped = _parsed(table, buyers, weights, options, note)
    except TooLarge:
        raise
    except ValueError as fault:
        raise refusal([*found, Ambiguity(str(fault))], may_advise_as_is=False) from None
    with np.errstate(all="ignore"):
        note(*layout.merged_record(records.table, weights.column))
        note(*layout.hidden_row(records.table), *stray_percentage(records))
        note(*more_checks(records, options), *questions)
    if options.skip_missing and any(one.as_is for one in found):  # that flag would keep NA
        note(*marks_for_names(table.row_names(), lambda row: _blame(table, row)))
    if found:
        raise refusal(found)
    notes = [account_of(table, skipped)] if skipped else []
    for number, _ in table.more_headings:
        if number >= table.header_number + options.header_rows:  # in lieu of an empty line
            notes.append(f"skipped row {number} as one of --header-rows, which are not empty")
    return records, notes


def _parsed(
    table: Table, buyers: Buyers, weights: Weights, options: Options, note: Callable[..., None]
) -> tuple[Records, set[int]]:
    """Returns the complete rows, and the positions of the others. A missing cell or an unknown
    decimal mark is noted, and the rest is parsed as the user would most likely have it."""
    if not options.skip_missing and "" not in buyers.names:
        with suppress(ValueError):  # most tables have neither, and need no search for gaps
            return records_of(table, buyers, weights, set(), options), set()
    gaps = [] if options.skip_missing else [*missing_cells(table, weights)]
    note(*gaps)
    skipped = set[int]()
    if gaps or options.skip_missing:
        columns = [weights.column] if weights.column else []
        skipped = table.incomplete_rows(columns, options.as_is or not options.skip_missing)
    try:
        return records_of(table, buyers, weights, skipped, options), skipped
    except UnknownDecimalMark as fault:
        note(Ambiguity(str(fault)))
        likely = replace(options, decimal=fault.mark_if_thousands)
        return records_of(table, buyers, weights, skipped, likely), skipped


def _of_a_market(records: Records, options: Options) -> Iterator[Ambiguity]:
    """Yields the ambiguities in the buyers' names, the totals and the chances."""
    names, blame, grid = records.buyers.names, records.blame_buyer, records.table.grid
    if not names:
        return
    if grid.encoding == "cp1252" and not options.encoding:
        yield from garbled_names(names, blame)
    yield from marks_for_names(names, blame)
    yield from typing_slips(names, blame, has_rows=not grid.is_json)
    yield from total_rows(records)
    yield from probabilities_off(records)
    yield from percent_or_fraction(records)


def _blame(table: Table, row: int) -> str:
    return f"{table.place(row)}: buyer {table.row_names()[row]!r}"


def _table_in(source: Any, options: Options) -> Table:
    if not isinstance(source, str | os.PathLike):
        return table_of([grid_of_frame(source)], options)
    if source == "-" and sys.stdin is None:
        raise ValueError("it is closed")
    suffix, piped = Path(source).suffix.lower(), getattr(sys.stdin, "buffer", sys.stdin)
    with nullcontext(piped) if source == "-" else open(source, "rb") as file, cells_of_any_length():
        return table_of(grids_in(_content(file, suffix, options), suffix, options), options)


def _content(file: IO[Any], suffix: str, options: Options) -> bytes:
    """Returns the file's bytes. Where a limit applies, the first 64 MiB are checked early, so
    that an endless pipe is refused."""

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
