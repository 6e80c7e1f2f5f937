"""Numbers as people write them: 1,200.50 and 1.200,50, $5, 25%, 1/3."""

import math
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.effort.limits import EXACT_NUMBER_DIGITS
from kspm.effort.progress import track
from kspm.reading.cells.grid import StoredMoney, StoredNumber, StoredPercent
from kspm.reading.currencies import CURRENCY, are_one_currency
from kspm.reading.phrases import LONGEST_SHOWN

MINUS = "-−–"
BLANKS_IN_NUMBERS = " \u00a0\u2009\u202f'’"
FULL_WIDTH = str.maketrans("０１２３４５６７８９．，％／＋－", "0123456789.,%/+-")
OTHER_MARK = {".": ",", ",": "."}
MARK_NAMES = {".": "point", ",": "comma"}
LONGEST_NUMBER = 3 * EXACT_NUMBER_DIGITS  # in characters; "1 1/2" has three parts
LARGEST_JUDGED = 1e290
TOO_LONG = f"has more than {EXACT_NUMBER_DIGITS:,} digits"


def _grammar(mark: str) -> re.Pattern[str]:
    # Groups of three; India groups all but the last by two.
    grouped = (
        rf"[1-9][0-9]{{0,2}}(?P<gap>[{OTHER_MARK[mark]}{BLANKS_IN_NUMBERS}])"
        r"(?:(?:[0-9]{3}(?P=gap))*|(?:[0-9]{2}(?P=gap))+)[0-9]{3}"
    )
    return re.compile(
        rf"(?P<sign>[+{re.escape(MINUS)}]?)\s*(?P<before>{CURRENCY})?\s*(?P<late_sign>-?)"
        r"(?:(?:(?P<units>[0-9]+)\s+)?(?P<top>[0-9]+)\s*[/⁄]\s*(?P<bottom>[0-9]+)"
        rf"|(?=[{mark}]?[0-9])(?P<whole>{grouped}|[0-9]*)(?:[{mark}](?P<decimals>[0-9]*))?"
        r"(?:[eE](?P<exponent>[-+]?[0-9]+))?)"
        rf"\s*(?:(?P<percent>%)|(?P<after>{CURRENCY}))?"
    )


GRAMMARS = {mark: _grammar(mark) for mark in OTHER_MARK}


class Ambiguous(ValueError):
    def __init__(self, message: str, mark_if_thousands: str) -> None:
        super().__init__(message)
        self.mark_if_thousands = mark_if_thousands


class Mark(NamedTuple):
    character: str
    reason: str = ""


@dataclass
class Numerals:
    """A column of text that should be numbers."""

    what: str
    cells: list[str]
    place: Callable[[int], str]

    @cached_property
    def text(self) -> str:
        """All cells in one, which is far quicker to search."""
        return "".join(self.cells)

    @cached_property
    def types(self) -> set[type]:
        return set(map(type, self.cells))

    def are_percentages(self) -> Array:
        if StoredPercent not in self.types and "%" not in self.text and "％" not in self.text:
            return np.zeros(len(self.cells), bool)
        return np.array([isinstance(c, StoredPercent) or "%" in c or "％" in c for c in self.cells])

    def fault(self, index: int, cause: str) -> ValueError:
        shown = f" {cell[:LONGEST_SHOWN]!r}" if (cell := self.cells[index].strip()) else ""
        return ValueError(f"{self.place(index)}: {self.what}{shown} {cause}")


def as_floats(numbers: Array) -> Array:
    """For judging them. Fractions beyond the range of floats stay finite, and so do their sums."""
    return np.minimum(numbers, LARGEST_JUDGED).astype(float, copy=False)


def parse(
    columns: list[Numerals], decimal: str | None, point_is_decimal: bool, exact: bool = False
) -> list[Array]:
    """Together, since one column can show the decimal mark of another."""
    columns = list(map(_with_plain_digits, columns))
    marks = _decimal_marks(columns, decimal, point_is_decimal)
    return [_parse(column, mark, exact) for column, mark in zip(columns, marks, strict=True)]


def looks_like_number(cell: str) -> bool:
    return bool(_marks_that_fit(cell.translate(FULL_WIDTH)))


def _with_plain_digits(column: Numerals) -> Numerals:
    """East Asian keyboards type full-width digits. Translating would lose a StoredNumber's type."""
    if column.text.isascii():
        return column
    plain = [cell if cell.isascii() else cell.translate(FULL_WIDTH) for cell in column.cells]
    return replace(column, cells=plain)


