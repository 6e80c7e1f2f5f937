"""Refuses a source as soon as the part of it that has been read is past a limit."""

from kspm.effort import limits
from kspm.reading.missing import incomplete_rows
from kspm.reading.names import standard
from kspm.reading.options import Options
from kspm.reading.table import Table


def check_so_far(table: Table, options: Options) -> None:
    if not options.has_limits:
        return
    if options.skip_missing:  # any column beside may turn out to weigh the rows
        table = table.without(incomplete_rows(table, table.beside))
    check_counts(len(set(map(standard, set(table.row_names())))), len(table), options)


def check_counts(buyers: int, values: int, options: Options) -> None:
    copies = int(options.copies or 1)
    if options.exact:
        limits.check_exact_size(buyers * copies, values, is_part=True)
    if options.improve:
        limits.check_improve_size(buyers * copies, options.units, is_part=True)
