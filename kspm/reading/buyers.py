"""Groups a table's rows into buyers."""

from functools import partial
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices, zero
from kspm.effort import limits
from kspm.inputs.validation import SUM_TOLERANCE, Blame, check_no_overflow
from kspm.market import Market, market_of, menu_of
from kspm.menu import Menu, tabulate
from kspm.reading import demand, extra_headings, missing, weights
from kspm.reading.evidence import LARGEST_ROUNDING, Evidence
from kspm.reading.names import note_odd_names, numbered, standard
from kspm.reading.numerals import Column, parse
from kspm.reading.options import Options
from kspm.reading.percents import stray_percent
from kspm.reading.phrases import counted
from kspm.reading.table import Cells, Table
from kspm.reading.weight_advice import advice
from kspm.reading.weights import Choice
from kspm.results import Rows

LARGEST_SHOWN = 1e300  # a Fraction much larger has no float


class Observations(NamedTuple):
    """The rows of a table in which each counts once."""

    names: tuple[str, ...]
    buyers: Indices  # each row's
    values: Array
    copies: int


Built = tuple[Market, str, Observations | None]


def build_market(table: Table, options: Options, notes: list[str]) -> Built:
    """The market, one line on how the table was read, and its rows if they are observations."""
    extra_headings.refuse_more_rows(table, options)
    try:
        return _built(table, options, notes)
    except ValueError:
        # A repeated header is no number, so it fails or is skipped. Only then is it looked for.
        extra_headings.refuse_repeat(table, range(len(table)))
        raise


def _built(table: Table, options: Options, notes: list[str]) -> Built:
    choice = weights.choose(table, options)
    table.audit([column.at for column in (table.names, table.values, choice.column) if column])
    skipped = _rows_to_skip(table, choice, options, notes)
    thinned = {standard(name) for name in map(table.row_names().__getitem__, skipped)}
    if skipped:
        table, used = table.without(skipped), choice.column
        choice = choice._replace(column=used and next(c for c in table.beside if c.at == used.at))
    if not len(table):
        notes.append("there are no rows of data, so the market has no buyers")
    _note_hidden_rows(table, notes)
    market, rows = _grouped(table, choice, thinned, options, notes)
    account = _account(table, choice, len(market), rows.copies, len(skipped))
    return _with_copies(market, rows.copies), account, None if choice.column else rows


def _rows_to_skip(table: Table, choice: Choice, options: Options, notes: list[str]) -> set[int]:
    """Unless that was asked for, there are none, or an error."""
    if not options.skip_missing:
        if_guessed = "; if the column does not weigh them, pass --no-weight"
        missing.refuse_gaps(table, choice.column, if_guessed if choice.warning else "", notes)
        return set()
    if skipped := missing.incomplete_rows(table, filter(None, [choice.column])):
        extra_headings.refuse_repeat(table, sorted(skipped))
        notes.append(missing.account_of(table, skipped))
    return skipped


def _note_hidden_rows(table: Table, notes: list[str]) -> None:
    if table.hidden_rows and (hidden := table.hidden_rows & set(table.row_numbers)):
        notes.append(
            f"priced {counted(len(hidden), 'hidden row')}, first at {table.row_name(min(hidden))}; "
            "to leave out what a filter hides, copy the visible rows to a new sheet"
        )


def _grouped(
    table: Table, choice: Choice, thinned: set[str], options: Options, notes: list[str]
) -> tuple[Market, Observations]:
    names, buyer_of_row = numbered(table.row_names())
    if options.exact:
        limits.check_exact_size(len(names), len(table))
    values, chances = _numbers(table, choice, options, notes)

    def blame_row(row: int) -> str:
        return f"{table.place(row)}: buyer {names[buyer_of_row[row]]!r}"

    def blame(buyer: int) -> str:
        return blame_row(int((buyer_of_row == buyer).argmax()))

    buyers = buyer_of_row
    if choice.column and choice.meaning == "demand":
        shares = demand.as_shares(chances, choice.column, table.place, notes)
        buyers, values, chances = demand.as_masses(buyers, values, shares, blame_row, table.place)
    by_buyer = np.argsort(buyers, kind="stable")
    buyers, values, chances = buyers[by_buyer], values[by_buyer], chances[by_buyer]
    sizes = np.bincount(buyers)
    offsets = np.cumsum(sizes) - sizes
    if options.exact:
        limits.check_exact_digits(np.append(offsets, len(values)), values, chances)
    with np.errstate(over="ignore"):
        sums = np.add.reduceat(chances, offsets)
    if choice.column and choice.meaning == "probabilities":
        lost_rows = np.array([name in thinned for name in names] if thinned else False)
        _check_probabilities(sums, lost_rows, choice.column, Evidence(table, options), blame)
        _note_rescaling(sums, blame, notes)
    if choice.column and (unusable := (sums == 0) | (sums == np.inf)).any():
        buyer = int(unusable.argmax())
        raise ValueError(f"{blame(buyer)} has a total {choice.column.label} of {sums[buyer]}")
    check_no_overflow(values, sizes, blame)
    note_odd_names(names, blame, notes)
    rows = Observations(names, buyers, values, int(options.copies or 1))
    return market_of(tabulate(sizes, values, chances), names), rows


