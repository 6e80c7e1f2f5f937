"""What the numbers in a table's spare columns say."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.reading.columns.missing import gaps, is_missing_name
from kspm.reading.columns.names import numbered
from kspm.reading.columns.numerals import Ambiguous, Numerals, parse
from kspm.reading.columns.table import Column, Table
from kspm.reading.columns.vocabulary import AMOUNTS, CHANCES, DEMAND, RUNNING, WEIGHTS, Heading

WHOLES = 1, 100
FLOAT_NOISE = 1e-9
LARGEST_ROUNDING = 0.01 + FLOAT_NOISE  # 0.33 + 0.33 + 0.33 falls short by this much
HALF_A_PERCENT = 0.005  # by how much one share can be off, when it is rounded to a whole percent
MOST_ROUNDING_OF_MANY = 0.03  # such errors mostly cancel, so even a hundred add up to about this
TOO_MUCH_FOR_SHARES = 200  # even for those of two buyers under one name
LARGEST_WEIGHT = 1e200  # so that no sum overflows


class Evidence:
    """About the table as a whole. A missing number is NaN here."""

    def __init__(self, table: Table, decimal: str | None) -> None:
        self.table, self.decimal = table, decimal
        self.buyers = numbered(table.row_names())
        self.row_counts = np.bincount(self.buyers.of_row)

    @cached_property
    def spares(self) -> list["Spare"]:
        """The spare columns that hold numbers, and might weigh the rows."""
        found = ((column, Heading(column.heading)) for column in self.table.spare)
        return [
            Spare(column, heading, numbers, self)
            for column, heading in found
            if self._may_matter(column, heading)
            and (numbers := self.numbers(column.cells())) is not None
            and not np.isnan(numbers).all()
        ]

    @cached_property
    def is_named(self) -> Array:
        """For each buyer. Rows that lack a name are lumped together, so their sum means nothing."""
        return np.array([not is_missing_name(name) for name in self.buyers.names], bool)

    @cached_property
    def values(self) -> Array:
        values = self.numbers(self.table.values.cells())
        return np.full(len(self.table), np.nan) if values is None else values

    @cached_property
    def steps(self) -> tuple[Indices, Indices]:
        """Each row, and the row of that buyer's next value."""
        order = np.lexsort((self.values, self.buyers.of_row))
        order = order[~np.isnan(self.values[order])]
        is_step = np.diff(self.buyers.of_row[order]) == 0
        return order[:-1][is_step], order[1:][is_step]

    @cached_property
    def has_repeats(self) -> bool:
        """Whether one buyer and value stand on several rows, as in no tally and no curve."""
        return bool((self.values[self.steps[0]] == self.values[self.steps[1]]).any())

    def sums(self, numbers: Array) -> Array:
        """For each buyer. No number is negative, and a missing one counts as 0."""
        return np.bincount(self.buyers.of_row[: len(numbers)], np.fmax(numbers, 0.0))

    def numbers(self, cells: list[str]) -> Array | None:
        """None if the cells hold other text."""
        numbers, lacking = np.full(len(cells), np.nan), gaps(cells)
        present = np.delete(np.arange(len(cells)), lacking)
        own = Numerals("", [cells[at] for at in present] if lacking else cells, str)
        with suppress(ValueError):
            try:
                (numbers[present],) = parse([own], self.decimal, self.table.point_is_decimal)
            except Ambiguous as doubt:  # "1,200" may be a count; if it is used, the user is asked
                (numbers[present],) = parse([own], doubt.mark_if_thousands, False)
            return None if (numbers > LARGEST_WEIGHT).any() else numbers
        return None

    def _may_matter(self, column: Column, heading: Heading) -> bool:
        """By the first rows, and only on grounds that no later row can undo."""
        if len(column.batches) == 1:
            return True
        if (top := self.numbers(column.cells(batches=1))) is None:
            return False
        if heading.says_something_else:
            return not (self.sums(top) > TOO_MUCH_FOR_SHARES).any()
        is_telling = heading.mentions(AMOUNTS | CHANCES | WEIGHTS | DEMAND | RUNNING)
        return is_telling or not ((top > TOO_MUCH_FOR_SHARES).any() and (top % 1 > 0).any())


class Spare:
    """One spare column of numbers."""

    def __init__(self, column: Column, heading: Heading, numbers: Array, table: Evidence) -> None:
        self.column, self.heading, self.numbers, self.table = column, heading, numbers, table
        self.sums, self.largest = table.sums(numbers), float(np.fmax.reduce(numbers))
        self.is_whole = not (numbers % 1 > 0).any()
        self.is_marks = self.is_whole and self.largest <= 1  # only 0s and 1s

    @cached_property
    def sum_to_a_whole(self) -> tuple[int, Array]:
        """1 or 100, and the buyers whose numbers sum to that. Many rounded shares miss by more."""
        whole = WHOLES[int(np.median(self.sums) > 10 or self.largest > 1)]
        slack, percents = np.array(LARGEST_ROUNDING), self.numbers * (100 / whole)
        if not (abs(percents - np.round(percents)) > FLOAT_NOISE).any():
            of_many = np.minimum(MOST_ROUNDING_OF_MANY, HALF_A_PERCENT * self.table.row_counts)
            slack = np.maximum(slack, of_many + FLOAT_NOISE)
        fits = abs(self.sums / whole - 1) <= slack
        return whole, fits & self.table.is_named if fits.any() else fits

    @cached_property
    def are_shares(self) -> bool:
        """Each buyer's sum to 1, or each buyer's to 100. One with a gap may fall short."""
        whole, fits = self.sum_to_a_whole
        if not fits.any():
            return False
        falls_short = (self.table.sums(np.isnan(self.numbers)) > 0) & (self.sums < whole)
        return bool((fits | falls_short)[self.table.is_named].all())

    @cached_property
    def part_with_shares(self) -> float:
        """Of the buyers; 0 if that is just one cell each."""
        _, fits = self.sum_to_a_whole
        if self.is_marks or not (fits & (self.table.sums(~np.isnan(self.numbers)) > 1)).any():
            return 0
        return float(fits.sum() / self.table.is_named.sum())

    @property
    def are_joint_shares(self) -> bool:
        """The whole table's sum to 1 or to 100."""
        fits = any(abs(self.sums.sum() / whole - 1) <= LARGEST_ROUNDING for whole in WHOLES)
        return fits and self.table.row_counts.max() > 1 and not self.table.has_repeats

    @cached_property
    def changes(self) -> Array:
        """From each of a buyer's values to the next."""
        lower, higher = self.table.steps
        changes: Array = self.numbers[higher] - self.numbers[lower]
        return changes[~np.isnan(changes)]

    @property
    def differ_within_a_buyer(self) -> bool:
        """If not, they would weigh all of a buyer's rows alike."""
        return bool(self.changes.any())

    @property
    def fall_with_the_price(self) -> bool:
        return bool(self.changes.max(initial=0) == 0 > self.changes.min(initial=0))

    @property
    def number_the_rows(self) -> bool:
        """1, 2, 3 and so on, or the same from 0; down the table, or down each buyer's rows."""
        starts_again = (np.diff(self.table.buyers.of_row) != 0) & (self.numbers[1:] <= 1)
        return bool(self.numbers[0] <= 1 and ((np.diff(self.numbers) == 1) | starts_again).all())

    def agree_with(self, other: "Spare") -> bool:
        """Whether they give each row the same chance, up to rounding."""
        with np.errstate(all="ignore"):
            a, b = (own.numbers / own.sums[self.table.buyers.of_row] for own in (self, other))
        return not (abs(a - b) > LARGEST_ROUNDING).any()
