"""The wording of refusals, and phrases that several messages share."""

import shlex
from collections.abc import Iterable
from typing import NamedTuple

LONGEST_SHOWN = 40  # of a cell or a heading, so that a message stays a line or two
SKIP_ADVICE = "--skip-missing passes over such rows"


class Ambiguity(NamedTuple):
    """A reason to refuse a table: the row, the cause, and the flag or edit that settles it."""

    message: str
    as_is: str = ""  # what --as-is does instead; empty if that flag does not settle it


def refusal(found: list[Ambiguity], may_advise_as_is: bool = True) -> ValueError:
    """Returns the error that lists all these ambiguities, on one line."""
    texts = [
        f"{message}, or pass --as-is to {as_is}" if as_is and may_advise_as_is else message
        for message, as_is in found
    ]
    if len(texts) > 1:
        texts = [f"({number}) {text}." for number, text in enumerate(texts, 1)]
    return ValueError(" ".join(texts))


def with_argument(flag: str, text: str) -> str:
    """Returns the flag and its argument, quoted so that they can be pasted into a shell."""
    word = shlex.quote(text) if "'" in text else f"'{text}'"
    return f"{flag}={word}" if text.startswith("-") else f"{flag} {word}"


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def and_more(number: int) -> str:
    """Returns the end of a list from which `number` items are left out."""
    return f" and {number:,} more" if number > 0 else ""


def quoted(texts: Iterable[str]) -> str:
    return ", ".join(map(repr, texts))
