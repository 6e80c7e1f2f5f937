"""Which rows are of one buyer, and which names may be slips."""

import re
import unicodedata
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.validation import Blame

PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")
PUNCTUATION_BLOCK_END = 0x3100  # in Unicode, just past the East Asian marks
MARKS = re.escape(
    "".join(
        c
        for c in map(chr, range(PUNCTUATION_BLOCK_END))
        if unicodedata.category(c).startswith(("P", "Cf")) or c in "`´"
    )
)
PUNCTUATION = re.compile(rf"[{MARKS}](?!(?<=\d.)\d)")  # but 1-11 and 11-1 are plainly two names
# What spreadsheet programs call their sums, as `_bare` spells it.
SUMMARY = (
    "(?:grand|sub|sous|gesamt|zwischen|teil)?"
    "(?:total[es]?|sum(?:me)?|ergebnis|gesamt|average|mean|count|[合小総总]計|[合小总]计|集計|汇总)"
    "(?:général|general|geral)?"
)
SUMMARY_ROW = re.compile(rf"{SUMMARY}(?:for|of)?(?P<after>.*)|(?P<before>.*?){SUMMARY}")
HAS_SUMMARY = re.compile("total|sum|ergebnis|gesamt|average|mean|count|計|计|汇总")  # a quick sieve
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


def note_odd_names(names: tuple[str, ...], blame: Blame, notes: list[str]) -> None:
    """A slip in typing splits a buyer in two. Codes that differ only in case are real, though."""
    spellings = list(map(_bare, names))
    first_like: dict[str, str] = {}
    for buyer, (name, spelling) in enumerate(zip(names, spellings, strict=True)):
        if (earlier := first_like.setdefault(spelling, name)) != name:
            notes.append(f"{blame(buyer)} looks like {earlier!r}, but is priced as another buyer")
            break
    if totals := _summaries(spellings):
        more = f", as were {len(totals) - 1:,} more like it" if len(totals) > 1 else ""
        advice = "delete the row if it is a summary, such as a total"
        notes.append(f"{blame(totals[0])} was priced{more}; {advice}")


def _summaries(spellings: list[str]) -> list[int]:
    """The names that are a word for a sum, alone or beside another buyer's name."""
    if not HAS_SUMMARY.search(" ".join(spellings)):
        return []
    known = {"", *spellings}
    matches = map(SUMMARY_ROW.fullmatch, spellings)
    return [at for at, m in enumerate(matches) if m and (m["after"] or m["before"] or "") in known]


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
    plain = unicodedata.normalize("NFKC", name).casefold()
    return plain if plain.isalnum() else "".join(PUNCTUATION.sub("", plain).split())
