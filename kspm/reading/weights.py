"""Decides which column, if any, gives the rows their chances. It never guesses in silence."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.reading import names, weight_words
from kspm.reading.demand import could_be_chances, looks_like_demand
from kspm.reading.headings import key
from kspm.reading.missing import gaps, is_missing_name
from kspm.reading.numerals import Column, decimal_marks, narrowed, parse_column
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

PLAIN_HEADINGS = ("probability", "count", "weight")
LARGEST_ROUNDING = 0.01 + 1e-9  # 0.33 + 0.33 + 0.33 falls short by this much


class Choice(NamedTuple):
    column: Cells | None = None
    meaning: Literal["probabilities", "weights", "demand"] = "weights"


def choose(table: Table, options: Options, notes: list[str]) -> Choice:
    if options.weight is not None or options.accepts is not None:
        return Choice(table.beside[0], "weights" if options.accepts is None else "demand")
    plain = [column for column in table.beside if key(column.heading) in PLAIN_HEADINGS]
    if len(plain) > 1:
        raise _several(plain)
    if plain and key(plain[0].heading) == "probability":
        return Choice(plain[0], "probabilities")
    evidence = Evidence(table, options)
    hinted = [column for column in table.beside if weight_words.says_it_weighs(column.heading)]
    fitting = plain or [column for column in hinted if evidence.bears_out(column)]
    if not fitting:
        unhinted = [one for one in table.beside if one not in hinted and evidence.are_shares(one)]
        notes += [evidence.why_unused(column) for column in [*hinted, *unhinted]]
        return Choice()
    # Counts are exact, where shares may be rounded.
    used = max(fitting, key=lambda column: weight_words.says_it_counts(column.heading))
    alike = [one for one in hinted if one is used or evidence.agree(used, one)]
    if any(one not in alike for one in fitting):
        raise _several(fitting)
    running = [
        one for one in hinted if one not in alike and weight_words.says_it_accumulates(one.heading)
    ]
    for column in hinted:
        if column not in alike + running:
            notes.append(f"{used.label!r} weighs the rows, and not {column.label!r}; see --weight")
    is_borne_out = len(alike) > 1 or (not plain and evidence.are_shares(used))
    if not is_borne_out and (table.others > 1 + len(running) or evidence.has_repeats):
        notes.append(
            f"{used.label!r} weighs the rows, but they look like single observations; "
            "if it is something else, such as kilograms or a pack size, pass --no-weight"
        )
    return Choice(used)


def _several(columns: list[Cells]) -> ValueError:
    shown = ", ".join(repr(column.label) for column in columns)
    return ValueError(
        f"{shown} could each weigh the rows; choose one with --weight, or --no-weight"
    )


class Evidence:
    """What the numbers say. A missing cell is NaN here, and a column of other text is None."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.decimal = table, options.decimal
        self.parsed: dict[int, Array | None] = {}

    @cached_property
    def buyers(self) -> tuple[tuple[str, ...], Array]:
        return names.numbered(self.table.row_names())

    @cached_property
    def has_repeats(self) -> bool:
        """Whether one buyer and value stand on several rows."""
        values = self.numbers(self.table.values)
        if values is None:
            return False
        order = np.lexsort((values, self.buyers[1]))
        return bool(((np.diff(self.buyers[1][order]) == 0) & (np.diff(values[order]) == 0)).any())

    def numbers(self, column: Cells) -> Array | None:
        if column.at not in self.parsed:
            self.parsed[column.at] = self._parse(column)
        return self.parsed[column.at]

    def bears_out(self, column: Cells) -> bool:
        heading = column.heading
        if weight_words.says_it_accumulates(heading) or weight_words.says_it_is_physical(heading):
            return False
        is_count = weight_words.says_it_counts(heading)
        return self.are_shares(column) or (is_count and self._are_counts(column))

    def are_shares(self, column: Cells) -> bool:
        """Each buyer's add up to 1 or to 100, or all the rows' do, with no row repeated."""
        numbers = self.numbers(column)
        if numbers is None or (not weight_words.says_it_weighs(column.heading) and _whole(numbers)):
            return False
        sums = self._sums(numbers)
        is_named = ~np.array(list(map(is_missing_name, self.buyers[0])), bool)
        has_gap = self._sums(np.isnan(numbers)) > 0
        for whole in 1, 100:
            off = sums / whole - 1
            slack = np.maximum(LARGEST_ROUNDING, self._rounding(numbers / whole))
            fits = (abs(off) <= slack) | (has_gap & (off < 0))
            if fits[is_named].all() and (abs(off) <= slack).any():
                return True
            is_joint = len(sums) < len(numbers) and not self.has_repeats
            if is_joint and abs(sums.sum() / whole - 1) <= LARGEST_ROUNDING:
                return True
        return False

    def agree(self, one: Cells, other: Cells) -> bool:
        first, second = self.numbers(one), self.numbers(other)
        if first is None or second is None or np.bincount(self.buyers[1]).max() < 2:
            return False
        with np.errstate(all="ignore"):
            a, b = (own / self._sums(own)[self.buyers[1]] for own in (first, second))
        return not (abs(a - b) > LARGEST_ROUNDING).any()

    def why_unused(self, column: Cells) -> str:
        numbers, values, shown = self.numbers(column), self.numbers(self.table.values), column.label
        start = f"column {shown!r} was not used, so each row counts once"
        if numbers is not None and not self.are_shares(column):
            known, by_buyer = self.buyers
            sums = self._sums(numbers) / (100 if np.nanmax(numbers) > 1 else 1)
            for buyer in np.flatnonzero(sums < 1 - LARGEST_ROUNDING)[:1]:
                for twin in names.twins(known, sums, buyer, LARGEST_ROUNDING)[:1]:
                    start += f" (are {known[buyer]!r} and {known[twin]!r} one buyer?)"
                    values = None
            highest = 100 if weight_words.says_percent(column.heading) else 1
            if values is not None and np.nanmax(numbers) <= highest:
                rows = ~np.isnan(numbers + values)
                if looks_like_demand(by_buyer[rows], values[rows], numbers[rows]):
                    start += f"; if it is the share who would buy, pass --accepts {shown!r}"
                    if not could_be_chances(sums.max(), np.bincount(by_buyer[rows]).max()):
                        return start
        return f"{start}; if it weighs the rows, pass --weight {shown!r}, and if not, --no-weight"

    def _are_counts(self, column: Cells) -> bool:
        numbers = self.numbers(column)
        if numbers is None or not _whole(numbers) or self.has_repeats:
            return False
        if key(column.heading) not in ("n", "obs") or len(numbers) < 4 or numbers[0] > 1:
            return True
        # 1, 2, 3, 4 may number the rows, over the whole table or within each buyer.
        is_next = (np.diff(numbers) == 1) | ((np.diff(self.buyers[1]) != 0) & (numbers[1:] == 1))
        return not is_next.all()

    def _rounding(self, shares: Array) -> Array:
        """Many shares rounded to whole percents can miss 1 by more than a few can."""
        is_rounded = _whole(np.round(shares * 100, 9))
        rows: Array = np.bincount(self.buyers[1])
        return np.minimum(0.03, 0.005 * rows * is_rounded) + 1e-9

    def _sums(self, numbers: Array) -> Array:
        return np.bincount(self.buyers[1], np.nan_to_num(numbers.astype(float)))

    def _parse(self, column: Cells) -> Array | None:
        present = np.delete(np.arange(len(column.cells)), gaps(column.cells))
        cells = Column(column.label, narrowed([column.cells[at] for at in present]), str)
        numbers = np.full(len(column.cells), np.nan)
        try:
            (mark,) = decimal_marks([cells], self.decimal, self.table.point_is_decimal)
            numbers[present] = parse_column(cells, mark, exact=False)
        except ValueError:
            return None
        return numbers if len(present) and np.nanmax(numbers) < 1e200 else None


def _whole(numbers: Array) -> bool:
    return not (numbers % 1 > 0).any()
