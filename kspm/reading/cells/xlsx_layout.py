"""What openpyxl's streaming reader drops. Its other reader takes ten times the memory."""

from dataclasses import dataclass, field
from typing import IO, NamedTuple
from xml.parsers import expat

MAIN_NAMESPACE = "/spreadsheetml/2006/main "  # its end; a drawing in a sheet has rows of its own


class Merge(NamedTuple):
    column: int  # from 0, as in a Row
    first_row: int  # from 1, as the sheet shows it
    last_row: int


@dataclass
class Layout:
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    columns: int = 1  # up to the last that holds something
    stored_columns: int = 1  # with those that are only formatted
    disorder: str = ""  # the first row or cell that is stored twice or late, and so would be lost
    formulas: int = 0
    # The rows and columns of formulas for which nothing is stored, and of those that have a 0.
    absent_results: list[tuple[int, int]] = field(default_factory=list)
    zero_results: list[tuple[int, int]] = field(default_factory=list)
    awaits_calculation: bool = False  # as the workbook says of itself


def layout_of(xml: IO[bytes]) -> Layout:
    from openpyxl.utils import column_index_from_string, range_boundaries

    layout, row, column, is_text, result = Layout(), 0, 0, False, list[str]()

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, is_text
        tag = name.rpartition(MAIN_NAMESPACE)[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            last, column = column, column_index_from_string(letters) if letters else column + 1
            if column <= last:
                layout.disorder = layout.disorder or f"cell {letters}{row}"
            layout.stored_columns = max(layout.stored_columns, column)
            is_text = attributes.get("t", "n") != "n"
        elif tag in ("v", "is", "f"):
            layout.columns = max(layout.columns, column)
            if tag == "f":  # only then are the cell's end and its text of interest
                parser.EndElementHandler = end_in_a_formulas_cell
        elif tag == "row":
            last, row, column = row, int(float(attributes.get("r", row + 1))), 0
            if row <= last:
                layout.disorder = layout.disorder or f"row {row}"
            if attributes.get("hidden") in ("1", "true"):
                layout.hidden_rows.add(row)
        elif tag == "mergeCell":
            left, first, _, bottom = range_boundaries(attributes["ref"])
            if left and first and bottom and first < bottom:
                layout.merges.append(Merge(left - 1, first, bottom))

    def end_in_a_formulas_cell(name: str) -> None:
        tag = name.rpartition(MAIN_NAMESPACE)[2]
        parser.CharacterDataHandler = result.append if tag == "f" else None
        if tag == "c":
            stored, layout.formulas = "".join(result).strip(), layout.formulas + 1
            if not is_text and not stored.strip("0."):
                (layout.zero_results if stored else layout.absent_results).append((row, column - 1))
            parser.EndElementHandler = None
            result.clear()

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = start
    parser.ParseFile(xml)
    return layout
