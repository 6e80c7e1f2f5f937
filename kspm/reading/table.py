"""Finds the header in rows of cells, and takes the wanted columns from under it."""

import unicodedata
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from kspm.reading.numerals import looks_like_number

Row = Sequence[str]

ROWS_SEARCHED_FOR_HEADER = 1000
ROWS_QUOTED_FROM = 20
WEIGHT_HEADINGS = ("probability", "count", "weight")


@dataclass(frozen=True)
class Wanted:
    buyer: str
    value: str
    weight: str | None


@dataclass(frozen=True)
class Table:
    names: list[str]
    values: list[str]
    weights: list[str] | None
    weight_heading: str
    are_probabilities: bool
    place: Callable[[int], str]  # where the cells at an index stand in the file
    point_is_decimal: bool  # whether this kind of file can be trusted to mean 1.2 by 1.200


def header_position(rows: Iterable[Row], wanted: Wanted) -> int | None:
    needed = {_key(wanted.buyer), _key(wanted.value)}
    for position, row in enumerate(islice(rows, ROWS_SEARCHED_FOR_HEADER)):
        if needed <= set(map(_key, row)):
            return position
    return None


def missing_header(candidates: Iterable[tuple[int, Row]], wanted: Wanted) -> ValueError:
    """The error for a file without the wanted columns, quoting the likeliest header."""
    flags = {"--buyer": wanted.buyer, "--value": wanted.value}

    def absent(row: Row) -> dict[str, str]:
        return {flag: name for flag, name in flags.items() if _key(name) not in map(_key, row)}

    number, row = min(
        candidates, key=lambda item: (len(absent(item[1])), -len(_filled(item[1]))), default=(1, [])
    )
    return ValueError(
        f"row {number}: no column {' or '.join(map(repr, absent(row).values()))} "
        f"among {_listed(row)}; name yours with {' and '.join(absent(row))}"
    )


def read_table(
    rows: Iterable[Row],
    header_at: int,
    wanted: Wanted,
    notes: list[str],
    *,
    point_is_decimal: bool,
    split_cells_advice: str | None,
) -> Table:
    """Every row under the header is taken or refused; only empty ones are passed over."""
    numbered = enumerate(rows, 1)
    *above, (header_number, header) = islice(numbered, header_at + 1)
    try:
        buyer = _column(header, wanted.buyer)
        value = _column(header, wanted.value)
        weight = _weight_column(header, wanted, taken=(buyer, value))
    except ValueError as fault:
        raise ValueError(f"row {header_number}: {fault}") from None
    for number, row in above:
        if value < len(row) and looks_like_number(row[value]):
            notes.append(f"row {number}: stands above the header, so it was not read as data")

    names, values, weights, numbers = [], [], [], array("q")
    one_copy: dict[str, str] = {}  # of each name, which may fill many rows
    width = len(header)
    for number, row in numbered:
        if len(row) != width:
            if split_cells_advice and _filled(row[width:]):
                raise ValueError(
                    f"row {number}: {len(row)} cells under {width} headings; {split_cells_advice}"
                )
            row = [*row, *[""] * (width - len(row))]
        name = row[buyer].strip()
        if not name:
            if _filled(row):
                raise ValueError(f"row {number}: the {header[buyer].strip()!r} cell is empty")
            continue
        names.append(one_copy.setdefault(name, name))
        values.append(row[value])
        numbers.append(number)
        if weight is not None:
            weights.append(row[weight])
    heading = "" if weight is None else _key(header[weight])
    return Table(
        names,
        values,
        weights=None if weight is None else weights,
        weight_heading=heading,
        are_probabilities=wanted.weight is None and heading == "probability",
        place=lambda index: f"row {numbers[index]}",
        point_is_decimal=point_is_decimal,
    )


def _weight_column(header: Row, wanted: Wanted, taken: tuple[int, int]) -> int | None:
    if wanted.weight is not None:
        return _column(header, wanted.weight)
    found = [at for at, cell in enumerate(header) if _key(cell) in WEIGHT_HEADINGS]
    found = [at for at in found if at not in taken]
    if len(found) > 1:
        raise ValueError(
            f"{_listed([header[at] for at in found])} could each weigh the rows; "
            "choose one with --weight"
        )
    return found[0] if found else None


def _column(header: Row, name: str) -> int:
    found = [at for at, cell in enumerate(header) if _key(cell) == _key(name)]
    if not found:
        raise ValueError(f"no column {name!r} among {_listed(header)}")
    if len(found) > 1:
        raise ValueError(f"{len(found)} columns are called {name!r}; rename all but one")
    return found[0]


def _key(heading: str) -> str:
    visible = "".join(c for c in heading if unicodedata.category(c) != "Cf")
    return " ".join(unicodedata.normalize("NFC", visible).casefold().split())


def _filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def _listed(row: Row, most: int = 12) -> str:
    cells = _filled(row)
    shown = ", ".join(repr(cell[:40]) for cell in cells[:most])
    return shown + (", ..." if len(cells) > most else "") or "no headings"
