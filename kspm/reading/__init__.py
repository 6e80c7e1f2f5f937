"""Reads a market from a CSV, JSON or xlsx file as people save them, or from a DataFrame.

A table is read in the one way that it can be meant, or it is refused. The data passes once through:

bytes to cells      formats, text_files, workbooks, workbook_cells, grid
cells to columns    header, table, weights
columns to numbers  numerals, names, records
the checks          layout, missing, totals, and those in names and records
the market          building

`sources` runs these stages in turn.
"""

import os
import warnings
from typing import Any

from kspm.market import Market
from kspm.reading.options import Options
from kspm.reading.sources import read

__all__ = ["read_market"]


def read_market(
    path: str | os.PathLike[str] | Any,
    *,
    buyer: str | None = None,
    value: str | None = None,
    weight: str | None = None,
    copies: int | None = None,
    exact: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    no_weight: bool = False,
    accepts: str | None = None,
    skip_missing: bool = False,
    header_rows: int = 1,
    known: bool = False,
    as_is: bool = False,
) -> Market:
    """Returns the market in a file, a pandas or polars DataFrame, or on standard input if `path` is
    "-".

    The options are `kspm price`'s. A fault raises a ValueError that names the row and the cause.
    """
    reading = read(path, Options.among(locals()))
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.market
