"""The rows under a header, as columns of text."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain

from kspm.reading.cells.grid import Grid, Row
from kspm.reading.columns import headings

NumberedRow = tuple[int, Row]
UNNAMED_BUYER = "buyer"
SEPARATOR = "\0"  # which no text file holds


@dataclass
class Column:
    """Held in batches. A text file's may be joined, which takes a sixth of the memory."""

    header: Row
    at: int
    batches: list[str | list[str]] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return self.header[self.at]

    @property
    def label(self) -> str:
        """The heading, as messages show it."""
        return headings.label(self.header, self.at) or f"column {self.at + 1}"

    @property
    def is_named(self) -> bool:
        """An index column has no heading, or the one that pandas made up."""
        return bool(self.heading.strip()) and not self.heading.startswith("Unnamed: ")

    @property
    def holds_words(self) -> bool:
        """Quickly: whether it has more than the characters of bare numbers and times."""
        texts = (own if isinstance(own, str) else "".join(own) for own in self.batches)
        return any(
            t.encode(errors="replace").translate(None, b"\0 0123456789.,:/+-e") for t in texts
        )

    def cells(self, batches: int | None = None) -> list[str]:
        """All of them, or those of the first so many batches."""
        own = [b.split(SEPARATOR) if isinstance(b, str) else b for b in self.batches[:batches]]
        return own[0] if len(own) == 1 else list(chain.from_iterable(own))


@dataclass(frozen=True)
class Table:
    grid: Grid
    header_number: int
    names: Column | None  # with none, all rows are of one buyer
    values: Column
    spare: list[Column]  # all the others
    flagged: Column | None  # the one that --weight or --accepts names
    row_numbers: Sequence[int]  # as the source counts them
    above: list[NumberedRow]  # the header
    more_headings: list[NumberedRow]  # that --header-rows took

    def __len__(self) -> int:
        return len(self.row_numbers)

    def place(self, index: int) -> str:
        return self.grid.row_name(self.row_numbers[index])

    def row_names(self) -> list[str]:
        return self.names.cells() if self.names else [UNNAMED_BUYER] * len(self)

    @property
    def point_is_decimal(self) -> bool:
        """Whether this kind of file can be trusted to mean 1.2 by 1.200."""
        is_one_column = len(self.values.header) == 1 and self.grid.delimiter is not None
        return self.grid.is_json or self.grid.delimiter == "," or is_one_column

    def without(self, skipped: Set[int]) -> "Table":
        kept = [index for index in range(len(self)) if index not in skipped]

        def shorter(column: Column) -> Column:
            cells = list(map(column.cells().__getitem__, kept))
            is_joined = bool(cells) and isinstance(column.batches[0], str)
            return replace(column, batches=[SEPARATOR.join(cells) if is_joined else cells])

        return replace(
            self,
            names=self.names and shorter(self.names),
            values=shorter(self.values),
            spare=list(map(shorter, self.spare)),
            row_numbers=[self.row_numbers[index] for index in kept],
        )


def cell_at(row: Row, column: Column | None) -> str:
    return row[column.at].strip() if column and column.at < len(row) else ""
