"""A percentage in a column of amounts, which is nearly always a slip."""

import re

from kspm.arithmetic import Array
from kspm.reading.numerals import CURRENCY, Column, StoredMoney, StoredPercent


def stray_percent(column: Column, numbers: Array) -> str:
    """A warning if it stands among numbers above 1, or "". Among sums of money it is an error."""
    if not _has_sign(column.text) and StoredPercent not in column.types:
        return ""
    percents, rest = list[int](), list[int]()
    for index, cell in enumerate(column.cells):
        is_percent = isinstance(cell, StoredPercent) or _has_sign(cell)
        (percents if is_percent else rest).append(index)

    def message(other: int) -> ValueError:
        held = f"{column.place(other)} holds {column.cells[other].strip()!r}"
        return column.fault(percents[0], f"is a percentage, but {held}")

    for index in rest:
        if isinstance(cell := column.cells[index], StoredMoney) or re.search(CURRENCY, cell):
            raise ValueError(f"{message(index)}; write it as a sum of money")
    for index in rest:
        if numbers[index] > 1:
            return f"{message(index)}; it was read as {numbers[percents[0]]}"
    return ""


def _has_sign(text: str) -> bool:
    return "%" in text or "％" in text
