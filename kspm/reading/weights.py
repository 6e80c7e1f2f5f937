"""Decides which column, if any, gives the rows their chances, by the rules in docs/cli.md.

A flag decides, then a heading, then a column that sums to 1 or 100. Otherwise each row counts once.
No guess is silent, and a choice draws one warning at most.
"""

from typing import Literal, NamedTuple

from kspm.reading import weight_words as words
from kspm.reading.columns import is_named
from kspm.reading.evidence import Evidence
from kspm.reading.headings import key
from kspm.reading.options import Options
from kspm.reading.phrases import quoted
from kspm.reading.table import Cells, Table
from kspm.reading.weight_advice import if_demand, why_unused

PLAIN_HEADINGS = ("probability", "count", "weight")  # these need no bearing out by their numbers
MAY_NUMBER_ROWS = ("n", "obs")
FEWEST_NUMBERED_ROWS = 4  # under such a heading, 1, 2, 3 may still be counts
# Of the buyers, whose numbers sum to 1 or 100.
PART_TO_BE_USED = 1 / 2  # the others have gaps; a column that is nearly empty shows nothing
PART_TO_BE_SUSPECTED = 1 / 4  # one slip in a name leaves two buyers' shares at one in three
OPTIONS = "to choose otherwise, pass --weight or --no-weight"


class Choice(NamedTuple):
    column: Cells | None = None
    meaning: Literal["probabilities", "weights", "demand"] = "weights"
    warning: str = ""


def choose(table: Table, options: Options) -> Choice:
    if options.no_weight:
        return Choice()
    if options.settles_weights:
        return Choice(table.beside[0], "weights" if options.accepts is None else "demand")
    evidence = Evidence(table, options)
    return _by_heading(evidence) or _by_sums(evidence) or _each_row_once(evidence)


def still_in_question(top: Table, options: Options) -> list[Cells]:
    """The columns that may yet be used or warned of, judged by the first rows of a long table."""
    if options.settles_weights:
        return top.beside
    evidence = Evidence(top, options)

    def may_matter(column: Cells) -> bool:
        if words.hints_at_weights(column.heading):
            return True
        if evidence.numbers(column) is None:
            return False
        return evidence.are_counts(column) or not evidence.are_too_large_for_shares(column)

    return list(filter(may_matter, top.beside))


# Rule 1


def _by_heading(evidence: Evidence) -> Choice | None:
    beside = evidence.table.beside
    plain = [column for column in beside if key(column.heading) in PLAIN_HEADINGS]
    fitting = plain or [column for column in beside if _bears_out_its_heading(column, evidence)]
    if not fitting:
        return None
    used = _the_one_of(fitting, evidence)
    if key(used.heading) == "probability":
        return Choice(used, "probabilities")
    return Choice(used, warning=_doubt_about(used, evidence))


def _bears_out_its_heading(column: Cells, evidence: Evidence) -> bool:
    if not words.says_it_weighs(column.heading):
        return False
    if evidence.are_shares(column) or evidence.are_joint_shares(column):
        return True
    if key(column.heading) in MAY_NUMBER_ROWS and len(column.cells) >= FEWEST_NUMBERED_ROWS:
        return evidence.are_counts(column) and not evidence.number_the_rows(column, True)
    return words.says_it_counts(column.heading) and evidence.are_counts(column)


def _doubt_about(used: Cells, evidence: Evidence) -> str:
    table = evidence.table
    others = [
        column
        for column in table.beside
        if column is not used
        and (words.hints_at_weights(column.heading) or _sums_to_a_whole(column, evidence))
    ]
    unlike = [column for column in others if not evidence.agree(used, column)]
    running = [column for column in unlike if words.mentions(column.heading, words.RUNNING)]
    if rivals := [column for column in unlike if column not in running]:
        return f"{used.label!r} weighs the rows, and not {rivals[0].label!r}; {OPTIONS}"
    is_confirmed = len(unlike) < len(others)
    if key(used.heading) not in PLAIN_HEADINGS:
        is_confirmed |= evidence.are_shares(used) or evidence.are_joint_shares(used)
    stands_alone = table.others <= 1 + len(running) and not evidence.has_repeats
    if is_confirmed or stands_alone:
        return ""
    return (
        f"{used.label!r} weighs the rows, but they look like single observations; "
        "if it is something else, such as kilograms or a pack size, pass --no-weight"
    )


