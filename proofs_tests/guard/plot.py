"""The least shares against K, as a picture."""

import importlib.util
import io
import re
from itertools import groupby
from pathlib import Path
from typing import Any

from kspm.cli.files import refuse_to_replace, write_whole
from proofs_tests.guard.result import Result

FORMATS = ".png", ".svg", ".pdf"
TITLE = "kspm: least shares"  # in the file's metadata, by which an earlier plot is known


def check(path: Path) -> None:
    """Raises ValueError now, and not after the search, if the plot could not be written."""
    if path.suffix.lower() not in FORMATS:
        raise ValueError(f"--plot: {path.name!r} must be a .png, .svg or .pdf file")
    if not importlib.util.find_spec("matplotlib"):
        raise ValueError("--plot needs matplotlib; in the clone, run pip install '.[plot]'")
    refuse_to_replace(path, "plot of kspm's", re.compile(TITLE.encode()).search)


def figure_of(result: Result) -> Any:
    """Returns a matplotlib Figure of the least shares against K."""
    from matplotlib.figure import Figure  # an extra, and slow to load

    figure = Figure(figsize=(5.5, 3.5), layout="constrained")
    axes = figure.subplots()
    for benchmark, group in groupby(result.worst_shares, key=lambda row: row["of"]):
        rows = list(group)
        units = [row["units"] for row in rows]
        axes.plot(units, [row["share"] for row in rows], "o-", label=f"Least found, of {benchmark}")
        if claimed := [(row["units"], row["due"]) for row in rows if row["due"] is not None]:
            axes.plot(*zip(*claimed, strict=True), "x--", label=f"Claimed, of {benchmark}")
        axes.set_xticks(units)
    axes.set(xlabel="Units, K", ylabel="Share")
    axes.set_title(result.name, parse_math=False)
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def draw(result: Result, path: Path) -> str:
    """Writes the plot. Returns why it could not, if so, since the result is worth more."""
    try:
        check(path)
        picture, kind = io.BytesIO(), path.suffix[1:]
        figure_of(result).savefig(picture, format=kind, dpi=150, metadata={"Title": TITLE})
        write_whole(path, picture.getvalue())
    except Exception as fault:  # matplotlib raises many kinds
        return f"--plot: {path} was not written: {getattr(fault, 'strerror', None) or fault}"
    return ""
