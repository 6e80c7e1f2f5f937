"""Doubts about the buyers' names."""

import re
import unicodedata

import chardet

from kspm.reading.checks.doubt import Doubt
from kspm.reading.columns.missing import FILL_DOWN, nameless
from kspm.reading.columns.records import Records

BLANK_LETTERS = "`´\u034f\u115f\u1160\u2800\u3164\uffa0"
VARIATION_SELECTORS = "".join(map(chr, range(0xFE00, 0xFE10)))
MARKS_END = 0x3100  # in Unicode, just past the East Asian marks
MARKS = "".join(
    c for c in map(chr, range(MARKS_END)) if re.match("P|Z|Cf|Cc", unicodedata.category(c))
)
PUNCTUATION = re.compile(f"[{re.escape(MARKS)}{BLANK_LETTERS}{VARIATION_SELECTORS}\ufeff]+")
BETWEEN_DIGITS = re.compile(r"(?<=\d)[ ./:,_–-]+(?=\d)")  # 1-11 and 11-1 are plainly two names
WHOLE_FLOAT = re.compile(r"^(\d+)[.,]0+$")
# As `bare` leaves them. Quotes and dashes are punctuation, so nothing is left of those.
DITTOS = {"", "^", "^^", "↑", "ditto", "idem", "ibid", "dito", "同上", "asabove", "sameasabove"}
CODE_PAGES = [*(f"cp125{n}" for n in range(7)), "cp932", "cp949", "gb18030", "cp850", "mac_roman"]
# Of the best code page's score: as Windows-1252, Western names mostly get more, and others less.
LEAST_SCORE = 1 / 3


def other_code_page(records: Records) -> Doubt | None:
    if not records.table.grid.is_windows_1252:
        return None
    accented = [name for name in records.buyers.names if not name.isascii()]
    if not accented:
        return None
    data = (text := "\n".join(accented)).encode("cp1252", "replace")
    guesses = chardet.detect_all(data, ignore_threshold=True, include_encodings=CODE_PAGES)
    scores = {
        data.decode(guess["encoding"] or "cp1252", "replace"): guess["confidence"]
        for guess in reversed(guesses)
    }
    if scores.get(text, 0) >= LEAST_SCORE * guesses[0]["confidence"]:
        return None
    return Doubt(
        f"{records.blame_buyer(records.buyers.names.index(accented[0]))} may be garbled, as the "
        f"file is not UTF-8; name its encoding, such as --encoding {guesses[0]['encoding']}, "
        "or --encoding cp1252 if that name is right"
    )


def mark_for_a_name(records: Records) -> Doubt | None:
    if not (marked := nameless(list(records.buyers.names))):
        return None
    cause = "usually marks a missing name; pass --skip-missing to leave such rows out"
    return Doubt(f"{records.blame_buyer(marked[0])} {cause}", "price them as one buyer")


def two_spellings(records: Records) -> Doubt | None:
    """A slip in typing splits a buyer in two, and so does a ditto mark."""
    first_like: dict[str, str] = {}
    for buyer, name in enumerate(records.buyers.names):
        if (plain := bare(name)) in DITTOS and buyer and not records.table.grid.is_json:
            cause = f"looks like a ditto mark; {FILL_DOWN}"
            return Doubt(f"{records.blame_buyer(buyer)} {cause}", "price it as a buyer")
        if (earlier := first_like.setdefault(plain, name)) != name:
            cause = f"looks like {earlier!r}; spell them alike if they are one"
            return Doubt(f"{records.blame_buyer(buyer)} {cause}", "price them as two")
    return None


def bare(name: str) -> str:
    """Without case, spacing, punctuation or invisible characters, and with 7.0 as 7."""
    if name.isascii() and name.isalnum():
        return name.lower()
    plain = WHOLE_FLOAT.sub(r"\1", unicodedata.normalize("NFKC", name).casefold())
    return PUNCTUATION.sub("", BETWEEN_DIGITS.sub("|", plain))
