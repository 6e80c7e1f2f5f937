"""One number, in each of the ways that people and programs write it."""

import re
from collections.abc import Callable
from fractions import Fraction

from proofs_tests.markets.plain import PLACES

Spelling = Callable[[Fraction], str]
FLOAT_DIGITS = 15  # a float gives back any decimal of so many


def decimal(number: Fraction, separator: str = "") -> str:
    """Returns the number with a decimal point, or as a fraction if it has no such form."""
    if not is_decimal(number):
        return str(number)
    whole, rest = divmod(int(number * 10**PLACES), 10**PLACES)
    return f"{whole:{separator}}.{rest:0{PLACES}}".rstrip("0").rstrip(".")


def is_decimal(number: Fraction) -> bool:
    """Returns whether PLACES decimals hold the number."""
    return not number * 10**PLACES % 1


def scientific(number: Fraction) -> str:
    """Returns the number as in 1.25e3, or as a fraction if it has no such form."""
    if not is_decimal(number):
        return str(number)
    digits = str(int(number * 10**PLACES))
    return f"{digits[0]}.{digits[1:].rstrip('0') or 0}e{len(digits) - 1 - PLACES}"


def mixed(number: Fraction) -> str:
    """Returns the number as in 2 1/3."""
    whole, rest = divmod(number, 1)
    return f"{whole} {rest}" if whole and rest else str(number)


def percent(spelling: Spelling) -> Spelling:
    """Returns the spelling for shares as percentages."""
    return lambda share: f"{spelling(100 * share)}%"


VALUES: list[Spelling] = [
    *[decimal] * 3,
    scientific,
    mixed,
    lambda value: decimal(value, ","),
    lambda value: f"${decimal(value, ',')}",
    lambda value: decimal(value, ",").replace(",", " "),
    lambda value: decimal(value, ",").replace(",", "'"),
    lambda value: ["€{}", "{} EUR"][value.numerator % 2].format(decimal(value)),
]
SHARES: list[Spelling] = [str, percent(mixed)]
DECIMAL_SHARES: list[Spelling] = [decimal, scientific, percent(decimal), percent(scientific)]


def with_a_decimal_comma(cell: str) -> str:
    """Returns a number with its point and its commas swapped, and other text as it is."""
    is_a_number = re.fullmatch(r"[$€]?[0-9][-0-9.,e%' ]*(EUR)?", cell)
    return cell.translate(str.maketrans(".,", ",.")) if is_a_number else cell


def typed(cell: str) -> str | float:
    """Returns the cell as a workbook or a frame would store it: as a float, if one holds it."""
    is_short = re.fullmatch(r"(0|[1-9][0-9]*)\.[0-9]+", cell) and len(cell) <= FLOAT_DIGITS + 1
    return float(cell) if is_short else cell
