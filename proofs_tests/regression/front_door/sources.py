"""A market as a file or a frame, in a random layout, with the options that read it."""

import csv
import io
import json
from fractions import Fraction
from itertools import groupby
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import openpyxl

from proofs_tests.examples.model import Buyer
from proofs_tests.regression.front_door import spelling

Tallies = dict[str, dict[Fraction, int]]  # how often each buyer was seen to have each value
NAMES = [
    "b{}",
    "Zoë {}",
    '"{}", Ltd',
    "00{}",
    "={}",
    "Müller; {}",
    "The long-named Society of Friends of Lot {}",
]
LAYOUTS = ["probability", "weight", "count", "rows", "demand"]
CROWD = 300  # buyers; past a count in eight bits
HAIR = Fraction(1, 10**spelling.PLACES)


class Source(NamedTuple):
    rows: list[list[str]]  # under the header, which comes first
    options: dict[str, Any]  # for `read_market`

    @property
    def flags(self) -> list[str]:
        """The same options, for the command."""
        given = ((name.replace("_", "-"), own) for name, own in self.options.items() if own)
        return [f"--{name}" if own is True else f"--{name}={own}" for name, own in given]


def random_tallies(
    random: Random, is_exact: bool, is_a_crowd: bool = False, has_rare_values: bool = False
) -> Tallies:
    """Values are whole, in cents or long, huge or tiny; if exact, often only a hair apart.

    Rare values bring tiny chances and long fractions, and more observations than rows could hold.
    """
    scale, name = random.choice([1, 100, 10**11]), random.choice(NAMES)
    most = random.choice([60 * scale, 60 * scale, 10**12 if scale < 1000 else 10**6])
    grid = [Fraction(random.randint(0, most), scale) for _ in range(random.choice([4, 30]))]
    hairs = random.choice([0, 3]) if is_exact else 0
    n = CROWD if is_a_crowd else random.choice([1, 2, 3, 4, 6, 9, 24])

    is_round = random.random() < 0.5

    def tally() -> dict[Fraction, int]:
        own = {
            random.choice(grid) + HAIR * random.randint(0, hairs): random.choice([1, 1, 2, 3, 7])
            for _ in range(random.randint(1, 5))
        }
        if has_rare_values:
            total = 10 ** random.randint(2, 13) if is_round else random.randint(100, 10**13)
            own[random.choice(list(own))] += total - sum(own.values())
        return own

    tallies = {name.format(buyer): tally() for buyer in random.sample(range(1, 4 * n + 99), n)}
    if is_a_crowd:  # one of whom has as many values
        long_menu = dict.fromkeys((grid[0] + Fraction(j, scale) for j in range(CROWD)), 1)
        tallies[random.choice(list(tallies))] = long_menu
    return tallies


def frequencies(tallies: Tallies) -> dict[str, Buyer]:
    return {
        name: {value: Fraction(count, sum(own.values())) for value, count in own.items()}
        for name, own in tallies.items()
    }


def as_table(random: Random, tallies: Tallies, layout: str, options: dict[str, Any]) -> Source:
    """With its columns and rows in any order, and what else an export may hold."""
    totals = [sum(own.values()) for own in tallies.values()]
    are_decimal = all(spelling.is_decimal(Fraction(1, total)) for total in totals)
    as_value = random.choice(spelling.VALUES)
    as_share = random.choice(spelling.SHARES + spelling.DECIMAL_SHARES * are_decimal)
    heading = layout
    if layout == "demand" and are_decimal and random.random() < 0.5:
        heading, as_share = "percent who buy", lambda share: spelling.decimal(100 * share)
    rows = []
    for (name, own), total in zip(tallies.items(), totals, strict=True):
        reached = 0
        for value, count in sorted(own.items(), reverse=True):
            share = {"probability": count, "demand": (reached := reached + count)}.get(layout)
            row = [name, as_value(value), as_share(Fraction(share, total)) if share else str(count)]
            rows += [row[:2]] * count if layout == "rows" else [row]
    rows = _shuffled(random, rows)
    header = ["buyer", "value", heading][: len(rows[0])]
    options = options | {"decimal": ".", "accepts": heading if layout == "demand" else None}
    if random.random() < 0.3:
        header[:2] = options["buyer"], options["value"] = "Who", "Top bid"
    seem_to_repeat = any(len(set(map(float, own))) < len(own) for own in tallies.values())
    if layout == "weight" or (layout == "count" and (seem_to_repeat or random.random() < 0.3)):
        options["weight"] = layout
    if random.random() < 0.3:
        options["skip_missing"], gap = True, random.choice(rows).copy()
        gap[1], gap[random.randrange(len(gap))] = "777", "NA"
        rows.append(gap)
        if layout == "probability" and gap[2] != "NA":
            gap[2] = as_share(Fraction(0))
    if random.random() < 0.3:
        header, rows = [*header, "id"], [[*row, str(at)] for at, row in enumerate(rows)]
    order = random.sample(range(len(header)), len(header))
    return Source([[row[at] for at in order] for row in [header, *rows]], options)


def _shuffled(random: Random, rows: list[list[str]]) -> list[list[str]]:
    """Each buyer's rows together or scattered. The buyers first appear in their order."""
    names = {name: place for place, name in enumerate(dict.fromkeys(row[0] for row in rows))}
    rows = sorted(random.sample(rows, len(rows)), key=lambda row: names[row[0]])
    if random.random() < 0.5:
        return rows
    groups = [list(own) for _, own in groupby(rows, key=lambda row: row[0])]
    later = [row for own in groups for row in own[1:]]
    return [own[0] for own in groups] + random.sample(later, len(later))


def saved(random: Random, source: Source, folder: Path) -> tuple[Path, Source]:
    """As a workbook or as delimited text, perhaps under a title or with more rows of headings."""
    (header, *rows), options = source.rows, dict(source.options)
    top = [["Bids"], [], header] if random.random() < 0.3 else [header]
    if random.random() < 0.2:
        options["header_rows"], top = 2, [*top, [f"About the {one}" for one in header]]
    if random.random() < 0.15:
        book, options["sheet"] = openpyxl.Workbook(), "Ours"
        for title, content in ("Theirs", [header]), ("Ours", top + rows):
            page = book.create_sheet(title)
            for row in content:
                page.append(list(map(spelling.typed, row)))
            for cell in (cell for cells in page.iter_rows() for cell in cells):
                if cell.data_type == "f":  # a name may look like a formula
                    cell.data_type = "s"
        book.save(path := folder / "market.xlsx")
        return path, Source(source.rows, options)
    if random.random() < 0.3:
        options["decimal"] = ","
        rows = [list(map(spelling.with_a_decimal_comma, row)) for row in rows]
    csv.writer(text := io.StringIO(), delimiter=random.choice(",;\t")).writerows(top + rows)
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "cp850"])
    options["encoding"] = encoding if encoding == "cp850" else None
    (path := folder / "market.csv").write_bytes(text.getvalue().encode(encoding))
    return path, Source(source.rows, options)


def saved_as_json(buyers: dict[str, Buyer], folder: Path) -> Path:
    texts = {
        name: {spelling.decimal(v): str(p) for v, p in own.items()} for name, own in buyers.items()
    }
    (path := folder / "market.json").write_text(json.dumps(texts), encoding="utf-8")
    return path
