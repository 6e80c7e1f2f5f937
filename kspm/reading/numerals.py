"""Parses numbers as people write them: 1,200.50 and 1.200,50, $5, 25%, 1/3."""

import math
import re
import sys
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from kspm.arithmetic import Array
from kspm.effort.limits import EXACT_NUMBER_DIGITS
from kspm.effort.progress import track
from kspm.reading.grid import StoredMoney, StoredNumber, StoredPercent
from kspm.reading.messages import LONGEST_SHOWN

BLOCK_END = 0x20D0  # in Unicode; to search beyond it would slow down every import
SIGNS = "".join(c for c in map(chr, range(BLOCK_END)) if unicodedata.category(c) == "Sc") + "￥＄"
# Only known codes: any other word, such as "k" or "mio", might change the amount.
CODES = (
    "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|KRW|SGD|HKD|ZAR"
    r"|TRY|RUB|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|円|元"
)
CURRENCY = rf"(?:(?:US|AU|CA|NZ|HK|[ACRS])(?=\$))?[{re.escape(SIGNS)}]|{CODES}"
SPELLINGS = (
    "EUR €, GBP £, USD $ ＄ US$, JPY ¥ ￥ 円, CNY RMB 元, CHF Fr., CAD C$ CA$, AUD A$ AU$, "
    "NZD NZ$, HKD HK$, SGD S$, BRL R$, INR ₹ Rs Rs., PLN zł, CZK Kč, HUF Ft, "
    "KRW ₩, TRY ₺, RUB ₽, kr kr."
)
CODE_OF = {sign: own[0] for own in map(str.split, SPELLINGS.split(",")) for sign in own}
MINUS = "-−–"
BLANKS_IN_NUMBERS = " \u00a0\u2009\u202f'’"
FULL_WIDTH = str.maketrans("０１２３４５６７８９．，％／＋－", "0123456789.,%/+-")
OTHER_MARK = {".": ",", ",": "."}
MARK_NAMES = {".": "point", ",": "comma"}
LONGEST_NUMBER = 3 * EXACT_NUMBER_DIGITS  # in characters; "1 1/2" has three parts
LARGEST_CHECKED = 1e290
TOO_LONG = f"has more than {EXACT_NUMBER_DIGITS:,} digits"

MARKS = {"", ".", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "null", "NULL", "\\N"}
NUMBER_MARKS = {mark.casefold() for mark in MARKS} | {"none", "n.a.", "-nan", "nat"}
ERROR_CELL = re.compile(
    r"#(?:N/[ABD]|NV|NA|GETTING_DATA|[¡¿]?[^\W\d_a-z]{3,}(?:/0)?[!?])|Err:\d{3}"
)
BARE_NUMBERS = re.compile(r"(?:[0-9.]++|e-(?=[0-9]))*+")  # as programs print them


def are_one_currency(one: str, other: str) -> bool:
    return CODE_OF.get(one, one) == CODE_OF.get(other, other)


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


class UnknownDecimalMark(ValueError):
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
    is_text: bool = False  # from a CSV file, which stores no cell as a number

    @cached_property
    def text(self) -> str:
        """All the cells joined, which is far quicker to search."""
        return "".join(self.cells)

    @cached_property
    def types(self) -> set[type]:
        return {str} if self.is_text else set(map(type, self.cells))

    def are_percentages(self) -> Array:
        if StoredPercent not in self.types and "%" not in self.text and "％" not in self.text:
            return np.zeros(len(self.cells), bool)
        return np.array([isinstance(c, StoredPercent) or "%" in c or "％" in c for c in self.cells])

    def fault(self, index: int, cause: str) -> ValueError:
        shown = f" {cell[:LONGEST_SHOWN]!r}" if (cell := self.cells[index].strip()) else ""
        return ValueError(f"{self.place(index)}: {self.what}{shown} {cause}")


def as_floats(numbers: Array) -> Array:
    """Returns the numbers as floats for the checks, capped so that their sums stay finite."""
    return np.minimum(numbers, LARGEST_CHECKED).astype(float, copy=False)


def parse(
    columns: list[Numerals], decimal: str | None, point_is_decimal: bool, exact: bool = False
) -> list[Array]:
    """Returns each column's numbers. One column can show the decimal mark of another."""
    columns = list(map(_with_plain_digits, columns))
    marks = _decimal_marks(columns, decimal, point_is_decimal)
    return [_parse(column, mark, exact) for column, mark in zip(columns, marks, strict=True)]


def approximately(cells: list[str], decimal: str | None, point_is_decimal: bool) -> Array:
    """Returns the cells as floats, with NaN for those that hold no number. It refuses nothing, so
    it serves to look at a column that may not be used."""
    column = _with_plain_digits(Numerals("", cells, str))
    try:
        (mark,) = _decimal_marks([column], decimal, point_is_decimal)
    except UnknownDecimalMark as fault:  # "1,200" may be a count; if it is used, the user is asked
        mark = Mark(fault.mark_if_thousands)
    if (plain := _plain_floats(column, mark.character)) is not None:
        return as_floats(plain)

    @lru_cache(maxsize=None, typed=True)
    def number(cell: str) -> float:
        own_mark = "." if isinstance(cell, StoredNumber) else mark.character
        size = cell.strip().lstrip(MINUS)
        with suppress(ValueError):
            if match := GRAMMARS[own_mark].fullmatch(size):
                return float(_number(match, exact=False)) * (1 if size == cell.strip() else -1)
        return math.nan

    return as_floats(np.fromiter(map(number, column.cells), float, len(cells)))


