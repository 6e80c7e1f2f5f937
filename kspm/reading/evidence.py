"""What the numbers in a table's spare columns say, whatever their headings."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.reading import names
from kspm.reading.demand import is_demand
from kspm.reading.missing import gaps, is_missing_name
from kspm.reading.numerals import Ambiguous, Column, parse
from kspm.reading.options import Options
from kspm.reading.table import Cells, Table

WHOLES = 1, 100
FLOAT_NOISE = 1e-9
LARGEST_ROUNDING = 0.01 + FLOAT_NOISE  # 0.33 + 0.33 + 0.33 falls short by this much
HALF_A_PERCENT = 0.005  # by how much one share can be off, when it is rounded to a whole percent
MOST_ROUNDING_OF_MANY = 0.03  # such errors mostly cancel, so even a hundred add up to about this
LARGEST_WEIGHT = 1e200  # so that no sum overflows


class Evidence:
    """A missing cell is NaN here. Of a column that holds other text, every question is false."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.decimal = table, options.decimal
        self.parsed: dict[int, Array | None] = {}
        self.sieved: dict[int, bool] = {}

    @cached_property
    def buyers(self) -> names.Numbered:
        return names.numbered(self.table.row_names())

    @cached_property
    def row_counts(self) -> Indices:
        return np.bincount(self.buyers.of_row)

    @cached_property
    def is_named(self) -> Array:
        """For each buyer. Rows that lack a name are lumped together, so their sum means nothing."""
        return np.array([not is_missing_name(name) for name in self.buyers.names], bool)

    @cached_property
    def has_repeats(self) -> bool:
        """Whether one buyer and value stand on several rows."""
        if (values := self.numbers(self.table.values)) is None:
            return False
        order = np.lexsort((values, self.buyers.of_row))
        is_same_buyer = np.diff(self.buyers.of_row[order]) == 0
        return bool((is_same_buyer & (np.diff(values[order]) == 0)).any())

    def numbers(self, column: Cells) -> Array | None:
        if column.at not in self.parsed:
            self.parsed[column.at] = self._parse(column)
        return self.parsed[column.at]

    def sums(self, numbers: Array) -> Array:
        """For each buyer. No number is negative, and a missing one counts as 0."""
        return np.bincount(self.buyers.of_row, np.fmax(numbers, 0.0))

    def are_shares(self, column: Cells) -> bool:
        """Each buyer's sum to 1, or each buyer's to 100. One with a gap may fall short."""
        if (numbers := self.numbers(column)) is None or not self.may_be_shares(column):
            return False
        sums, has_gap = self.sums(numbers), self.sums(np.isnan(numbers)) > 0
        for whole in WHOLES:
            fits = self._sum_to(whole, numbers)
            if fits.any() and (fits | (has_gap & (sums < whole)))[self.is_named].all():
                return True
        return False

    def part_with_shares(self, column: Cells) -> float:
        """Of the buyers, whose numbers sum to 1 or to 100; 0 if that is just one cell each."""
        if (numbers := self.numbers(column)) is None or not self.may_be_shares(column):
            return 0
        has_several = self.sums(~np.isnan(numbers)) > 1
        fitting = (self._sum_to(whole, numbers) & self.is_named for whole in WHOLES)
        counts = [fits.sum() for fits in fitting if (fits & has_several).any()]
        return float(max(counts) / self.is_named.sum()) if counts else 0

    def may_be_coincidence(self, column: Cells) -> bool:
        """A single sum, unless it is 1 to the last digit. Or whole numbers that only come near
        100, beside values that repeat: among the many ratings of a survey, some do."""
        if (numbers := self.numbers(column)) is None:
            return False
        sums, is_complete = self.sums(numbers), self.sums(np.isnan(numbers)) == 0
        if len(own := sums[is_complete & self.is_named]) == 1:
            return bool(abs(own[0] - 1) > FLOAT_NOISE)
        return _are_whole(numbers) and self.has_repeats and not (sums == 100).any()

    def are_joint_shares(self, column: Cells) -> bool:
        """The whole table's sum to 1 or to 100."""
        if (numbers := self.numbers(column)) is None or not self.may_be_shares(column):
            return False
        fits = any(abs(np.nansum(numbers) / whole - 1) <= LARGEST_ROUNDING for whole in WHOLES)
        return fits and self.row_counts.max() > 1 and not self.has_repeats

    def are_too_large_for_shares(self, column: Cells) -> bool:
        if (numbers := self.numbers(column)) is None:
            return False
        most = max(WHOLES) * (1 + MOST_ROUNDING_OF_MANY + FLOAT_NOISE)
        return bool((self.sums(numbers)[self.is_named] > most).any())

    def are_counts(self, column: Cells) -> bool:
        """Whole numbers, in a table where no buyer and value repeat."""
        numbers = self.numbers(column)
        return numbers is not None and _are_whole(numbers) and not self.has_repeats

    def are_marks(self, column: Cells) -> bool:
        """Only 0s and 1s."""
        numbers = self.numbers(column)
        return numbers is not None and not (numbers > 1).any() and _are_whole(numbers)

    def number_the_rows(self, column: Cells, or_each_buyers: bool = False) -> bool:
        """1, 2, 3 and so on down the table, or the same from 0."""
        if (numbers := self.numbers(column)) is None or numbers[0] > 1:
            return False
        is_next = np.diff(numbers) == 1
        if or_each_buyers:
            is_next |= (np.diff(self.buyers.of_row) != 0) & (numbers[1:] == 1)
        return bool(is_next.all())

    def differ_within_a_buyer(self, column: Cells) -> bool:
        """If not, they would weigh all of a buyer's rows alike."""
        if (numbers := self.numbers(column)) is None:
            return False
        largest = np.zeros(len(self.buyers.names))
        np.fmax.at(largest, self.buyers.of_row, numbers)
        return bool((numbers < largest[self.buyers.of_row]).any())

    def fall_with_the_price(self, column: Cells, of_buyers: Array | None = None) -> bool:
        """As a demand curve does: for all buyers, or for those that are marked."""
        numbers, values = self.numbers(column), self.numbers(self.table.values)
        if numbers is None or values is None:
            return False
        rows = ~np.isnan(numbers + values)
        if of_buyers is not None:
            rows &= of_buyers[self.buyers.of_row]
        return is_demand(self.buyers.of_row[rows], values[rows], numbers[rows])

    def agree(self, one: Cells, other: Cells) -> bool:
        """Whether they give each row the same chance, up to rounding."""
        first, second = self.numbers(one), self.numbers(other)
        if first is None or second is None or self.row_counts.max() == 1:
            return False
        with np.errstate(all="ignore"):
            a, b = (own / self.sums(own)[self.buyers.of_row] for own in (first, second))
        return not (abs(a - b) > LARGEST_ROUNDING).any()

    def may_be_shares(self, column: Cells) -> bool:
        """A quick sieve, for a table with thousands of columns: some sum is near 1 or 100."""
        if column.at not in self.sieved:
            numbers = self.numbers(column)
            sums = np.zeros(1) if numbers is None else self.sums(numbers)
            misses = np.append(sums, sums.sum())[:, None] / WHOLES - 1
            self.sieved[column.at] = bool(abs(misses).min() <= MOST_ROUNDING_OF_MANY + FLOAT_NOISE)
        return self.sieved[column.at]

    def _sum_to(self, whole: int, numbers: Array) -> Array:
        """For each buyer. Many shares rounded to whole percents can miss by more than a few can."""
        slack = np.full(len(self.row_counts), LARGEST_ROUNDING)
        percents = numbers * (100 / whole)
        if not (abs(percents - np.round(percents)) > FLOAT_NOISE).any():
            of_many = np.minimum(MOST_ROUNDING_OF_MANY, HALF_A_PERCENT * self.row_counts)
            slack = np.maximum(slack, of_many + FLOAT_NOISE)
        fits: Array = abs(self.sums(numbers) / whole - 1) <= slack
        return fits

    def _parse(self, column: Cells) -> Array | None:
        numbers, cells = np.full(len(column.cells), np.nan), column.cells
        if len(lacking := gaps(cells)) == len(cells):
            return None
        present = np.delete(np.arange(len(cells)), lacking) if lacking else np.arange(len(cells))
        own = Column(column.heading, [cells[at] for at in present] if lacking else cells, str)
        with suppress(ValueError):
            try:
                (numbers[present],) = parse([own], self.decimal, self.table.point_is_decimal)
            except Ambiguous as doubt:  # "1,200" may be a count; if it is used, the user is asked
                (numbers[present],) = parse([own], doubt.mark_if_thousands, False)
            return numbers if numbers[present].max() < LARGEST_WEIGHT else None
        return None


def _are_whole(numbers: Array) -> bool:
    return not (numbers % 1 > 0).any()
