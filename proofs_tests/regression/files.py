"""Writes a market as users do: as a file or a DataFrame, in a random layout, with its options."""

import csv
import io
import json
import math
import sys
from fractions import Fraction
from importlib import import_module
from importlib.util import find_spec
from itertools import accumulate, groupby
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer
from proofs_tests.regression import spelling

LAYOUTS = ["probability", "share", "weight", "count", "rows", "demand", "json"]
# polars comes with `dev`. Its threads do not survive mutmut's fork, and a hang counts as a kill.
LIBRARIES = ["pandas", *["polars"] * bool(find_spec("polars") and "mutmut" not in sys.modules)]
MOST_OBSERVATIONS = 2_000  # of one buyer; a market that needs more is written with weights
GAPS = ["", "NA", "N/A", "NaN", "null", ".", "#DIV/0!"]
Rows = list[list[str]]


class Written(NamedTuple):
    source: Any  # a file's bytes, or a DataFrame
    suffix: str
    options: dict[str, Any]  # for `read_market`
    counts: list[dict[Fraction, int]] | None = None  # if the rows are observations
    rows: int = 0  # that are read
    unused: str = ""  # the heading of a column that is not

    @property
    def flags(self) -> list[str]:
        """The same options, for the command."""
        given = ((name.replace("_", "-"), own) for name, own in self.options.items() if own)
        return [f"--{name}" if own is True else f"--{name}={own}" for name, own in given]

    def saved_in(self, folder: Path) -> Any:
        """Returns the path of the file, once it is written, or else the DataFrame."""
        if not isinstance(self.source, bytes):
            return self.source
        (path := folder / f"market{self.suffix}").write_bytes(self.source)
        return path


def written(
    random: Random,
    buyers: dict[str, Buyer],
    layout: str,
    options: dict[str, Any],
    may_be_a_frame: bool = True,
) -> Written:
    """Returns the buyers in this layout, with `options` and those that the layout needs."""
    options, size = options | {"decimal": "."}, sum(map(len, buyers.values()))
    if layout == "json":
        texts = {n: {spelling.decimal(v): str(p) for v, p in b.items()} for n, b in buyers.items()}
        text = json.dumps(texts, ensure_ascii=random.random() < 0.5)
        return Written(text.encode(), ".json", options, rows=size)
    counts = [_as_counts(buyer) for buyer in buyers.values()]
    if layout in ("rows", "count") and max(sum(own.values()) for own in counts) > MOST_OBSERVATIONS:
        layout = "weight"
    header, rows = _table(random, buyers, counts, layout, options)
    are_ones = layout == "weight" and all(set(own.values()) == {1} for own in counts)
    found = Written(b"", "", options, counts if layout in ("rows", "count") or are_ones else None)
    found = found._replace(rows=len(rows))
    if random.random() < 0.3:
        options["skip_missing"], gap = True, random.choice(rows).copy()
        gap[1], gap[random.randrange(len(gap))] = "777", random.choice(GAPS)
        rows.append(gap)
        if layout in ("probability", "share") and gap[2] not in GAPS:
            gap[2] = "0"
    if random.random() < 0.3:
        found = found._replace(unused=random.choice(["id", "year", "Note"]))
        cell = "n{}" if found.unused == "Note" else "{}"
        header, rows = [*header, found.unused], [[*r, cell.format(j)] for j, r in enumerate(rows)]
    order = random.sample(range(len(header)), len(header))
    header, *rows = [[row[at] for at in order] for row in [header, *rows]]
    if may_be_a_frame and random.random() < 0.2:
        return found._replace(source=_as_frame(random, header, rows))
    top = [["Bids"], [], header] if random.random() < 0.3 else [header]
    if random.random() < 0.2:
        options["header_rows"], top = 2, [*top, [f"About the {one}" for one in header]]
    if random.random() < 0.15 and "".join(buyers).isprintable():
        return found._replace(source=_as_workbook(top, rows, options), suffix=".xlsx")
    return found._replace(source=_as_text(random, top, rows, options), suffix=".csv")


def _as_counts(buyer: Buyer) -> dict[Fraction, int]:
    size = math.lcm(*(chance.denominator for chance in buyer.values()))
    return {value: int(chance * size) for value, chance in buyer.items()}


