"""Which column gives the rows their chances: the one that a flag names, or that can mean nothing
else. A column that only may do so is left to checks/spare_columns.py."""

from typing import Literal, NamedTuple

from kspm.reading.columns import vocabulary as words
from kspm.reading.columns.evidence import Evidence, Spare
from kspm.reading.columns.headings import key
from kspm.reading.columns.table import Column
from kspm.reading.options import Options

PLAIN_HEADINGS = ("probability", "count", "weight")
MAY_NUMBER_ROWS = ("n", "obs")
FEWEST_NUMBERED_ROWS = 4  # under such a heading, 1, 2, 3 may still be counts
PART_TO_BE_USED = 1 / 2  # of the buyers, whose numbers sum to 1 or 100; the others have gaps


class Choice(NamedTuple):
    column: Column | None = None
    meaning: Literal["counts", "probabilities", "weights", "demand"] = "counts"
    reason: str = ""  # for the user, where the heading does not show it


def choose(evidence: Evidence, options: Options) -> Choice:
    table = evidence.table
    if options.no_weight or not len(table):
        return Choice()
    if table.flagged:
        (column,) = (column for column in table.spare if column.at == table.flagged.at)
        if options.accepts is not None:
            return Choice(column, "demand")
        if (numbers := evidence.numbers(column.cells())) is None:
            return Choice(column, "weights")
        return _weighed_by(Spare(column, words.Heading(column.heading), numbers, evidence))

    stated = next((column for column in table.spare if key(column.heading) == "probability"), None)
    if stated and len(table.spare) == 1:
        return Choice(stated, "probabilities")
    fitting = [
        s for s in evidence.spares if s.column is stated or (not stated and can_only_weigh(s))
    ]
    if not fitting:
        return Choice(stated, "probabilities") if stated else Choice()
    first = max(fitting, key=lambda spare: (spare.heading.says_it_weighs, spare.are_shares))
    # Counts are exact, where shares may be rounded.
    alike = [s for s in evidence.spares if s.heading.says_it_weighs and s.agree_with(first)]
    alike = [spare for spare in alike if first.differ_within_a_buyer or can_only_weigh(spare)]
    used = max([first, *alike], key=lambda s: (_says_counts(s), s.heading.key in PLAIN_HEADINGS))
    if used.heading.says_it_weighs:
        return _weighed_by(used, is_stated=used.column is stated)
    return Choice(used.column, "weights", f"which sums to {used.sum_to_a_whole[0]} for each buyer")


def can_only_weigh(spare: Spare) -> bool:
    heading, evidence = spare.heading, spare.table
    if heading.says_it_weighs and (spare.are_shares or spare.are_joint_shares):
        return True
    if _says_counts(spare) and (spare.is_whole or heading.key == "count"):
        may_number = heading.key in MAY_NUMBER_ROWS and len(spare.numbers) >= FEWEST_NUMBERED_ROWS
        return not evidence.has_repeats and not (may_number and spare.number_the_rows)
    if heading.key == "weight":  # among other columns, or beside single observations, kilograms
        named = (words.Heading(c.heading) for c in evidence.table.spare if c.is_named)
        return sum(not h.mentions(words.RUNNING) for h in named) == 1 and not evidence.has_repeats
    return _sums_show_it(spare)


def _sums_show_it(spare: Spare) -> bool:
    heading = spare.heading
    if not spare.are_shares or spare.part_with_shares < PART_TO_BE_USED:
        return False
    if heading.mentions(words.DEMAND) and spare.fall_with_the_price:
        return False  # chances often fall with the value too, so the numbers cannot tell
    if heading.mentions(words.CHANCES | words.PERCENT) and not heading.says_something_else:
        return True
    whole, fits = spare.sum_to_a_whole
    # One sum may be a coincidence, and so may many ratings that only come near 100.
    may_be_ratings = spare.is_whole and (heading.says_something_else or spare.table.has_repeats)
    return fits.sum() > 1 and not (may_be_ratings and (spare.sums[fits] != whole).any())


def _weighed_by(spare: Spare, is_stated: bool = False) -> Choice:
    """Whole numbers are a tally, unless they are called something else or are percentages."""
    states = spare.heading.mentions(words.CHANCES | words.PERCENT | words.WEIGHTS - {"votes"})
    if spare.is_whole and not states and (_says_counts(spare) or not spare.are_shares):
        return Choice(spare.column, "counts")
    return Choice(
        spare.column, "probabilities" if is_stated and not spare.are_shares else "weights"
    )


def _says_counts(spare: Spare) -> bool:
    return spare.heading.says_only(words.COUNTS)
