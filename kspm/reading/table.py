"""What every kind of source is turned into: a few columns of text, and where each row came from."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from kspm.reading import headings
from kspm.reading.headings import Row

UNNAMED_BUYER = "buyer"


class Cells(NamedTuple):
    header: Row
    at: int  # the column's place in the header
    cells: list[str]

    @property
    def heading(self) -> str:
        return self.header[self.at]

    @property
    def label(self) -> str:
        """The heading, as messages show it."""
        return headings.label(self.header, self.at) or f"column {self.at + 1}"


@dataclass(frozen=True)
class Table:
    names: Cells | None  # with none, all rows are of one buyer
    values: Cells
    row_numbers: Sequence[int]  # as the source counts them
    row_name: Callable[[int], str]  # from such a number to words for a message
    point_is_decimal: bool  # whether this kind of file can be trusted to mean 1.2 by 1.200
    beside: list[Cells] = field(default_factory=list)  # the columns that might give chances
    others: int = 0  # how many columns have a heading, and give neither names nor values
    hidden_rows: Set[int] = frozenset()
    # Refuses or warns of what cannot be trusted in the columns that end up used.
    audit: Callable[[list[int]], None] = lambda columns: None
    is_json: bool = False

    def __len__(self) -> int:
        return len(self.values.cells)

    def place(self, index: int) -> str:
        return self.row_name(self.row_numbers[index])

    def row_names(self) -> list[str]:
        return self.names.cells if self.names else [UNNAMED_BUYER] * len(self)

    def without(self, skipped: Set[int]) -> "Table":
        kept = [index for index in range(len(self)) if index not in skipped]

        def shorter(column: Cells) -> Cells:
            return column._replace(cells=[column.cells[index] for index in kept])

        return replace(
            self,
            names=self.names and shorter(self.names),
            values=shorter(self.values),
            beside=list(map(shorter, self.beside)),
            row_numbers=[self.row_numbers[index] for index in kept],
        )