def _table(
    random: Random,
    buyers: dict[str, Buyer],
    counts: list[dict[Fraction, int]],
    layout: str,
    options: dict[str, Any],
) -> tuple[list[str], Rows]:
    """Returns the header and the rows, and adds the options that name their columns."""
    are_decimal = all(spelling.is_decimal(p) for own in buyers.values() for p in own.values())
    as_value = random.choice(spelling.VALUES)
    as_share = random.choice(spelling.SHARES + spelling.DECIMAL_SHARES * are_decimal)
    heading = layout
    if layout == "demand" and are_decimal and random.random() < 0.5:
        heading, as_share = "percent who buy", lambda share: spelling.decimal(100 * share)
    rows = []
    for (name, buyer), own in zip(buyers.items(), counts, strict=True):
        values = sorted(buyer, reverse=True)
        for value, reached in zip(values, accumulate(map(buyer.__getitem__, values)), strict=True):
            weight = str(own[value])
            if layout in ("probability", "share", "demand"):
                weight = as_share(reached if layout == "demand" else buyer[value])
            row = [name, as_value(value), weight]
            rows += [row[:2]] * own[value] if layout == "rows" else [row]
    header = ["buyer", "value", heading][: len(rows[0])]
    header = [random.choice([one, one, one.upper(), f" {one} "]) for one in header]
    if random.random() < 0.3:
        header[:2], options["buyer"], options["value"] = ["Who", "Top bid (all in)"], "who", "bid"
    if layout == "demand":
        options["accepts"] = heading
    seem_to_repeat = any(len(set(map(float, own))) < len(own) for own in counts)
    if layout == "weight" or (layout == "count" and (seem_to_repeat or random.random() < 0.3)):
        options["weight"] = layout
    return header, _shuffled(random, rows)


def _as_frame(random: Random, header: list[str], rows: Rows) -> Any:
    columns: dict[str, Any] = dict(zip(header, zip(*rows, strict=True), strict=True))
    for heading, cells in columns.items():
        is_numeric = heading.strip().lower() not in ("buyer", "who")
        if is_numeric and all(isinstance(spelling.typed(cell), float) for cell in cells):
            columns[heading] = list(map(float, cells))
    frame = import_module(library := random.choice(LIBRARIES)).DataFrame(columns)
    if library == "pandas":  # as after sorting, or grouping
        frame.index = random.sample(range(len(rows)), len(rows))
        if random.random() < 0.5:
            frame = frame.set_index(random.sample(header, random.randint(1, len(header) - 1)))
    return frame


def _as_workbook(top: Rows, rows: Rows, options: dict[str, Any]) -> bytes:
    import openpyxl  # slow to load

    book, options["sheet"] = openpyxl.Workbook(), "Ours"
    for title, content in ("Theirs", top), ("Ours", top + rows):
        page = book.create_sheet(title)
        for row in content:
            page.append(list(map(spelling.typed, row)))
        for cell in (cell for cells in page.iter_rows() for cell in cells):
            if cell.data_type == "f":  # a name may look like a formula
                cell.data_type = "s"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _as_text(random: Random, top: Rows, rows: Rows, options: dict[str, Any]) -> bytes:
    if random.random() < 0.3:
        options["decimal"] = ","
        rows = [list(map(spelling.with_a_decimal_comma, row)) for row in rows]
    if random.random() < 0.2:
        rows.insert(random.randint(1, len(rows)), random.choice([[], [""] * len(rows[0])]))
    delimiter, end = random.choice(",,;\t|:"), random.choice(["\r\n", "\n", "\r"])
    text = io.StringIO(newline="")
    if delimiter == ":" or random.random() < 0.1:
        text.write(f"sep={delimiter}{end}")
    for row in top + rows:  # with this line end, the writer would not quote the others in a name
        csv.writer(line := io.StringIO(newline=""), delimiter=delimiter).writerow(row)
        text.write(line.getvalue().removesuffix("\r\n") + end)
    content = text.getvalue()
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "cp850", "cp1252"])
    if content.encode(encoding, "replace").decode(encoding) != content:
        encoding = "utf-8"
    options["encoding"] = encoding if encoding == "cp850" else None
    return content.encode(encoding)


def _shuffled(random: Random, rows: Rows) -> Rows:
    """Returns the rows with each buyer's together or scattered. Buyers first appear in order."""
    names = {name: place for place, name in enumerate(dict.fromkeys(row[0] for row in rows))}
    rows = sorted(random.sample(rows, len(rows)), key=lambda row: names[row[0]])
    if random.random() < 0.5:
        return rows
    groups = [list(own) for _, own in groupby(rows, key=lambda row: row[0])]
    later = [row for own in groups for row in own[1:]]
    return [own[0] for own in groups] + random.sample(later, len(later))
