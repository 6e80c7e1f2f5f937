"""Which rows are of one buyer, and which names may be slips."""

import unicodedata
from difflib import SequenceMatcher

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.validation import Blame

PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")
SUMMARY_NAMES = {"total", "totals", "grand total", "sum", "average", "mean"}
MOST_TWINS_COMPARED = 2000


def numbered(row_names: list[str]) -> tuple[tuple[str, ...], Indices]:
    """Buyers in order of first appearance. Accents and spaces count alike, however encoded."""
    numbers: dict[str, int] = {}
    spellings = {
        name: numbers.setdefault(standard(name), len(numbers)) for name in dict.fromkeys(row_names)
    }
    return tuple(numbers), np.fromiter(map(spellings.__getitem__, row_names), np.intp)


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


def twins(names: tuple[str, ...], sums: Array, buyer: int, tolerance: float) -> list[int]:
    """The buyers of nearly this one's name, if they hold the rest of its probability."""
    short = np.flatnonzero(sums < 1)[:MOST_TWINS_COMPARED].tolist()
    own = _bare(names[buyer])[:200]
    likeness = {one: SequenceMatcher(None, own, _bare(names[one])[:200]).ratio() for one in short}
    near = [one for one in short if one != buyer and likeness[one] >= 0.65]
    near.sort(key=lambda one: -likeness[one])
    groups = [*([one] for one in near), near[:2], near[:3]]
    return next((g for g in groups if g and abs(sums[[buyer, *g]].sum() - 1) <= tolerance), [])


def _bare(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())
