"""Doubts about columns that were not used, and may have been meant to weigh the rows."""

import numpy as np

from kspm.reading.checks.amounts import flags_for, misspelt
from kspm.reading.checks.doubt import Doubt
from kspm.reading.columns import vocabulary as words
from kspm.reading.columns.evidence import Evidence, Spare
from kspm.reading.columns.numerals import looks_like_number
from kspm.reading.columns.table import Column
from kspm.reading.columns.weights import PLAIN_HEADINGS, can_only_weigh

PART_TO_BE_SUSPECTED = 1 / 4  # of the buyers: one slip in a name leaves shares for one in three
FEWEST_NUMBERED_ROWS = 10  # to rule out that 1, 2, 3 under "n" are counts
# From one price to the next. So many falls in a row are no chance, among fractions and percentages.
FEWEST_STEPS_OF_FRACTIONS, FEWEST_STEPS_OF_PERCENTS = 2, 4
MOST_COLUMNS_OF_A_TALLY = 2  # spare ones; an export of single observations has more
SPREAD_OF_IDS = 1.1  # years, times and serial numbers lie within this factor, and counts seldom


def rival(evidence: Evidence, used: Column | None) -> Doubt | None:
    if not used or len(evidence.table.spare) == 1:
        return None
    for ours in (spare for spare in evidence.spares if spare.column is used):
        for other in evidence.spares:
            heading = other.heading
            if ours.heading.key == "probability":  # which outranks all but its like
                is_rival = heading.key in PLAIN_HEADINGS or (
                    heading.says_it_weighs and other.are_shares
                )
            else:
                is_rival = heading.says_it_weighs or can_only_weigh(other)
            matters = is_rival and (other.differ_within_a_buyer or other.part_with_shares)
            if matters and not other.agree_with(ours):
                both = f"{used.label!r} and {other.column.label!r} could each weigh the rows"
                return _doubt(evidence, f"{both}; choose one with --weight, or pass --no-weight")
    return None


def unused(evidence: Evidence, used: Column | None) -> Doubt | None:
    for spare in [] if used else evidence.spares:
        if kind := _what_it_may_be(spare):
            label, slip = spare.column.label, misspelt(evidence.buyers, spare.sums)
            advice = flags_for(label)
            if not spare.column.is_named:
                advice = "give it a heading for --weight, or pass --no-weight"
            return _doubt(evidence, f"column {label!r} may hold {kind}{slip}; {advice}")
    return None


def unreadable(evidence: Evidence, used: Column | None) -> Doubt | None:
    """Its heading says that it weighs the rows, and some of its cells are no numbers."""
    for column in [] if used else evidence.table.spare:
        if words.Heading(column.heading).says_it_weighs:
            cells = column.cells()
            if evidence.numbers(cells) is None and any(map(looks_like_number, set(cells))):
                label = column.label
                return _doubt(evidence, f"column {label!r} may hold weights; {flags_for(label)}")
    return None


def _what_it_may_be(spare: Spare) -> str:
    """In a few words; empty if it is plainly none of these."""
    heading = spare.heading
    is_fraction = spare.largest <= 1 and not spare.is_marks
    if heading.says_it_weighs:
        is_an_index = len(spare.numbers) >= FEWEST_NUMBERED_ROWS and spare.number_the_rows
        is_a_chance = is_fraction and not heading.mentions(words.WEIGHTS)
        return "weights" * (is_a_chance or (spare.differ_within_a_buyer and not is_an_index))
    if heading.says_something_else or spare.is_marks:
        return ""
    if spare.part_with_shares >= PART_TO_BE_SUSPECTED or spare.are_joint_shares:
        is_ratings = spare.is_whole and spare.table.has_repeats and len(spare.sums) == 1
        if (
            spare.differ_within_a_buyer
            and not is_ratings
            and (spare.column.is_named or not spare.is_whole)
        ):
            return "chances"
    if not spare.column.is_named:
        return ""
    if heading.mentions(words.WEIGHTS) and spare.differ_within_a_buyer:
        return "weights"
    if heading.mentions(words.CHANCES) and is_fraction:
        return "chances"
    if spare.table.has_repeats:
        return ""
    if _may_be_a_curve(spare, is_fraction):
        return "a demand curve"
    return "a cdf" if _may_be_a_cdf(spare) else "counts" * _may_be_counts(spare)


def _may_be_a_curve(spare: Spare, is_fraction: bool) -> bool:
    says_percent = spare.heading.mentions(words.PERCENT) and spare.largest <= 100
    if spare.heading.mentions(words.DEMAND):
        return is_fraction or says_percent or spare.fall_with_the_price
    fewest = FEWEST_STEPS_OF_FRACTIONS if is_fraction or says_percent else FEWEST_STEPS_OF_PERCENTS
    return spare.fall_with_the_price and spare.largest <= 100 and len(spare.changes) >= fewest


def _may_be_a_cdf(spare: Spare) -> bool:
    """It rises with the price, up to 1 or 100 for each buyer."""
    if not spare.differ_within_a_buyer or (spare.changes < 0).any():
        return spare.fall_with_the_price and spare.heading.mentions(words.RUNNING)
    tops = np.zeros(len(spare.sums))
    np.fmax.at(tops, spare.table.buyers.of_row, spare.numbers)
    ends_whole = any(np.allclose(tops, whole, rtol=0.01) for whole in (1, 100))
    return ends_whole or spare.heading.mentions(words.RUNNING)


def _may_be_counts(spare: Spare) -> bool:
    if not spare.is_whole or not spare.differ_within_a_buyer or spare.number_the_rows:
        return False
    if spare.heading.mentions(words.AMOUNTS):
        return True
    evidence = spare.table
    is_narrow = sum(c.is_named for c in evidence.table.spare) <= MOST_COLUMNS_OF_A_TALLY
    is_a_grid = 2 * len(np.unique(evidence.values)) <= len(evidence.values)  # of price points
    are_spread = spare.largest > SPREAD_OF_IDS * float(np.nanmin(spare.numbers))
    return (is_narrow or is_a_grid) and are_spread


def _doubt(evidence: Evidence, cause: str) -> Doubt:
    return Doubt(f"{evidence.table.grid.row_name(evidence.table.header_number)}: {cause}")