def _numbers(
    table: Table, choice: Choice, options: Options, notes: list[str]
) -> tuple[Array, Array]:
    """Each row's value and weight."""
    columns = [Column("value", table.values.cells, table.place)]
    if choice.column:
        columns.append(Column(choice.column.label, choice.column.cells, table.place))
    values, *given = parse(columns, options.decimal, table.point_is_decimal, options.exact)
    about_values, about_weights = stray_percent(columns[0], values), [choice.warning]
    if given and choice.meaning == "weights":  # the other meanings are checked by their sums
        about_weights.append(stray_percent(columns[1], given[0]))
    notes += filter(None, [about_values, "; ".join(filter(None, about_weights))])
    return values, given[0] if given else np.full(len(values), zero(values) + 1)


def _check_probabilities(
    sums: Array, lost_rows: Array, column: Cells, evidence: Evidence, blame: Blame
) -> None:
    # What is left of a buyer who lost rows is rescaled: it stands for those who answered.
    judged = np.where(lost_rows & (sums < 1), 1, sums)
    if len(wrong := np.flatnonzero(abs(judged - 1) > LARGEST_ROUNDING)):
        raise ValueError(f"{_summed(sums, wrong[0], blame)}, not 1{advice(column, evidence)}")


def _note_rescaling(sums: Array, blame: Blame, notes: list[str]) -> None:
    if len(rounded := np.flatnonzero(abs(sums - 1) > SUM_TOLERANCE)):
        others = f", as were those of {len(rounded) - 1:,} more" if len(rounded) > 1 else ""
        notes.append(f"{_summed(sums, rounded[0], blame)}; they were rescaled to 1{others}")


def _summed(sums: Array, buyer: int, blame: Blame) -> str:
    shown = f"{float(sums[buyer]):.10g}" if sums[buyer] < LARGEST_SHOWN else "more than 1e300"
    return f"{blame(buyer)} has probabilities that sum to {shown}"


def _account(table: Table, choice: Choice, buyers: int, copies: int, skipped: int) -> str:
    sizes = counted(len(table), "row")
    if skipped:
        sizes += f" ({skipped:,} skipped)"
    sizes += f", {counted(buyers, 'buyer')}"
    if copies > 1:
        sizes += f" × {copies:,} copies"
    if table.is_json:
        return f"{sizes}; names, values and chances from JSON"
    names = f"names from {table.names.label!r}" if table.names else "no column of names"
    chances = "each row one observation"
    if choice.column:
        what = "chances of a sale" if choice.meaning == "demand" else "chances"
        chances = f"{what} from {choice.column.label!r}"
    return f"{sizes}; {names}, values from {table.values.label!r}, {chances}"


def _with_copies(market: Market, copies: int) -> Market:
    """All the buyers, `copies` times over, named name#1, name#2 and so on."""
    if copies == 1 or not len(market):
        return market
    menu = menu_of(market)
    limits.check_copies(menu, copies)
    names = Rows(partial(_copy_name, tuple(market.names or ())), np.arange(len(market) * copies))
    return market_of(repeated(menu, copies), names)


def repeated(menu: Menu, copies: int) -> Menu:
    starts = np.concatenate([[0], np.cumsum(np.tile(np.diff(menu.starts), copies))])
    return Menu(starts, *(np.tile(x, copies) for x in (menu.prices, menu.masses, menu.tails)))


def _copy_name(names: tuple[str, ...], buyer: int) -> str:
    copy, original = divmod(buyer, len(names))
    return f"{names[original]}#{copy + 1}"
