"""Groups the rows by buyer, and finds names that may not mean what they say."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import chardet
import numpy as np

from kspm.arithmetic import Indices
from kspm.reading.messages import Ambiguity
from kspm.reading.numerals import ERROR_CELL, MARKS

Blame = Callable[[int], str]  # from a buyer to the words for its first row and its name
# "Nan", "Null" and "None" are also real names, so for a name the spelling must be a program's.
NAME_MARKS = MARKS | {"N/a", "n.a.", "N.A.", "(blank)", "(null)", "-", "?"}
FILL_DOWN = "if that stands for the name above, write the name in each of its rows"
PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")
PLAIN_SIGNS = str.maketrans("’‘`´“”„‐‑–—−", "'" * 4 + '"' * 3 + "-" * 5)
# Unicode files these under letters, marks or symbols, and yet they show nothing.
BLANKS = "\u034f\u115f\u1160\u2800\u3164\uffa0" + "".join(map(chr, range(0xFE00, 0xFE10)))
BETWEEN_DIGITS = re.compile(r"[ .,](?<=\d.)[ .,]*(?=\d)")  # 1.11 and 11.1 are plainly two names
WHOLE_FLOAT = re.compile(r"\0(\d+)[.,]0+(?=\0)")
ID = re.compile(r"(?=.*\d)(?=.*[^\W\d_])[!-~\w]+")
DITTO = re.compile(r"""\0(?:["'〃^↑-]*|ditto|idem|ibid|dito|同上|(?:same)?asabove)(?=\0)""")
CODE_PAGES = [*(f"cp125{n}" for n in range(7)), "cp932", "cp949", "gb18030", "cp850", "mac_roman"]
# Of the best code page's score: as Windows-1252, Western names mostly get more, and others less.
LEAST_SCORE = 1 / 3


class Buyers(NamedTuple):
    names: tuple[str, ...]
    of_row: Indices  # each row's buyer

    def first_row(self, buyer: int) -> int:
        return int((self.of_row == buyer).argmax())


def numbered(row_names: list[str]) -> Buyers:
    """Returns the buyers in order of first appearance."""
    seen: dict[str, int] = {}
    first_rows = np.fromiter(map(seen.setdefault, row_names, count()), np.intp, len(row_names))
    numbers = np.cumsum(first_rows == np.arange(len(row_names))) - 1
    names, of_row = tuple(seen), numbers[first_rows]
    if "".join(names).isascii() or (spelt := list(map(standard, names))) == list(names):
        return Buyers(names, of_row)
    merged = numbered(spelt)
    return Buyers(merged.names, merged.of_row[of_row])


def standard(name: str) -> str:
    """Returns the name with one encoding for each accented letter, and one for a space."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(PLAIN_SPACES)


def is_missing_name(cell: str) -> bool:
    return cell in NAME_MARKS or bool(ERROR_CELL.fullmatch(cell))


def nameless(names: Sequence[str]) -> list[int]:
    """Returns the positions of the names that are empty, or that mark a missing one."""
    marks, text = NAME_MARKS.intersection(names), "".join(names)
    if "#" in text or "Err:" in text:
        marks.update(filter(ERROR_CELL.fullmatch, set(names)))
    return [at for at, name in enumerate(names) if name in marks] if marks else []


def marks_for_names(names: Sequence[str], blame: Blame) -> Iterator[Ambiguity]:
    """Yields the first name such as NA."""
    for buyer in [at for at in nameless(names) if names[at]][:1]:
        cause = "usually marks a missing name; pass --skip-missing to leave such rows out"
        yield Ambiguity(f"{blame(buyer)} {cause}", "price them as one buyer")


def garbled_names(names: Sequence[str], blame: Blame) -> Iterator[Ambiguity]:
    """Yields a name if those of a file that was read as Windows-1252 suit another encoding."""
    if not (accented := [name for name in names if not name.isascii()]):
        return
    data = (text := "\n".join(accented)).encode("cp1252", "replace")
    guesses = chardet.detect_all(data, ignore_threshold=True, include_encodings=CODE_PAGES)
    scores = {
        data.decode(guess["encoding"] or "cp1252", "replace"): guess["confidence"]
        for guess in reversed(guesses)
    }
    if scores.get(text, 0) < LEAST_SCORE * guesses[0]["confidence"]:
        yield Ambiguity(
            f"{blame(names.index(accented[0]))} may be garbled, as the file is not UTF-8; name its "
            f"encoding, such as --encoding {guesses[0]['encoding']}, "
            "or --encoding cp1252 if that name is right"
        )


def typing_slips(names: Sequence[str], blame: Blame, has_rows: bool) -> Iterator[Ambiguity]:
    """Yields the first ditto mark, and the first name that looks like an earlier one."""
    text = _simplified(names)
    dittos = (text.count("\0", 0, mark.start()) for mark in DITTO.finditer(text, 1))
    if has_rows and (buyer := next((at for at in dittos if names[at] not in NAME_MARKS), 0)):
        cause = f"looks like a ditto mark; {FILL_DOWN}"
        yield Ambiguity(f"{blame(buyer)} {cause}", "price it as a buyer")
    plain = text.split("\0")[1:-1]
    if len(set(plain)) == len(names):
        return
    first_like: dict[str, str] = {}
    for buyer, name in enumerate(names):
        earlier = first_like.setdefault(plain[buyer], name)
        if earlier != name and not (ID.fullmatch(name) and ID.fullmatch(earlier)):
            cause = f"looks like {earlier!r}; spell them alike if they are one"
            yield Ambiguity(f"{blame(buyer)} {cause}", "price them as two")
            return


def _joined(names: Sequence[str]) -> str:
    """Returns the names with a NUL before and after each, so that one pass can treat them all."""
    text = "\0".join(names)
    if text.count("\0") >= len(names):  # a workbook's or a DataFrame's name may hold one
        text = "\0".join(name.replace("\0", "") for name in names)
    return f"\0{text}\0"


def _simplified(names: Sequence[str]) -> str:
    """Returns the joined names without case, spacing, full stops, commas or invisible characters,
    and with 7.0 as 7."""
    text = unicodedata.normalize("NFKC", _joined(names).translate(PLAIN_SIGNS)).casefold()
    text = BETWEEN_DIGITS.sub("|", WHOLE_FLOAT.sub("\0\\1", text))
    signs = map(chr, range(1, 128)) if text.isascii() else set(text) - {"\0"}
    unseen = [c for c in signs if c in f" .,。{BLANKS}" or not c.isprintable()]
    return text.translate(dict.fromkeys(map(ord, unseen)))
