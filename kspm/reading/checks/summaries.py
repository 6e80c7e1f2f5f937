"""Rows that sum or average others. A label and the sum together are good evidence, and the plainer
the label, the less the numbers must show. 10, 20, 30 alone shows nothing."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.reading.checks.doubt import Doubt
from kspm.reading.checks.names import bare
from kspm.reading.columns.numerals import as_floats, looks_like_number
from kspm.reading.columns.records import Records
from kspm.reading.columns.vocabulary import word_set

AVERAGES = word_set("average avg mean median count mittelwert moyenne")
LABELS = AVERAGES | word_set(
    "total totals subtotal grandtotal totale totales totaal totalt sum summe summa suma somme soma "
    "σ gesamt gesamtsumme gesamtergebnis ergebnis teilergebnis zwischensumme insgesamt yhteensä "
    "razem celkem toplam összesen итого всего 합계 all alle tous todos overall combined everyone"
)
FILLERS = word_set("grand sub sous for of général general geral buyers")
EAST_ASIAN_LABEL = re.compile("[合小総总集]計|[合小总]计|汇总")
ROUNDING, NOISE = 0.005, 1e-9  # relative; a labelled total may be that of unrounded numbers
# Addends beyond the first, by which a sum is no coincidence.
BESIDE_AN_ODD_LABEL, BESIDE_ANY_LABEL, WITH_NO_LABEL = 1, 3, 5
LONGEST_CODE, SHORTEST_WORD = 2, 4  # in letters; a word stands out among codes such as A and b12


def labelled_buyer(records: Records) -> Doubt | None:
    """Under a name such as Total, All or "North subtotal"."""
    names, of_row = records.buyers
    if LABELS.isdisjoint(_words("\0".join(names))):
        return None
    known = {"", *map(bare, names)}
    words = [_words(name) for name in names]
    rests = [bare(" ".join(w for w in own if w not in LABELS | FILLERS)) for own in words]
    is_labelled = np.array([not LABELS.isdisjoint(own) for own in words])
    is_plain = is_labelled & [rest in known for rest in rests]  # unlike "Total Wine"
    if not len(data := np.flatnonzero(~is_labelled[of_row])):
        return None
    rows, values = np.flatnonzero(is_labelled[of_row]), as_floats(records.numbers[0])
    own, plain, is_summary = values[rows], is_plain[of_row[rows]], np.zeros(len(rows), bool)
    so_far, at = np.append(0, np.cumsum(values[data])), np.searchsorted(data, rows)
    stops = np.unique([0, *at, len(data)])
    new_buyer = np.flatnonzero(np.diff(of_row[data], prepend=-1))
    blocks: list[tuple[Any, Any]] = [
        (0, len(data)),
        (stops[np.maximum(np.searchsorted(stops, at) - 1, 0)], at),
        (new_buyer[np.maximum(np.searchsorted(new_buyer, at) - 1, 0)], at),
        (at, stops[np.minimum(np.searchsorted(stops, at) + 1, len(stops) - 1)]),
    ]
    for start, end in blocks:  # all rows; those since the last label; the last buyer's; the next
        total, size = so_far[end] - so_far[start], np.maximum(end - start, 1)
        is_summary |= plain & (_near(own, total, ROUNDING) | _near(own, total / size, ROUNDING))
        is_summary |= _near(own, total, NOISE) & (size > 1)
    # Margins, one for each item or price: together they make up all the rest.
    for numbers in map(as_floats, records.numbers[: 1 + (records.choice.meaning == "counts")]):
        is_summary |= plain & _near(numbers[rows].sum(), numbers[data].sum(), NOISE)
    # A total that is out of date, or an average of another kind, is still no buyer.
    is_stale = (own >= values[data].max()) & (rows == len(values) - 1)
    for place in np.flatnonzero(plain & (np.bincount(of_row)[of_row[rows]] == 1)).tolist():
        label, rest = words[buyer := of_row[rows[place]]], rests[buyer]
        is_summary[place] |= bool(rest or AVERAGES.intersection(label) or is_stale[place])
    is_mostly = 2 * np.bincount(of_row[rows], is_summary, len(names)) > np.bincount(of_row)
    return _doubt(records, rows[is_summary & is_mostly[of_row[rows]]])


def label_in_a_spare_column(records: Records) -> Doubt | None:
    if not (columns := [column for column in records.table.spare if column.holds_words]):
        return None
    of_row, values = records.buyers.of_row, as_floats(records.numbers[0])
    totals, sizes = np.bincount(of_row, values)[of_row], np.bincount(of_row)[of_row]
    is_summary = (sizes > 1) & (_near(2 * values, totals) | _near(sizes * values, totals))
    is_summary |= _near(2 * values, values.sum()) | _near(3 * values, values.sum())
    rows = np.flatnonzero(is_summary).tolist()
    for column in columns if rows else []:
        cells = column.cells()
        texts = set(map(cells.__getitem__, rows))
        if LABELS.isdisjoint(_words("\0".join(texts))):
            continue
        known = LABELS | FILLERS | set(_words("\0".join(records.buyers.names)))
        labels = {t for t in texts if LABELS.intersection(own := _words(t)) and known >= set(own)}
        found = [row for row in rows if cells[row] in labels]
        if 2 * len(found) > sum(cell in labels for cell in cells):  # else "All" is a category
            return _doubt(records, found)
    return None


def unknown_label(records: Records) -> Doubt | None:
    """An exact sum at the end of the table, or of every buyer's rows, whatever it is called."""
    of_row, values = records.buyers.of_row, as_floats(records.numbers[0])
    for rows, addends in _exact_sums(values, of_row):
        for weights in map(as_floats, records.numbers[1:]):  # a total would sum those too
            if not any(np.array_equal(rows, own) for own, _ in _exact_sums(weights, of_row)):
                return None
        # A grid of prices such as 10, 20, 30 is one coincidence, however many buyers share it.
        shapes = set(zip(addends, np.round(values[rows - 1] / values[rows], 9), strict=True))
        evidence = sum(count - 1 for count, _ in shapes)
        evidence += any(float(f"{value:.2g}") != value for value in values[rows])  # no round number
        columns = [records.table.row_names(), *(column.cells() for column in records.table.spare)]
        if evidence >= min(_evidence_needed(cells, set(rows.tolist())) for cells in columns):
            return _doubt(records, rows)
    return None