def looks_like_number(cell: str) -> bool:
    return bool(_marks_that_fit(cell.translate(FULL_WIDTH)))


def _with_plain_digits(column: Numerals) -> Numerals:
    """Returns the column with East Asian full-width digits replaced. ASCII cells keep their
    type, which may be StoredNumber."""
    if column.text.isascii():
        return column
    plain = [cell if cell.isascii() else cell.translate(FULL_WIDTH) for cell in column.cells]
    return replace(column, cells=plain)


def _decimal_marks(
    columns: list[Numerals], chosen: str | None, point_is_decimal: bool
) -> list[Mark]:
    """Returns each column's decimal mark: as chosen, as its cells show, or as a neighbour's do."""
    if chosen:
        return [Mark(chosen, "as --decimal says")] * len(columns)
    if point_is_decimal and not any("," in one.text or "€" in one.text for one in columns):
        return [Mark(".")] * len(columns)
    findings = [_evidence(column) for column in columns]
    shown = [mark for mark, _ in findings if mark]
    marks = []
    for column, (mark, ambiguous) in zip(columns, findings, strict=True):
        if mark is None and ambiguous is not None and not shown:
            cause = "is ambiguous: its separator could mark thousands or decimals"
            advice = "name the decimal mark with --decimal . or --decimal ,"
            message = str(column.fault(ambiguous, f"{cause}; {advice}"))
            raise UnknownDecimalMark(message, "." if "," in column.cells[ambiguous] else ",")
        marks.append(mark or (shown[0] if shown else Mark(".")))
    return marks


def _parse(column: Numerals, mark: Mark, exact: bool) -> Array:
    """Returns the cells as exact numbers or floats, all finite and not negative."""
    is_bare = not exact and StoredMoney not in column.types
    if is_bare and (plain := _plain_floats(column, mark.character)) is not None:
        return plain
    parsed = np.empty(len(column.cells), object if exact else np.float64)
    known: dict[tuple[str, str, str], Any] = {}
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
    """Returns the mark of the first cell that reads only one way, or else a cell that reads two."""
    ambiguous = None
    for index, cell in enumerate(column.cells):
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            fits = _marks_that_fit(cell)
            if len(fits) == 1:
                return Mark(fits[0], f"as in {column.place(index)}"), None
            if fits and ambiguous is None and re.search("[0-9][.,][0-9]", cell):
                ambiguous = index
    return None, ambiguous


def _plain_floats(column: Numerals, mark: str) -> Array | None:
    """Returns the floats of a column of bare, valid numbers, quickly; None for any other."""
    cells, text = column.cells, column.text
    if not text.isascii() or "_" in text or OTHER_MARK[mark] in text:
        return None
    with suppress(ValueError):
        pointed = cells if mark == "." else (cell.replace(",", ".") for cell in cells)
        floats = np.fromiter(map(float, pointed), np.float64, len(cells))
        if ((floats >= 0) & (floats < math.inf)).all():
            return floats
    return None


def _number(match: re.Match[str], exact: bool) -> Any:
    if len(match[0]) > LONGEST_NUMBER:
        raise ValueError(TOO_LONG)
    places = 2 if match["percent"] else 0  # by which the decimal mark moves left
    number = _ratio(match, places, exact) if match["top"] else _decimal(match, places, exact)
    if number == math.inf:
        raise ValueError("is too large for a float")
    if number and (match["late_sign"] or match["sign"] not in ("", "+")):
        raise ValueError("is negative")
    return number


def _ratio(match: re.Match[str], places: int, exact: bool) -> Any:
    if max(len(match[part] or "") for part in ("units", "top", "bottom")) > EXACT_NUMBER_DIGITS:
        raise ValueError(TOO_LONG)
    if int(match["bottom"]) == 0:
        raise ValueError("divides by zero")
    mixed = int(match["units"] or 0) + mpq(int(match["top"]), int(match["bottom"]))
    ratio = mixed / 10**places
    if exact:
        return ratio
    return float(ratio) if ratio <= sys.float_info.max else math.inf


def _decimal(match: re.Match[str], places: int, exact: bool) -> Any:
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    digits, exponent = f"{whole}.{match['decimals'] or 0}", int(match["exponent"] or 0) - places
    if not exact:
        return float(f"{digits}e{exponent}")
    if len(digits) + abs(exponent) > EXACT_NUMBER_DIGITS + len(".0"):
        raise ValueError(TOO_LONG)
    return mpq(*Decimal(f"{digits}e{exponent}").as_integer_ratio())


def is_missing_number(cell: str) -> bool:
    bare = cell.strip()
    return bare.casefold() in NUMBER_MARKS or bool(ERROR_CELL.fullmatch(bare))


def gaps(cells: list[str]) -> list[int]:
    """Returns the positions of the missing numbers."""
    if BARE_NUMBERS.fullmatch("".join(cells)):
        marks: set[str] = {mark for mark in ("", ".") if mark in cells}
    else:
        marks = set(filter(is_missing_number, set(cells)))
    return [at for at, cell in enumerate(cells) if cell in marks] if marks else []
