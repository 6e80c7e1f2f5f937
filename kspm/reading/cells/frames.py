"""pandas and polars DataFrames, read as the cells of a table."""

from collections.abc import Iterator
from typing import Any

from kspm.inputs.labelled import is_pandas
from kspm.reading.cells.grid import Grid, Row, as_cell


def grid_of_frame(frame: Any) -> Grid:
    if is_pandas(frame, "Series"):  # as value_counts gives it
        frame = frame.to_frame()
    if is_pandas(frame, "DataFrame"):
        # What a frame was grouped by stands in its index.
        levels = [at for at, name in enumerate(frame.index.names) if name is not None]
        series = [frame.index.get_level_values(at) for at in levels]
        series = [level for level in series if level.name not in list(frame.columns)]
        series += [frame.iloc[:, at] for at in range(frame.shape[1])]
        cells_of, labels = _pandas_cells, frame.index
    else:
        series = frame.get_columns()
        cells_of, labels = _polars_cells, range(len(frame))
    header = [_heading(one.name) for one in series]

    def row_name(number: int) -> str:
        """The header is row 1, so the first label is that of row 2."""
        return f"row {labels[number - 2]}" if number > 1 else "header"

    def rows() -> Iterator[Row]:
        yield header
        yield from zip(*map(cells_of, series), strict=True)

    return Grid(rows, row_name, starts_with_header=True)


def _heading(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _pandas_cells(series: Any) -> Iterator[str]:
    return map(lambda x, is_missing: "" if is_missing else as_cell(x), series.array, series.isna())


def _polars_cells(series: Any) -> Iterator[str]:
    # Through NumPy a float32 keeps its type, and so prints as the decimal that it stands for.
    return map(as_cell, series.to_numpy() if series.dtype.is_float() else series.to_list())
