"""Which rows are of one buyer, and which names may be slips."""

import unicodedata
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.validation import Blame

PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")
SUMMARY_NAMES = {"total", "totals", "grand total", "sum", "average", "mean"}
# Comparing spellings is slow, and is done only to word a message.
MOST_COMPARED = 2000
LETTERS_COMPARED = 200
LEAST_LIKENESS = 0.65  # one wrong letter in three leaves 0.67
MOST_SPELLINGS = 4  # of one name


class Numbered(NamedTuple):
    names: tuple[str, ...]
    of_row: Indices  # each row's buyer


def numbered(row_names: list[str]) -> Numbered:
    """Buyers in order of first appearance. Accents and spaces count alike, however encoded."""
    numbers: dict[str, int] = {}
    spellings = {
        name: numbers.setdefault(standard(name), len(numbers)) for name in dict.fromkeys(row_names)
    }
    return Numbered(tuple(numbers), np.fromiter(map(spellings.__getitem__, row_names), np.intp))


def standard(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(PLAIN_SPACES)


def note_odd_names(names: tuple[str, ...], sizes: Indices, blame: Blame, notes: list[str]) -> None:
    """A slip in typing splits a buyer in two. Codes that differ only in case are real, though."""
    first_like: dict[str, str] = {}
    for buyer, name in enumerate(names):
        if (earlier := first_like.setdefault(_bare(name), name)) != name:
            notes.append(f"{blame(buyer)} looks like {earlier!r}, but is priced as another buyer")
            break
    if names and sizes[-1] == 1 and names[-1].casefold().rstrip(":") in SUMMARY_NAMES:
        notes.append(f"{blame(len(names) - 1)} was priced; delete the row if it is a summary")


def twins(names: tuple[str, ...], sums: Array, tolerance: float) -> list[str]:
    """Nearly equal names that share one buyer's probability."""
    short = {names[one]: sums[one] for one in np.flatnonzero(sums < 1 - tolerance)[:MOST_COMPARED]}
    spellings = {name: _bare(name)[:LETTERS_COMPARED] for name in short}
    first = next(iter(spellings.values()), "")
    likeness = {name: SequenceMatcher(None, first, own).ratio() for name, own in spellings.items()}
    near = [name for name in short if likeness[name] >= LEAST_LIKENESS]
    near.sort(key=lambda name: -likeness[name])
    pairs = [[near[0], name] for name in near[1:]]
    groups = pairs + [near[:size] for size in range(3, MOST_SPELLINGS + 1)]
    return next((one for one in groups if abs(sum(short[x] for x in one) - 1) <= tolerance), [])


def _bare(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())
