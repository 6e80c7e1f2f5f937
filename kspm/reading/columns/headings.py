"""Matches the names that a user gives to a row of headings, and shows headings in messages."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from os.path import commonprefix

from kspm.reading.cells.grid import Row
from kspm.reading.phrases import LONGEST_SHOWN, and_more, quoted

MOST_LISTED = 12
# Before the place where two long headings part, about a word is shown: from so many characters.
SHORTEST_LEAD, LONGEST_LEAD = 8, 24
SHORTEST_LONG_HEADING = 20  # a shorter one can be typed whole, so "bid" never matches "bidder"
SHORTEST_TELLING_PART = 3  # "id" is in too many words


def key(heading: str) -> str:
    if not heading.isascii():
        visible = "".join(c for c in heading if unicodedata.category(c) != "Cf")
        heading = unicodedata.normalize("NFC", visible)
    return " ".join(heading.casefold().split())


def filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def matches(header: Row, name: str, in_part: bool) -> list[int]:
    """The columns of that name; else with it as whole words; else as any part of a long heading."""
    keys, wanted = list(map(key, header)), key(name)
    found = [at for at, own in enumerate(keys) if own == wanted]
    if found or not in_part or not wanted:
        return found
    as_words = re.compile(rf"(?<![^\W_]){re.escape(wanted)}(?![^\W_])")
    if found := [at for at, own in enumerate(keys) if as_words.search(own)]:
        return found
    least = SHORTEST_LONG_HEADING if wanted.isascii() else 0
    is_telling = len(wanted) >= SHORTEST_TELLING_PART or not wanted.isascii()
    return [at for at, own in enumerate(keys) if is_telling and len(own) > least and wanted in own]


def column(header: Row, name: str, in_part: bool) -> int:
    first, *others = matches(header, name, in_part)
    if others and key(header[first]) == key(name):
        raise ValueError(f"{len(others) + 1} columns are called {name!r}; rename all but one")
    if others:
        shown = listed(header, [first, *others])
        raise ValueError(f"{name!r} is part of {shown}; give a part that only one of them has")
    return first


def not_found(header: Row, absent: dict[str, str]) -> str:
    """The message for these flags, whose columns the header lacks."""
    everything = [at for at, cell in enumerate(header) if cell.strip()]
    names = " or ".join(map(repr, absent.values()))
    parts = [f"no column {names} among {listed(header, everything)}"]
    short = {key(header[at]): at for at in everything if len(header[at]) <= LONGEST_SHOWN}
    for name in absent.values():
        if near := get_close_matches(key(name), short):
            parts.append(f"nearest to {name!r}: {listed(header, [short[one] for one in near])}")
    parts.append(f"name yours with {' and '.join(absent)}")
    if any(len(heading) > LONGEST_SHOWN for heading in header):
        parts.append("a part of a heading is enough, if no other has it")
    return "; ".join(parts)


def listed(header: Row, columns: Sequence[int]) -> str:
    if not columns:
        return "no headings"
    shown = quoted(label(header, at) for at in columns[:MOST_LISTED])
    return shown + and_more(len(columns) - MOST_LISTED)


def label(header: Row, at: int) -> str:
    """A long heading keeps its start, and the places where it parts from the others."""
    text = " ".join(header[at].split())
    if len(text) <= LONGEST_SHOWN:
        return text
    forks = {len(commonprefix([text, " ".join(other.split())])) for other in header} - {len(text)}
    piece = LONGEST_SHOWN // 2
    forks = {fork for fork in forks if fork >= piece // 2} or {len(text)}
    pieces = [slice(0, piece)]
    for fork in sorted(forks):
        start = _start_of_lead(text, fork)
        if start <= pieces[-1].stop + len("..."):
            start = pieces.pop().start
        pieces.append(slice(start, fork + piece))
    shown = "...".join(text[one] for one in pieces)
    return f"{shown}..." if pieces[-1].stop < len(text) else shown


def _start_of_lead(text: str, fork: int) -> int:
    """The start of a word, if there is one within reach."""
    earliest, latest = max(0, fork - LONGEST_LEAD), max(0, fork - SHORTEST_LEAD)
    return text.rfind(" ", earliest, latest) + 1 or latest
