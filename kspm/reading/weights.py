"""Decides which column, if any, gives the rows their chances. It never guesses in silence."""

from contextlib import suppress
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.reading import names
from kspm.reading import weight_words as words
from kspm.reading.demand import is_demand
from kspm.reading.headings import key
from kspm.reading.missing import gaps, is_missing_name
from kspm.reading.numerals import Column, parse
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

PLAIN_HEADINGS = ("probability", "count", "weight")
OPTIONS = "to choose otherwise, pass --weight or --no-weight"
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
    hinted = [column for column in table.beside if words.hints_at_weights(column.heading)]
    fitting = plain or [column for column in hinted if evidence.bears_out(column)]
    if not fitting:
        unhinted = [one for one in table.beside if one not in hinted and evidence.are_shares(one)]
        unused = "column {!r} was not used, so each row counts once{}"
        notes += [unused.format(one.label, evidence.advice(one)) for one in [*hinted, *unhinted]]
        return Choice()
    # Counts are exact, where shares may be rounded.
    used = max(fitting, key=lambda column: words.says_it_weighs(column.heading, words.COUNTS))
    alike = [one for one in hinted if one is used or evidence.agree(used, one)]
    if any(one not in alike for one in fitting):
        raise _several(fitting)
    unlike = [one for one in hinted if one not in alike]
    running = [one for one in unlike if words.mentions(one.heading, words.RUNNING)]
    for column in unlike:
        if column not in running:
            notes.append(f"{used.label!r} weighs the rows, and not {column.label!r}; {OPTIONS}")
    is_borne_out = len(alike) > 1 or (not plain and evidence.are_shares(used))
    if not words.says_it_weighs(used.heading):
        notes.append(f"{used.label!r} weighs the rows, as each buyer's sum to 1; {OPTIONS}")
    elif not is_borne_out and (table.others > 1 + len(running) or evidence.has_repeats):
        notes.append(
            f"{used.label!r} weighs the rows, but they look like single observations; "
            "if it is something else, such as kilograms or a pack size, pass --no-weight"
        )
    return Choice(used)


def _several(columns: list[Cells]) -> ValueError:
    shown = ", ".join(repr(column.label) for column in columns)
    return ValueError(f"{shown} could each weigh rows; choose one with --weight, or --no-weight")


class Evidence:
    """What the numbers say. A missing cell is NaN here, and a column of other text is None."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.marks = table, (options.decimal, table.point_is_decimal)
        self.parsed: dict[int, Array | None] = {}

    @cached_property
    def buyers(self) -> tuple[tuple[str, ...], Array]:
        return names.numbered(self.table.row_names())

    @cached_property
    def has_repeats(self) -> bool:
        """Whether one buyer and value stand on several rows."""
        if (values := self.numbers(self.table.values)) is None:
            return False
        order = np.lexsort((values, self.buyers[1]))
        return bool(((np.diff(self.buyers[1][order]) == 0) & (np.diff(values[order]) == 0)).any())

    def numbers(self, column: Cells) -> Array | None:
        if column.at not in self.parsed:
            self.parsed[column.at] = None
            present = np.delete(np.arange(len(column.cells)), gaps(column.cells))
            cells = Column(column.label, [column.cells[at] for at in present], str)
            numbers = np.full(len(column.cells), np.nan)
            with suppress(ValueError):  # also where there is no number at all
                (numbers[present],) = parse([cells], *self.marks, exact=False)
                self.parsed[column.at] = numbers if numbers[present].max() < 1e200 else None
        return self.parsed[column.at]

    def bears_out(self, column: Cells) -> bool:
        heading, numbers = column.heading, self.numbers(column)
        if words.says_it_weighs(heading):
            is_count = words.says_it_weighs(heading, words.COUNTS) and self._are_counts(column)
            return is_count or self.are_shares(column)
        # Numbers can sum to 100 by accident, but each buyer's fractions do not sum to 1.
        if numbers is None or _whole(numbers) or words.mentions(heading, words.RUNNING):
            return False
        sum_to_1 = (abs(self._sums(numbers) - 1) <= LARGEST_ROUNDING).all()
        return bool(sum_to_1) and words.mentions(heading, words.CHANCES | words.COUNTS)

    def are_shares(self, column: Cells) -> bool:
        """Each buyer's add up to 1 or to 100, or all the rows' do, with no row repeated."""
        numbers = self.numbers(column)
        if numbers is None or (not words.hints_at_weights(column.heading) and _whole(numbers)):
            return False
        sums = self._sums(numbers)
        is_named = ~np.array(list(map(is_missing_name, self.buyers[0])), bool)
        has_gap = self._sums(np.isnan(numbers)) > 0
        for whole in 1, 100:
            off = sums / whole - 1
            # Many shares rounded to whole percents can miss 1 by more than a few can.
            rounded = np.bincount(self.buyers[1]) * _whole(np.round(numbers / whole * 100, 9))
            slack = np.maximum(LARGEST_ROUNDING, np.minimum(0.03, 0.005 * rounded) + 1e-9)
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

    def advice(self, column: Cells) -> str:
        """What to do about a column that is not, or cannot be, taken as it stands."""
        numbers, values, shown = self.numbers(column), self.numbers(self.table.values), column.label
        text, (known, by_buyer) = "", self.buyers
        if numbers is not None and values is not None and not self.are_shares(column):
            sums = self._sums(numbers) / (100 if np.nanmax(numbers) > 1 else 1)
            rows = ~np.isnan(numbers + values) & (abs(sums - 1) > LARGEST_ROUNDING)[by_buyer]
            is_curve = is_demand(by_buyer[rows], values[rows], numbers[rows])
            if twins := names.twins(known, sums, LARGEST_ROUNDING):
                text = f"; if {' and '.join(map(repr, twins))} are one buyer, check the spelling"
            elif is_curve and np.nanmax(numbers) <= (100 if words.says_percent(shown) else 1):
                text = f"; if it is the share who would buy, pass --accepts {shown!r}"
                # Two shares fall as often as they rise, so only a sum above 1 shows them a curve.
                is_clear = sums.max() > 1 or np.bincount(by_buyer[rows]).max() > 2
                if is_clear and (words.says_it_weighs(shown) or not words.says_percent(shown)):
                    return text
        rest = f"; if it weighs the rows, pass --weight {shown!r}, and if not, --no-weight"
        return text + rest * (not self.table.is_json)

    def _are_counts(self, column: Cells) -> bool:
        numbers = self.numbers(column)
        if numbers is None or not _whole(numbers) or self.has_repeats:
            return False
        if key(column.heading) not in ("n", "obs") or len(numbers) < 4 or numbers[0] > 1:
            return True
        # 1, 2, 3, 4 may number the rows, over the whole table or within each buyer.
        is_next = (np.diff(numbers) == 1) | ((np.diff(self.buyers[1]) != 0) & (numbers[1:] == 1))
        return not is_next.all()

    def _sums(self, numbers: Array) -> Array:
        return np.bincount(self.buyers[1], np.nan_to_num(numbers.astype(float)))


def _whole(numbers: Array) -> bool:
    return not (numbers % 1 > 0).any()
