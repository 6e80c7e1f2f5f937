"""Gives a workbook cell's text, marked as money or a percentage where its format says so."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from kspm.reading.grid import StoredMoney, StoredNumber, StoredPercent, as_cell
from kspm.reading.numerals import CURRENCY

ESCAPES = re.compile(r"(?:_x[0-9A-Fa-f]{4}_)+")  # UTF-16 code units, as in _x000D_
# Quoted text, a code in brackets, an escaped character, padding or filling, or one character.
FORMAT_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.DOTALL)
CONDITION = re.compile(r"\[([<>=]+)\s*(-?[0-9]*\.?[0-9]+)\]")
NAMED_CURRENCY = re.compile(r"\[\$([^-\]]+)")  # as in [$€-407]; [$-407] only names a locale
SHOWN_CURRENCY = re.compile(rf"(?<![^\W\d])(?:{CURRENCY})(?![^\W\d])")


class Section(NamedTuple):
    """One of a number format's parts, between semicolons."""

    condition: re.Match[str] | None
    is_percent: bool
    currency: str

    def applies_to(self, number: float) -> bool:
        if self.condition is None:
            return True
        signs, bound = self.condition[1], float(self.condition[2])
        return ("<" if number < bound else ">" if number > bound else "=") in signs


def text_of(cell: Any) -> str:
    text = as_cell(cell.value)
    if not isinstance(text, StoredNumber):
        return ESCAPES.sub(_unescaped, text) if "_x" in text else text
    try:
        sections = _sections(cell.number_format) if cell.has_style else []
    except IndexError:  # some writers name a style that they do not define
        return text
    for section in sections:
        if section.applies_to(cell.value):
            if section.is_percent:
                return StoredPercent(text)
            return StoredMoney.of(text, section.currency) if section.currency else text
    return text


def _unescaped(match: re.Match[str]) -> str:
    return bytes.fromhex(re.sub("[_x]", "", match[0])).decode("utf-16-be", "replace")


@lru_cache
def _sections(number_format: str) -> list[Section]:
    parts: list[list[str]] = [[]]
    for token in FORMAT_TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return list(map(_section, parts))


def _section(tokens: list[str]) -> Section:
    codes = "".join(token for token in tokens if token[0] == "[")
    shown = "".join(token.strip('"\\') for token in tokens if token[0] not in "[_*")
    named, written = NAMED_CURRENCY.search(codes), SHOWN_CURRENCY.search(shown)
    currency = named[1].strip() if named else written[0] if written else ""
    return Section(CONDITION.search(codes), "%" in tokens, currency)
