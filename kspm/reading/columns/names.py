"""Which rows are of one buyer."""

import unicodedata
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Indices

PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")


class Buyers(NamedTuple):
    names: tuple[str, ...]
    of_row: Indices  # each row's buyer

    def first_row(self, buyer: int) -> int:
        return int((self.of_row == buyer).argmax())


def numbered(row_names: list[str]) -> Buyers:
    """Buyers in order of first appearance. Accents and spaces count alike, however encoded."""
    numbers: dict[str, int] = {}
    spellings = {
        name: numbers.setdefault(standard(name), len(numbers)) for name in dict.fromkeys(row_names)
    }
    return Buyers(tuple(numbers), np.fromiter(map(spellings.__getitem__, row_names), np.intp))


def standard(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(PLAIN_SPACES)
