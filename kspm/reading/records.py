"""Parses the complete rows of a table into buyers and numbers, and checks those numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kspm.arithmetic import Array
from kspm.effort import limits
from kspm.reading.grid import StoredMoney
from kspm.reading.messages import Ambiguity
from kspm.reading.names import Buyers, numbered, standard
from kspm.reading.numerals import CURRENCY, Numerals, as_floats, parse
from kspm.reading.options import Options
from kspm.reading.table import Column, Table
from kspm.reading.weights import (
    LARGEST_ROUNDING,
    PERCENT_WORDS,
    Weights,
    advice_on,
    misspelt,
    words_of,
)


@dataclass(frozen=True)
class Records:
    table: Table
    weights: Weights
    buyers: Buyers
    texts: list[Numerals]  # of the values, and of the weights if there are any
    numbers: list[Array]  # likewise
    skipped: int
    thinned: set[str]  # the buyers who lost rows that way

    def blame(self, row: int) -> str:
        return f"{self.table.place(row)}: buyer {self.buyers.names[self.buyers.of_row[row]]!r}"

    def blame_buyer(self, buyer: int) -> str:
        return self.blame(self.buyers.first_row(buyer))


def records_of(
    table: Table, buyers: Buyers, weights: Weights, skipped: set[int], options: Options
) -> Records:
    """Returns the table's numbers, without the `skipped` rows."""
    thinned = {standard(name) for name in map(table.row_names().__getitem__, skipped)}
    if skipped:
        table, used = table.without(skipped), weights.column
        used = used and next(column for column in table.others if column.at == used.at)
        buyers, weights = numbered(table.row_names()), weights._replace(column=used)
    if options.exact or options.certificate is not None:
        in_all = len(buyers.names) * int(options.copies or 1)
        limits.check_exact_size(in_all, len(table), is_asked_for=options.exact)
    texts = table.numerals(weights.column)
    numbers = parse(texts, options.decimal, table.point_is_decimal, options.exact)
    return Records(table, weights, buyers, texts, numbers, len(skipped), thinned)


def stray_percentage(records: Records) -> Iterator[Ambiguity]:
    """Yields a percentage among sums of money or numbers above 1, which is nearly always a slip."""
    checked = 1 if records.weights.meaning == "demand" else 2  # whose heading may say percent
    for texts, numbers in zip(records.texts[:checked], records.numbers, strict=False):
        if not (is_percent := texts.are_percentages()).any():
            continue
        plain = [(at, texts.cells[at]) for at in np.flatnonzero(~is_percent).tolist()]
        money = [at for at, c in plain if isinstance(c, StoredMoney) or re.search(CURRENCY, c)]
        for other in money or [at for at, _ in plain if numbers[at] > 1]:
            at, held = int(is_percent.argmax()), texts.cells[other].strip()
            cause = f"is a percentage, but {texts.place(other)} holds {held!r}; write them alike"
            yield Ambiguity(
                str(texts.fault(at, cause)), "" if money else f"read it as {numbers[at]}"
            )
            break


def probabilities_off(records: Records) -> Iterator[Ambiguity]:
    """Yields the first buyer whose probabilities do not sum to 1."""
    if records.weights.meaning != "probabilities" or not (column := records.weights.column):
        return
    sums = np.bincount(records.buyers.of_row, as_floats(records.numbers[1]))
    is_off = abs(sums - 1) > LARGEST_ROUNDING
    if records.thinned:  # what is left of such a buyer stands for those who answered
        is_off &= (sums > 1) | [name not in records.thinned for name in records.buyers.names]
    if not is_off.any():
        return
    buyer = int(is_off.argmax())
    cause = f"{records.blame_buyer(buyer)} has probabilities that sum to {sums[buyer]:.10g}, not 1"
    advice = "" if records.table.grid.is_json else f"; {advice_on(column)}"
    yield Ambiguity(cause + misspelt(records.buyers.names, sums) + advice)


def percent_or_fraction(records: Records) -> Iterator[Ambiguity]:
    """Yields a demand curve that has nothing above 1, under a heading that says percent."""
    if records.weights.meaning != "demand" or not (column := records.weights.column):
        return
    texts, numbers = records.texts[1], records.numbers[1]
    is_bare = ~texts.are_percentages() & (numbers > 0)
    if not says_percent(column) or not is_bare.any() or (numbers > 1).any():
        return
    cause = "may be a percentage or a fraction of 1; write the shares with % signs"
    yield Ambiguity(str(texts.fault(int(is_bare.argmax()), cause)), "read 1 as 100%")


def says_percent(column: Column) -> bool:
    return not PERCENT_WORDS.isdisjoint(words_of(column.heading))
