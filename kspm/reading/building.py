"""From checked records to a market."""

from functools import partial
from typing import NamedTuple

import numpy as np

from kspm import fit
from kspm.arithmetic import Array, zero
from kspm.effort import limits
from kspm.inputs.validation import check_no_overflow
from kspm.market import Market, fit_to, market_of, menu_of, with_menu
from kspm.menu import Menu, repeated, tabulate
from kspm.reading import demand
from kspm.reading.columns.numerals import as_floats
from kspm.reading.columns.records import Records
from kspm.reading.options import Options
from kspm.reading.phrases import counted
from kspm.results import Rows


class Built(NamedTuple):
    market: Market
    as_given: Market  # the rows as the whole distribution; the same market, unless that is fitted
    sample: fit.Sample | None  # to which it was fitted, before any copies
    is_repetition: bool
    names: tuple[str, ...]  # before any copies
    account: str  # one line on how the table was read


def build(records: Records, options: Options) -> Built:
    names, copies = records.buyers.names, int(options.copies or 1)
    menu, totals = _tabulated(records)
    market, sample, is_repetition = market_of(menu, names), None, False
    as_given = _with_copies(market, copies)
    is_observed = records.choice.meaning == "counts" and not options.known
    if is_observed and (sample := fit.sample_of(menu, totals)):
        once = sample if options.as_is else fit.without_repetition(sample)
        sample, is_repetition, market = once, once is not sample, market_of(menu, names)
        fit_to(market, sample)
    kind = "known distributions" if len(menu.prices) > 2 * len(names) else "known values"
    if sample and market.fitted:
        kind = f"fitted to a sample of {int(sample.counts.sum()):,}"
    kind += ", counting each repeated row once" * is_repetition
    account = f"{_account(records, copies)}; {kind}"
    if not market.fitted:
        return Built(as_given, as_given, None, is_repetition, names, account)
    return Built(_with_copies(market, copies), as_given, sample, is_repetition, names, account)


def _tabulated(records: Records) -> tuple[Menu, Array]:
    """The menu, and each buyer's total weight."""
    buyers, (values, *given), column = records.buyers.of_row, records.numbers, records.choice.column
    weights = given[0] if given else np.full(len(values), zero(values) + 1)
    if records.choice.meaning == "demand":
        buyers, values, weights = demand.as_masses(records)
    by_buyer = np.argsort(buyers, kind="stable")
    values, weights, sizes = values[by_buyer], weights[by_buyer], np.bincount(buyers)
    offsets = np.cumsum(sizes) - sizes
    if values.dtype == object:
        limits.check_exact_digits(np.append(offsets, len(values)), values, weights)
    with np.errstate(over="ignore"):
        totals = np.add.reduceat(weights, offsets)
    if column and (unusable := (totals == 0) | (totals == np.inf)).any():
        who = records.blame_buyer(buyer := int(unusable.argmax()))
        raise ValueError(f"{who} has a total {column.label} of {totals[buyer]}")
    check_no_overflow(values, sizes, records.blame_buyer)
    return tabulate(sizes, values, weights), as_floats(totals)


def _account(records: Records, copies: int) -> str:
    table, (column, meaning, reason) = records.table, records.choice
    sizes = counted(len(table), "row") + f" ({records.skipped:,} skipped)" * bool(records.skipped)
    sizes += f", {counted(len(records.buyers.names), 'buyer')}"
    sizes += f" × {copies:,} copies" * (copies > 1)
    if table.grid.is_json:
        return f"{sizes}; names, values and chances from JSON"
    parts = [f"names from {table.names.label!r}" if table.names else "no column of names"]
    parts.append(f"values from {table.values.label!r}")
    what = {"counts": "counts", "demand": "chances of a sale"}.get(meaning, "chances")
    parts += [f"{what} from {column.label!r}" if column else "each row one observation", reason]
    return f"{sizes}; {', '.join(filter(None, parts))}"


def _with_copies(market: Market, copies: int) -> Market:
    """All the buyers, `copies` times over, named name#1, name#2 and so on."""
    if copies == 1 or not len(market):
        return market
    menu = menu_of(market)
    limits.check_copies(menu, copies)
    names = Rows(partial(_copy_name, tuple(market.names or ())), np.arange(len(market) * copies))
    return with_menu(market, repeated(menu, copies), names)


def _copy_name(names: tuple[str, ...], buyer: int) -> str:
    copy, original = divmod(buyer, len(names))
    return f"{names[original]}#{copy + 1}"
