"""Finds rows that sum or average other rows, by their labels."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.reading.messages import Ambiguity, and_more
from kspm.reading.names import Buyers, numbered
from kspm.reading.numerals import as_floats
from kspm.reading.records import Records
from kspm.reading.weights import word_set

TOTALS = word_set(
    "total totals subtotal subtotals grandtotal totale totales totali subtotale totaal subtotaal "
    "eindtotaal totalt sum summe summa suma somme somma soma σ gesamt gesamtsumme gesamtergebnis "
    "ergebnis teilergebnis zwischensumme insgesamt delsumma totalsumma ialt yhteensä kokku samtals "
    "kopā viso razem ogółem łącznie celkem součet spolu skupaj ukupno toplam összesen végösszeg "
    "σύνολο итого итог всего разом всього общо укупно المجموع الإجمالي "
    "jumlah tổng รวม 합계 총계 소계"
)
# A buyer may really have one of these names, so its numbers must bear the label out.
SUMMARIES = word_set(
    "all alle tous todos overall combined everyone average avg mean median count mittelwert moyenne"
)
FILLERS = word_set(
    "grand sub sous iš for of général general geral generale genel общий cộng buyers"
)
LABELS = TOTALS | SUMMARIES
EAST_ASIAN_TOTAL = re.compile("[合小总総總集]計|[合小总]计|汇总|∑")  # with no space around it
WORD = re.compile(r"[^\W_]+")
ROUNDING, NOISE = 0.005, 1e-9  # relative; a labelled total may be that of unrounded numbers


def total_rows(records: Records) -> Iterator[Ambiguity]:
    """Yields the first row that is labelled as a total, and the first that adds up as one."""
    names = records.buyers.names
    others = (column for column in records.table.others if column is not records.weights.column)
    texts = (column.cells() for column in others if column.holds_words)
    labelled, adding_up = set[int](), set[int]()
    for labels in records.buyers, *map(numbered, filter(_mentions_a_label, texts)):
        # Rows that all have one label, such as a note, are no total of anything.
        if (labels is records.buyers or len(labels.names) > 1) and _mentions_a_label(labels.names):
            is_total, is_plain, has_word = _classified(labels.names, names)[:, labels.of_row]
            has_word = has_word if labels is records.buyers else is_plain  # as Colony Count
            labelled.update(np.flatnonzero(is_total).tolist())
            adding_up.update(_summaries(records, labels, has_word, is_plain).tolist())
    for rows, kind in (labelled, "a total"), (adding_up - labelled, "a total or an average"):
        if rows:
            cause = f"looks like {kind} of other rows; delete this row{and_more(len(rows) - 1)}"
            yield Ambiguity(f"{records.blame(min(rows))} {cause}", "price such rows")


def _mentions_a_label(cells: Sequence[str]) -> bool:
    """Returns whether any cell may hold a word of LABELS, by one pass over them all."""
    text = _folded(" ".join(cells))
    signs = range(128) if text.isascii() else map(ord, set(text))
    words = text.translate({sign: " " for sign in signs if not chr(sign).isalpha()}).split()
    return not LABELS.isdisjoint(words)


def _classified(labels: Sequence[str], names: Sequence[str]) -> Array:
    """Returns three flags for each label: it says total and no more; it says a word of LABELS and
    no more; it holds such a word. A buyer's name may stand beside the word."""
    known = {"", *("".join(WORD.findall(_folded(name))) for name in names)}
    flags = []
    for label in labels:
        words = WORD.findall(_folded(label))
        has_word = not LABELS.isdisjoint(words)
        rest = "".join(word for word in words if word not in LABELS and word not in FILLERS)
        beside = "".join(word for word in words if word not in TOTALS)  # as in "Bank of X total"
        is_plain = has_word and rest in known
        is_total = not TOTALS.isdisjoint(words) and (is_plain or beside in known)
        flags.append((is_total, is_plain, has_word))
    return np.array(flags).T


def _summaries(records: Records, labels: Buyers, has_word: Array, is_plain: Array) -> Indices:
    """Returns the labelled rows whose values are the sum or the average of a block of others."""
    rows, data = np.flatnonzero(has_word), np.flatnonzero(~has_word)
    if not len(rows) or not len(data):
        return rows[:0]
    values = as_floats(records.numbers[0])
    own, plain = values[rows], is_plain[rows]
    so_far, at = np.append(0, np.cumsum(values[data])), np.searchsorted(data, rows)
    stops = np.unique([0, *at, len(data)])
    new_buyer = np.flatnonzero(np.diff(records.buyers.of_row[data], prepend=-1))
    blocks: list[tuple[Any, Any]] = [
        (0, len(data)),
        (stops[np.maximum(np.searchsorted(stops, at) - 1, 0)], at),
        (new_buyer[np.maximum(np.searchsorted(new_buyer, at) - 1, 0)], at),
        (at, stops[np.minimum(np.searchsorted(stops, at) + 1, len(stops) - 1)]),
    ]
    is_summary = plain & (_near(own, np.median(values[data])) | (own == len(data)))
    is_summary &= np.bincount(labels.of_row)[labels.of_row[rows]] == 1  # a median or a count
    for start, end in blocks:  # all rows; those since the last label; the last buyer's; the next
        total, size = so_far[end] - so_far[start], np.maximum(end - start, 1)
        is_summary |= plain & (_near(own, total) | _near(own, total / size))
        is_summary |= _near(own, total, NOISE) & (size > 1)
    # Margins, one for each item or price: together they make up all the rest.
    for numbers in map(as_floats, records.numbers[: 1 + (records.weights.meaning == "counts")]):
        is_summary |= plain & _near(numbers[rows].sum(), numbers[data].sum(), NOISE)
    # Under a real name, a row may add up by chance, but most rows do not.
    of_row = labels.of_row
    is_mostly = 2 * np.bincount(of_row[rows], is_summary, len(labels.names)) > np.bincount(of_row)
    found: Indices = rows[is_summary & is_mostly[of_row[rows]]]
    return found


def _folded(text: str) -> str:
    """Returns the text in lower case, with each phrase for a total as one word."""
    text = text.casefold().replace("i alt", "ialt")
    return text if text.isascii() else EAST_ASIAN_TOTAL.sub(" total ", text)


def _near(one: Array, other: Any, tolerance: float = ROUNDING) -> Array:
    near: Array = (abs(one - other) <= tolerance * other) & (other > 0)
    return near