def _decimal_marks(
    columns: list[Numerals], chosen: str | None, point_is_decimal: bool
) -> list[Mark]:
    """Each column's decimal mark: as chosen, or as its own cells show, or as its neighbour's do."""
    if chosen:
        return [Mark(chosen, "as --decimal says")] * len(columns)
    if point_is_decimal and not any("," in one.text or "€" in one.text for one in columns):
        return [Mark(".")] * len(columns)
    findings = [_evidence(column) for column in columns]
    shown = [mark for mark, _ in findings if mark]
    marks = []
    for column, (mark, doubtful) in zip(columns, findings, strict=True):
        if mark is None and doubtful is not None and not shown:
            cause = "is ambiguous: its separator could mark thousands or decimals"
            advice = "name the decimal mark with --decimal . or --decimal ,"
            message = str(column.fault(doubtful, f"{cause}; {advice}"))
            raise Ambiguous(message, "." if "," in column.cells[doubtful] else ",")
        marks.append(mark or (shown[0] if shown else Mark(".")))
    return marks


def _parse(column: Numerals, mark: Mark, exact: bool) -> Array:
    """The cells as Fractions or floats, all finite and not negative."""
    is_bare = not exact and StoredMoney not in column.types
    if is_bare and (plain := _plain_floats(column, mark.character)) is not None:
        return plain
    parsed = np.empty(len(column.cells), object if exact else np.float64)
    known: dict[tuple[str, str, str], Fraction | float] = {}
    first_currency = None
    misfit = f"does not fit a decimal {MARK_NAMES[mark.character]}, {mark.reason}"
    for index, cell in enumerate(track(f"reading the {column.what} column", column.cells)):
        own_mark = "." if isinstance(cell, StoredNumber) else mark.character
        shown = cell.currency if isinstance(cell, StoredMoney) else ""
        if (key := (cell, own_mark, shown)) not in known:
            match = GRAMMARS[own_mark].fullmatch(cell.strip())
            if match is None:
                why = misfit if looks_like_number(cell) else "is not a finite number"
                raise column.fault(index, why)
            currency = match["before"] or match["after"] or shown
            first_currency = first_currency or currency
            if currency and not are_one_currency(currency, first_currency):
                raise column.fault(index, f"is in {currency}, but earlier rows in {first_currency}")
            try:
                known[key] = _number(match, exact)
            except ValueError as cause:
                raise column.fault(index, str(cause)) from None
        parsed[index] = known[key]
    return parsed


def _marks_that_fit(cell: str) -> list[str]:
    return [mark for mark, grammar in GRAMMARS.items() if grammar.fullmatch(cell.strip())]


def _evidence(column: Numerals) -> tuple[Mark | None, int | None]:
    """The mark shown by the first cell that reads only one way; else a cell that reads two ways."""
    doubtful = None
    for index, cell in enumerate(column.cells):
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            fits = _marks_that_fit(cell)
            if len(fits) == 1:
                return Mark(fits[0], f"as in {column.place(index)}"), None
            if fits and doubtful is None and re.search("[0-9][.,][0-9]", cell):
                doubtful = index
    return None, doubtful


def _plain_floats(column: Numerals, mark: str) -> Array | None:
    """The quick way through a column of bare, valid numbers."""
    cells, text = column.cells, column.text
    if not text.isascii() or "_" in text or OTHER_MARK[mark] in text:
        return None
    with suppress(ValueError):
        pointed = cells if mark == "." else (cell.replace(",", ".") for cell in cells)
        floats = np.fromiter(map(float, pointed), np.float64, len(cells))
        if ((floats >= 0) & (floats < math.inf)).all():
            return floats
    return None


def _number(match: re.Match[str], exact: bool) -> Fraction | float:
    if len(match[0]) > LONGEST_NUMBER:
        raise ValueError(TOO_LONG)
    places = 2 if match["percent"] else 0  # by which the decimal mark moves left
    number = _ratio(match, places, exact) if match["top"] else _decimal(match, places, exact)
    if number == math.inf:
        raise ValueError("is too large for a float")
    if number and (match["late_sign"] or match["sign"] not in ("", "+")):
        raise ValueError("is negative")
    return number


def _ratio(match: re.Match[str], places: int, exact: bool) -> Fraction | float:
    if max(len(match[part] or "") for part in ("units", "top", "bottom")) > EXACT_NUMBER_DIGITS:
        raise ValueError(TOO_LONG)
    if int(match["bottom"]) == 0:
        raise ValueError("divides by zero")
    mixed = int(match["units"] or 0) + Fraction(int(match["top"]), int(match["bottom"]))
    ratio = Fraction(mixed, 10**places)
    if exact:
        return ratio
    return float(ratio) if ratio <= sys.float_info.max else math.inf


def _decimal(match: re.Match[str], places: int, exact: bool) -> Fraction | float:
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    digits, exponent = f"{whole}.{match['decimals'] or 0}", int(match["exponent"] or 0) - places
    if not exact:
        return float(f"{digits}e{exponent}")
    if len(digits) + abs(exponent) > EXACT_NUMBER_DIGITS + len(".0"):
        raise ValueError(TOO_LONG)
    return Fraction(f"{digits}e{exponent}")
