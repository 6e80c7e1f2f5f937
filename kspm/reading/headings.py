"""Matches the names that a user gives to a row of headings, and shows headings in messages."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher
from os.path import commonprefix

Row = Sequence[str]

LONGEST_SHOWN = 40
MOST_LISTED = 12
SHORTEST_LONG_HEADING = 20
KINDRED = {
    "--buyer": {"bidder", "buyer", "client", "customer", "group", "name", "segment"},
    "--value": {"amount", "bid", "pay", "price", "valuation", "value", "willingness", "wtp"},
}


def key(heading: str) -> str:
    if not heading.isascii():
        visible = "".join(c for c in heading if unicodedata.category(c) != "Cf")
        heading = unicodedata.normalize("NFC", visible)
    return " ".join(heading.casefold().split())


def words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)))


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
    is_telling = len(wanted) > 2 or not wanted.isascii()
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
    nearest = {flag: _nearest(header, name, flag) for flag, name in absent.items()}
    names = " or ".join(map(repr, absent.values()))
    parts = [f"no column {names} among {listed(header, everything)}"]
    parts += [
        f"nearest to {absent[flag]!r}: {listed(header, near)}"
        for flag, near in nearest.items()
        if near and (len(everything) > MOST_LISTED or len(header[near[0]]) <= LONGEST_SHOWN)
    ]
    parts.append(f"name yours with {' and '.join(absent)}")
    if any(len(heading) > LONGEST_SHOWN for heading in header):
        parts.append("a part of a heading is enough, if no other has it")
    return "; ".join(parts)


def listed(header: Row, columns: Sequence[int]) -> str:
    shown = ", ".join(repr(label(header, at)) for at in columns[:MOST_LISTED])
    more = len(columns) - MOST_LISTED
    return shown + f" and {more:,} more" * (more > 0) or "no headings"


def label(header: Row, at: int) -> str:
    """A long heading keeps its start, and the places where it parts from the others."""
    text = " ".join(header[at].split())
    if len(text) <= LONGEST_SHOWN:
        return text
    forks = {len(commonprefix([text, " ".join(other.split())])) for other in header} - {len(text)}
    forks = {fork for fork in forks if fork >= LONGEST_SHOWN // 4} or {len(text)}
    spans = [(0, LONGEST_SHOWN // 2)]
    for fork in sorted(forks):
        start = text.rfind(" ", max(0, fork - 24), max(0, fork - 8)) + 1 or max(0, fork - 12)
        if start <= spans[-1][1] + len("..."):
            start = spans.pop()[0]
        spans.append((start, fork + LONGEST_SHOWN // 2))
    shown = "...".join(text[start:stop] for start, stop in spans)
    return shown + "..." * (spans[-1][1] < len(text))


def _nearest(header: Row, name: str, flag: str) -> list[int]:
    wanted, scores = key(name), {}
    for at, heading in enumerate(header):
        own, parts = key(heading), words(heading)
        spelling = max(SequenceMatcher(None, wanted, x[:200]).ratio() for x in [own, *parts[:60]])
        is_kin = wanted in KINDRED.get(flag, ()) and not KINDRED[flag].isdisjoint(parts)
        scores[at] = max(spelling, 0.7 * is_kin, 0.8 * (len(wanted) > 2 and wanted in own))
    return [at for at in sorted(scores, key=lambda at: -scores[at])[:3] if scores[at] >= 0.6]
