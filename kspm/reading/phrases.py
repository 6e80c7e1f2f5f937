"""Bits of English that several messages share."""

from collections.abc import Iterable

LONGEST_SHOWN = 40  # of a cell or a heading, so that a message stays a line or two
WAY_ON = "--skip-missing passes over such rows"


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def and_more(number: int) -> str:
    """The end of a list from which so many are left out."""
    return f" and {number:,} more" if number > 0 else ""


def quoted(texts: Iterable[str]) -> str:
    return ", ".join(map(repr, texts))
