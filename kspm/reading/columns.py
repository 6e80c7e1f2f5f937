"""Which column of a header holds what."""

from typing import NamedTuple

from kspm.reading import headings
from kspm.reading.header import absent, missing_columns
from kspm.reading.headings import Row
from kspm.reading.options import Options

LONGEST_HEADING_OF_NAMES = 2  # in words, as "customer group"; a longer one only mentions buyers


class Columns(NamedTuple):
    """Places in the header."""

    header: Row
    buyer: int | None
    value: int
    beside: list[int]  # those that might give chances: the one that a flag names, or all the rest
    others: list[int]  # those with a heading that give neither names nor values


def columns_of(header: Row, options: Options) -> Columns:
    found = _by_flag(header, options)
    buyer, value = found.get("--buyer"), found["--value"]
    spare = [at for at in range(len(header)) if at not in (buyer, value)]
    flagged = [found[flag] for flag in ("--weight", "--accepts") if flag in found]
    beside = flagged if options.settles_weights else spare
    return Columns(header, buyer, value, beside, [at for at in spare if is_named(header[at])])


def is_named(heading: str) -> bool:
    """An index column has no heading, or the one that pandas made up."""
    return bool(heading.strip()) and not heading.startswith("Unnamed: ")


def note_likely_names(columns: Columns, notes: list[str]) -> None:
    kindred = headings.KINDRED["--buyer"] - {"name"}  # a pooled survey may well ask for one
    for at in columns.others:
        words = [word.removesuffix("s") for word in headings.words(columns.header[at])]
        if len(words) <= LONGEST_HEADING_OF_NAMES and not kindred.isdisjoint(words):
            shown = headings.listed(columns.header, [at])
            advice = f"if {shown} tells buyers apart, name it with --buyer"
            notes.append(f"all rows were pooled; {advice}")
            return


def _by_flag(header: Row, options: Options) -> dict[str, int]:
    if absent(header, options):
        raise ValueError(missing_columns(header, options))
    named = options.columns()
    found = {
        flag: headings.column(header, name, options.gives(flag))
        for flag, name in named.items()
        if headings.matches(header, name, options.gives(flag))
    }
    for flag, at in found.items():
        is_part = headings.key(named[flag]) != headings.key(header[at])
        if is_part and list(found.values()).count(at) > 1:
            shown = headings.listed(header, [at])
            raise ValueError(f"{flag} {named[flag]!r} is part of {shown}, which is already in use")
    return found
