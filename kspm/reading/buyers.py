"""Groups a table's rows into buyers."""

from functools import partial

import numpy as np

from kspm.arithmetic import Array, zero
from kspm.effort import limits
from kspm.inputs.validation import SUM_TOLERANCE, Blame, check_no_overflow
from kspm.market import Market, market_of, menu_of
from kspm.menu import Menu, tabulate
from kspm.reading import demand, missing, weights
from kspm.reading.names import note_odd_names, numbered, standard
from kspm.reading.numerals import Column, parse
from kspm.reading.options import Options
from kspm.reading.table import Table
from kspm.reading.weights import LARGEST_ROUNDING, Choice
from kspm.results import Rows


def build_market(table: Table, options: Options, notes: list[str]) -> tuple[Market, str]:
    """The market, and one line on how the table was read."""
    missing.refuse_more_headings(table, options)
    choice = weights.choose(table, options, notes)
    table.audit([column.at for column in (table.names, table.values, choice.column) if column])
    skipped = missing.incomplete_rows(table, choice.column, options, notes)
    thinned = {standard(name) for name in map(table.row_names().__getitem__, skipped)}
    if skipped:
        at = choice.column and choice.column.at
        table = table.only([row for row in range(len(table.values.cells)) if row not in skipped])
        choice = choice._replace(column=next((one for one in table.beside if one.at == at), None))
    if not table.values.cells:
        notes.append("there are no rows of data, so the market has no buyers")
    market = _grouped(table, choice, thinned, options, notes)
    copies = int(options.copies or 1)
    return _with_copies(market, copies), _account(table, choice, len(market), copies, len(skipped))


def _grouped(
    table: Table, choice: Choice, thinned: set[str], options: Options, notes: list[str]
) -> Market:
    names, buyers = numbered(table.row_names())
    buyer_of_row = buyers
    if options.exact:
        limits.check_exact_size(len(names), len(buyers))
    columns = [Column("value", table.values.cells, table.place)]
    columns += [Column(one.label, one.cells, table.place) for one in [choice.column] if one]
    values, *given = parse(columns, options.decimal, table.point_is_decimal, options.exact)
    chances = given[0] if given else np.full(len(values), zero(values) + 1)

    def blame_row(row: int) -> str:
        return f"{table.place(row)}: buyer {names[buyer_of_row[row]]!r}"

    def blame(buyer: int) -> str:
        return blame_row(int((buyer_of_row == buyer).argmax()))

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
        # What is left of a buyer who lost rows is rescaled: it stands for those who answered.
        lost_rows = np.array([name in thinned for name in names] if thinned else False)
        judged = np.where(lost_rows & (sums < 1), 1, sums)
        if len(wrong := np.flatnonzero(abs(judged - 1) > LARGEST_ROUNDING)):
            advice = weights.Evidence(table, options).advice(choice.column)
            raise ValueError(f"{_summed(sums, wrong[0], blame)}, not 1{advice}")
        if len(rounded := np.flatnonzero(abs(sums - 1) > SUM_TOLERANCE)):
            others = f", as were those of {len(rounded) - 1:,} more" * (len(rounded) > 1)
            notes.append(f"{_summed(sums, rounded[0], blame)}; they were rescaled to 1{others}")
    if choice.column and (unusable := (sums == 0) | (sums == np.inf)).any():
        buyer = int(unusable.argmax())
        raise ValueError(f"{blame(buyer)} has a total {choice.column.label} of {sums[buyer]}")
    check_no_overflow(values, sizes, blame)
    note_odd_names(names, np.bincount(buyer_of_row), blame, notes)
    return market_of(tabulate(sizes, values, chances), names)


def _summed(sums: Array, buyer: int, blame: Blame) -> str:
    shown = f"{float(sums[buyer]):.10g}" if sums[buyer] < 1e300 else "more than 1e300"
    return f"{blame(buyer)} has probabilities that sum to {shown}"


def _account(table: Table, choice: Choice, buyers: int, copies: int, skipped: int) -> str:
    def counted(number: int, noun: str) -> str:
        return f"{number:,} {noun}{'s' * (number != 1)}"

    rows = counted(len(table.values.cells), "row") + f" ({skipped:,} skipped)" * bool(skipped)
    sizes = f"{rows}, {counted(buyers, 'buyer')}" + f" × {copies:,} copies" * (copies > 1)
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
    starts = np.concatenate([[0], np.cumsum(np.tile(np.diff(menu.starts), copies))])
    tiled = Menu(starts, *(np.tile(x, copies) for x in (menu.prices, menu.masses, menu.tails)))
    names = Rows(partial(_copy_name, tuple(market.names or ())), np.arange(len(market) * copies))
    return market_of(tiled, names)


def _copy_name(names: tuple[str, ...], buyer: int) -> str:
    copy, original = divmod(buyer, len(names))
    return f"{names[original]}#{copy + 1}"
