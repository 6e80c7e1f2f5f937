"""pandas and polars DataFrames, read as the cells of a table."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from kspm.inputs.labelled import is_pandas
from kspm.reading.numerals import as_cell
from kspm.reading.options import Options
from kspm.reading.rows import read_table
from kspm.reading.table import Table


def read_frame(frame: Any, options: Options, notes: list[str]) -> Table:
    if is_pandas(frame, "Series"):  # as value_counts gives it
        frame = frame.to_frame()
    if is_pandas(frame, "DataFrame"):
        # What a frame was grouped by stands in its index.
        levels = [at for at, name in enumerate(frame.index.names) if name is not None]
        series = [frame.index.get_level_values(at) for at in levels]
        series = [level for level in series if level.name not in list(frame.columns)]
        series += [frame.iloc[:, at] for at in range(frame.shape[1])]
        columns, labels = list(map(_pandas_cells, series)), frame.index
    else:
        series = frame.get_columns()
        columns, labels = list(map(_polars_cells, series)), range(len(frame))
    header = [_heading(one.name) for one in series]

    def row_name(number: int) -> str:
        """The header is row 1, so the first label is that of row 2."""
        return f"row {labels[number - 2]}" if number > 1 else "header"

    rows = chain([header], zip(*columns, strict=True))
    return read_table(rows, 0, options, notes, row_name=row_name)


def _heading(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _pandas_cells(series: Any) -> Iterator[str]:
    return map(lambda x, is_missing: "" if is_missing else as_cell(x), series.array, series.isna())


def _polars_cells(series: Any) -> Iterator[str]:
    # Through NumPy a float32 keeps its type, and so prints as the decimal that it stands for.
    return map(as_cell, series.to_numpy() if series.dtype.is_float() else series.to_list())