# Rule 2


def _by_sums(evidence: Evidence) -> Choice | None:
    fitting = [
        column
        for column in evidence.table.beside
        if _sums_to_a_whole(column, evidence) and not _is_demand_curve(column, evidence)
    ]
    if not fitting:
        return None
    of_chances = [column for column in fitting if words.mentions(column.heading, words.CHANCES)]
    used = _the_one_of(of_chances or fitting, evidence)
    whose = "each buyer's" if evidence.are_shares(used) else "the table's"
    warning = f"{used.label!r} weighs the rows, as {whose} sum to 1 or 100; {OPTIONS}"
    if evidence.fall_with_the_price(used) and is_named(used.heading):
        warning += f"; {if_demand(used)}"
    return Choice(used, warning=warning)


def _sums_to_a_whole(column: Cells, evidence: Evidence) -> bool:
    if not evidence.may_be_shares(column) or evidence.are_marks(column):
        return False
    if evidence.may_be_coincidence(column) and not words.mentions(column.heading, words.CHANCES):
        return False
    if evidence.are_shares(column):
        return evidence.part_with_shares(column) >= PART_TO_BE_USED
    if not evidence.are_joint_shares(column):
        return False
    # One sum is too easily a coincidence, so here the heading must help.
    telling = words.PROBABILITIES
    if not evidence.are_counts(column):  # fractions are no "share price"
        telling |= words.SHARES
    return words.mentions(column.heading, telling)


def _is_demand_curve(column: Cells, evidence: Evidence) -> bool:
    """Chances often fall with the value too, so the numbers alone cannot tell."""
    return words.says_demand(column.heading) and evidence.fall_with_the_price(column)


def _the_one_of(fitting: list[Cells], evidence: Evidence) -> Cells:
    """Counts are exact, where shares may be rounded."""
    used = max(fitting, key=lambda column: words.says_it_counts(column.heading))
    if all(column is used or evidence.agree(used, column) for column in fitting):
        return used
    shown = quoted(column.label for column in fitting)
    raise ValueError(f"{shown} could each weigh rows; choose one with --weight, or --no-weight")


# Rule 3


def _each_row_once(evidence: Evidence) -> Choice:
    named = [column for column in evidence.table.beside if is_named(column.heading)]
    grounds = {column.at: _grounds_for_suspicion(column, evidence) for column in named}
    suspects = [column for column in named if any(grounds[column.at])]
    suspects.sort(key=lambda column: grounds[column.at], reverse=True)
    return Choice(warning=why_unused(suspects, evidence) if suspects else "")


class Grounds(NamedTuple):
    """For thinking that a column was meant to weigh the rows; the strongest first."""

    says_so: bool
    is_nearly_shares: bool
    is_tally: bool
    hints: bool


def _grounds_for_suspicion(column: Cells, evidence: Evidence) -> Grounds:
    is_no_amount = evidence.are_marks(column) or evidence.number_the_rows(column)
    matters = evidence.differ_within_a_buyer(column) and not is_no_amount
    is_nearly_shares = (
        evidence.part_with_shares(column) >= PART_TO_BE_SUSPECTED
        or evidence.are_joint_shares(column)
        or _is_demand_curve(column, evidence)
    )
    return Grounds(
        says_so=words.says_it_weighs(column.heading),
        is_nearly_shares=matters and is_nearly_shares,
        is_tally=matters and evidence.are_counts(column),
        hints=words.hints_at_weights(column.heading),
    )
