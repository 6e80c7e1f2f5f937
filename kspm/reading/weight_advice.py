"""What to tell the user about a column that was not taken as the rows' chances."""

import numpy as np

from kspm.reading import names
from kspm.reading import weight_words as words
from kspm.reading.evidence import LARGEST_ROUNDING, Evidence
from kspm.reading.phrases import and_more, quoted
from kspm.reading.table import Cells

MOST_NAMED = 3  # columns in one warning; a wide export has hundreds


def why_unused(suspects: list[Cells], evidence: Evidence) -> str:
    """The advice is about the first."""
    first, *others = suspects
    text = f"column {first.label!r} was not used, so each row counts once{advice(first, evidence)}"
    if others:
        shown = quoted(column.label for column in others[: MOST_NAMED - 1])
        text += f"; the same goes for {shown}{and_more(len(suspects) - MOST_NAMED)}"
    return text


def if_demand(column: Cells) -> str:
    return f"if it is the share who would buy, pass --accepts {column.label!r}"


def advice(column: Cells, evidence: Evidence) -> str:
    """Each piece starts with a semicolon."""
    if_weights = f"; if it weighs the rows, pass --weight {column.label!r}, and if not, --no-weight"
    if evidence.table.is_json:
        if_weights = ""
    if (numbers := evidence.numbers(column)) is None:
        return if_weights
    if evidence.are_shares(column) or evidence.are_joint_shares(column):
        is_curve = words.says_demand(column.heading) and evidence.fall_with_the_price(column)
        return f"; {if_demand(column)}{if_weights}" if is_curve else if_weights

    largest = np.nanmax(numbers)
    sums = evidence.sums(numbers) / (100 if largest > 1 else 1)
    if twins := names.twins(evidence.buyers.names, sums, LARGEST_ROUNDING):
        return (
            f"; if {' and '.join(map(repr, twins))} are one buyer, check the spelling{if_weights}"
        )
    is_off, is_percent = abs(sums - 1) > LARGEST_ROUNDING, words.says_percent(column.heading)
    if largest > (100 if is_percent else 1) or not evidence.fall_with_the_price(column, is_off):
        return if_weights
    # Two shares fall as often as they rise, so only a sum above 1 shows them a curve.
    is_clear = sums.max() > 1 or evidence.row_counts[is_off].max() > 2
    may_be_a_rate = is_percent and not words.says_it_weighs(column.heading)  # as "discount %" is
    if is_clear and not may_be_a_rate:
        return f"; {if_demand(column)}"
    return f"; {if_demand(column)}{if_weights}"