def _exact_sums(values: Array, of_row: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Rows that would be the totals in one of the usual layouts, with how many rows each adds."""
    if len(values) < 3:
        return
    starts = np.flatnonzero(np.diff(of_row, prepend=-1))
    ends, totals = np.append(starts[1:], len(values)), np.add.reduceat(values, starts)
    counts = np.add.reduceat((values > 0) * 1, starts)
    long, followed = counts > 2, (counts > 1) & (ends < len(values))
    everything = np.array([values.sum() / 2]), np.array([counts.sum() - 1])
    for rows, sums, addends in [
        (np.array([0]), *everything),
        (np.array([len(values) - 1]), *everything),
        (starts[long], totals[long] / 2, counts[long] - 1),
        (ends[long] - 1, totals[long] / 2, counts[long] - 1),
        (ends[followed], totals[followed], counts[followed]),
    ]:
        if len(rows) and (addends > 1).all() and _near(values[rows], sums, NOISE).all():
            yield rows, addends


def _evidence_needed(cells: list[str], rows: set[int]) -> int:
    """By how much these rows' cells set them apart from the others."""
    own = {cells[row].strip() for row in rows}
    others = {cell.strip() for row, cell in enumerate(cells) if row not in rows}
    if own & others or any(map(looks_like_number, own)):
        return WITH_NO_LABEL
    if not all(len(text) <= LONGEST_CODE or text[-1].isdigit() for text in others):
        return BESIDE_ANY_LABEL
    is_word = all(len(text) >= SHORTEST_WORD and not text[-1].isdigit() for text in own)
    return BESIDE_AN_ODD_LABEL if is_word and others != {""} else WITH_NO_LABEL


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", EAST_ASIAN_LABEL.sub(" total ", text).casefold())


def _near(one: Array, other: Array, tolerance: float = ROUNDING) -> Array:
    near: Array = (abs(one - other) <= tolerance * other) & (other > 0)
    return near


def _doubt(records: Records, rows: Iterable[int]) -> Doubt | None:
    cause = "looks like a total or an average of other rows; delete such rows"
    return next((Doubt(f"{records.blame(row)} {cause}", "price them") for row in rows), None)
