"""The complete rows of a table, as buyers and numbers."""

from dataclasses import dataclass

from kspm.arithmetic import Array
from kspm.effort import limits
from kspm.reading.columns import missing
from kspm.reading.columns.evidence import Evidence
from kspm.reading.columns.names import Buyers, numbered, standard
from kspm.reading.columns.numerals import Numerals, parse
from kspm.reading.columns.table import Table
from kspm.reading.columns.weights import Choice
from kspm.reading.options import Options


@dataclass(frozen=True)
class Records:
    table: Table
    choice: Choice
    buyers: Buyers
    texts: list[Numerals]  # of the values, and of the weights if there are any
    numbers: list[Array]  # likewise
    skipped: int
    thinned: set[str]  # the buyers who lost rows that way

    def blame(self, row: int) -> str:
        return f"{self.table.place(row)}: buyer {self.buyers.names[self.buyers.of_row[row]]!r}"

    def blame_buyer(self, buyer: int) -> str:
        return self.blame(self.buyers.first_row(buyer))


def records_of(evidence: Evidence, choice: Choice, skipped: set[int], options: Options) -> Records:
    table, buyers, used = evidence.table, evidence.buyers, choice.column
    thinned = {standard(name) for name in map(table.row_names().__getitem__, skipped)}
    if skipped:
        table = table.without(skipped)
        used = used and next(column for column in table.spare if column.at == used.at)
        buyers, choice = numbered(table.row_names()), choice._replace(column=used)
    if options.exact or options.certificate is not None:
        in_all = len(buyers.names) * int(options.copies or 1)
        limits.check_exact_size(in_all, len(table), is_asked_for=options.exact)
    texts = [Numerals("value", table.values.cells(), table.place)]
    texts += [Numerals(used.label, used.cells(), table.place)] if used else []
    missing.refuse_gaps(table, texts, is_guessed=bool(choice.reason))
    numbers = parse(texts, options.decimal, table.point_is_decimal, options.exact)
    return Records(table, choice, buyers, texts, numbers, len(skipped), thinned)
