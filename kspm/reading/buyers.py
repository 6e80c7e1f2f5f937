"""Groups a table's rows into buyers."""

import unicodedata
from fractions import Fraction
from functools import partial

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.effort import limits
from kspm.inputs.validation import SUM_TOLERANCE, Blame, check_no_overflow
from kspm.market import Market, market_of, menu_of
from kspm.menu import Menu, tabulate
from kspm.reading.numerals import Column, decimal_marks, narrowed, parse_column
from kspm.reading.table import Table
from kspm.results import Rows

LARGEST_ROUNDING = 0.01  # 0.33 + 0.33 + 0.33 falls short by this much
PLAIN_SPACES = str.maketrans("\u00a0\u2007\u202f", "   ")
SUMMARY_NAMES = {"total", "totals", "grand total", "sum", "average", "mean"}


def build_market(table: Table, exact: bool, decimal: str | None, notes: list[str]) -> Market:
    if not table.names:
        notes.append("there are no rows of data, so the market has no buyers")
    names, buyer_of_row = _numbered(table.names)
    if exact:
        limits.check_exact_size(len(names), len(table.names))
    values, weights = _numbers(table, exact, decimal)
    by_buyer = np.argsort(buyer_of_row, kind="stable")
    values, weights = values[by_buyer], weights[by_buyer]
    sizes = np.bincount(buyer_of_row)
    offsets = np.cumsum(sizes) - sizes

    def blame(buyer: int) -> str:
        return f"{table.place(by_buyer[offsets[buyer]])}: buyer {names[buyer]!r}"

    if exact:
        limits.check_exact_digits(np.append(offsets, len(values)), values, weights)
    with np.errstate(over="ignore"):
        sums = np.add.reduceat(weights, offsets)
    if table.are_probabilities:
        _check_probabilities(sums, blame, notes)
    unusable = (sums == 0) | (sums == np.inf)
    if unusable.any():
        buyer = int(unusable.argmax())
        raise ValueError(f"{blame(buyer)} has a total {table.weight_heading} of {sums[buyer]}")
    check_no_overflow(values, sizes, blame)
    _note_lookalikes(names, blame, notes)
    if names and sizes[-1] == 1 and names[-1].casefold().rstrip(":") in SUMMARY_NAMES:
        notes.append(f"{blame(len(names) - 1)} was priced; delete the row if it is a summary")
    return market_of(tabulate(sizes, values, weights), names)


def with_copies(market: Market, copies: int) -> Market:
    """All the buyers, `copies` times over, named name#1, name#2 and so on."""
    if copies == 1 or not len(market):
        return market
    menu = menu_of(market)
    limits.check_copies(menu, copies)
    starts = np.concatenate([[0], np.cumsum(np.tile(np.diff(menu.starts), copies))])
    tiled = Menu(starts, *(np.tile(x, copies) for x in (menu.prices, menu.masses, menu.tails)))
    names = Rows(partial(_copy_name, tuple(market.names or ())), np.arange(len(market) * copies))
    return market_of(tiled, names)


def _copy_name(names: tuple[str, ...], buyer: int) -> str:
    copy, original = divmod(buyer, len(names))
    return f"{names[original]}#{copy + 1}"


def _numbered(row_names: list[str]) -> tuple[tuple[str, ...], Indices]:
    """Buyers in order of first appearance. Accents and spaces count alike, however encoded."""
    numbers: dict[str, int] = {}
    spellings = {
        name: numbers.setdefault(_standard(name), len(numbers)) for name in dict.fromkeys(row_names)
    }
    return tuple(numbers), np.fromiter(map(spellings.__getitem__, row_names), np.intp)


def _standard(name: str) -> str:
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(PLAIN_SPACES)


def _note_lookalikes(names: tuple[str, ...], blame: Blame, notes: list[str]) -> None:
    """A slip in typing splits a buyer in two. Codes that differ only in case are real, though."""
    first_like: dict[str, str] = {}
    for buyer, name in enumerate(names):
        bare = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        if (earlier := first_like.setdefault(bare, name)) != name:
            notes.append(f"{blame(buyer)} looks like {earlier!r}, but is priced as another buyer")
            return


def _numbers(table: Table, exact: bool, decimal: str | None) -> tuple[Array, Array]:
    columns = [Column("value", narrowed(table.values), table.place)]
    if table.weights is not None:
        columns.append(Column(table.weight_heading, narrowed(table.weights), table.place))
    marks = decimal_marks(columns, decimal, table.point_is_decimal)
    values, *weights = map(partial(parse_column, exact=exact), columns, marks)
    return values, weights[0] if weights else np.full(len(values), Fraction(1) if exact else 1.0)


def _check_probabilities(sums: Array, blame: Blame, notes: list[str]) -> None:
    def summed(buyer: int) -> str:
        shown = f"{float(sums[buyer]):.10g}" if sums[buyer] < 1e300 else "more than 1e300"
        return f"{blame(buyer)} has probabilities that sum to {shown}"

    wrong = np.flatnonzero(abs(sums - 1) > LARGEST_ROUNDING + SUM_TOLERANCE)
    if len(wrong):
        raise ValueError(
            f"{summed(wrong[0])}, not 1 (in a table, --weight probability rescales them)"
        )
    rounded = np.flatnonzero(abs(sums - 1) > SUM_TOLERANCE)
    if len(rounded):
        others = f", as were those of {len(rounded) - 1:,} more" if len(rounded) > 1 else ""
        notes.append(f"{summed(rounded[0])}; they were rescaled to 1{others}")
