"""Stage 3: the checks, in the order in which they are tried. The first doubt is the refusal."""

from collections.abc import Iterable

from kspm.reading.checks import amounts, layout, names, spare_columns, summaries
from kspm.reading.checks.doubt import Doubt

# These come before the cells are read as numbers, since they explain why some are none.
OF_THE_TABLE = (
    layout.no_header,
    layout.more_rows_of_headings,
    layout.repeated_header,
    layout.data_among_the_headings,
    layout.pooled_names,
)
OF_THE_COLUMNS = (layout.formula_without_result,)
OF_THE_ROWS = (layout.merged_record, layout.hidden_row, amounts.stray_percentage)
OF_THE_MARKET = (
    names.other_code_page,
    names.mark_for_a_name,
    names.two_spellings,
    summaries.labelled_buyer,
    summaries.label_in_a_spare_column,
    summaries.unknown_label,
    amounts.probabilities_off,
    amounts.percent_or_fraction,
)
OF_THE_SPARE_COLUMNS = (spare_columns.rival, spare_columns.unused, spare_columns.unreadable)


def refuse(doubts: Iterable[Doubt | None], as_is: bool) -> None:
    for doubt in filter(None, doubts):
        if not doubt.as_is:
            raise ValueError(doubt.message)
        if not as_is:
            raise ValueError(f"{doubt.message}, or pass --as-is to {doubt.as_is}")
