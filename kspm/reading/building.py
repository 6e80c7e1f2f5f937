"""Builds a market from checked records."""

from functools import partial
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices, zero
from kspm.effort import limits
from kspm.fit.sample import sample_of, without_repetition
from kspm.inputs.validation import check_no_overflow
from kspm.market import Market, fit_to, market_of, menu_of, with_menu
from kspm.menu import Menu, repeated, tabulate
from kspm.reading.header import listed
from kspm.reading.messages import counted
from kspm.reading.numerals import as_floats
from kspm.reading.options import Options
from kspm.reading.records import Records, says_percent
from kspm.reading.weights import COUNT_WORDS, words_of
from kspm.results import Rows


class Built(NamedTuple):
    market: Market
    as_given: Market  # the rows as the whole distribution; the same market, unless that is fitted
    is_repetition: bool
    account: str  # one line on how the table was read


def build(records: Records, options: Options) -> Built:
    """Returns the market of these records, fitted if they are a sample."""
    names, copies = records.buyers.names, int(options.copies or 1)
    menu, totals = _tabulated(records)
    market, meaning = market_of(menu, names), records.weights.meaning
    kind = "known distributions" if len(menu.prices) > 2 * len(names) else "known values"
    sample, is_repetition = None, False
    if meaning == "counts" and not options.known:
        sample = sample_of(menu, totals)
    elif meaning == "survey" and not options.known:
        sample = sample_of(menu, _effective_sizes(records, totals), is_weighted=True)
    as_given = _with_copies(market, copies)
    if sample is None:
        return Built(as_given, as_given, False, f"{_account(records, copies)}; {kind}")
    is_bare = meaning == "counts" and all((own == 1).all() for own in records.numbers[1:])
    if is_bare and not options.as_is:
        once = without_repetition(sample)
        sample, is_repetition = once, once is not sample
    fit_to(market := market_of(menu, names), sample)
    kind = f"fitted to a sample of {sample.counts.sum():,.0f}"
    if meaning == "survey":
        kind = f"fitted to a weighted sample, worth {sample.counts.sum():,.0f} observations"
    kind += ", counting each repeated row once" * is_repetition
    account = f"{_account(records, copies)}; {kind}"
    return Built(_with_copies(market, copies), as_given, is_repetition, account)


def _effective_sizes(records: Records, totals: Array) -> Array:
    """Returns each buyer's effective number of observations, by Kish's formula (Σw)²/Σw².

    Under a heading that says count, the weights' sum is taken if it is more.
    """
    of_row, column = records.buyers.of_row, records.weights.column
    shares = as_floats(records.numbers[1]) / totals[of_row]
    sizes = 1 / np.bincount(of_row, shares**2)
    says_count = column and COUNT_WORDS.intersection(words_of(column.heading))
    return np.maximum(sizes, totals) if says_count else sizes


def _tabulated(records: Records) -> tuple[Menu, Array]:
    """Returns the menu, and each buyer's total weight."""
    buyers, (values, *given), column = (
        records.buyers.of_row,
        records.numbers,
        records.weights.column,
    )
    weights = given[0] if given else np.full(len(values), zero(values) + 1)
    if records.weights.meaning == "demand":
        buyers, values, weights = _masses_of_demand(records)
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
    """Returns the `Read` line, up to the kind of market."""
    table, (column, meaning, reason) = records.table, records.weights
    sizes = counted(len(table), "row") + f" ({records.skipped:,} skipped)" * bool(records.skipped)
    sizes += f", {counted(len(records.buyers.names), 'buyer')}"
    sizes += f" × {copies:,} copies" * (copies > 1)
    if table.grid.encoding not in ("ascii", "utf-8", "utf-8-sig"):
        sizes += f", in {table.grid.encoding.upper().replace('CP125', 'Windows-125')}"
    if table.grid.is_json:
        return f"{sizes}; names, values and chances from JSON"
    parts = [f"names from {table.names.label!r}" if table.names else "no column of names"]
    parts.append(f"values from {table.values.label!r}")
    kinds = {"counts": "counts", "survey": "weights", "demand": "chances of a sale"}
    what = kinds.get(meaning, "chances")
    parts += [f"{what} from {column.label!r}" if column else "each row one observation", reason]
    # Columns of numbers come first, since one of them might have been meant to weigh the rows.
    unused = [other for other in table.others if other is not column and other.is_named]
    if unused := sorted(unused, key=lambda other: other.holds_words):
        parts.append(f"not using {listed(table.values.header, [other.at for other in unused])}")
    return f"{sizes}; {', '.join(filter(None, parts))}"


def _with_copies(market: Market, copies: int) -> Market:
    """Returns the market with all its buyers `copies` times over, named name#1, name#2 and so
    on."""
    if copies == 1 or not len(market):
        return market
    menu = menu_of(market)
    limits.check_copies(menu, copies)
    names = Rows(partial(_copy_name, tuple(market.names or ())), np.arange(len(market) * copies))
    return with_menu(market, repeated(menu, copies), names)


def _copy_name(names: tuple[str, ...], buyer: int) -> str:
    copy, original = divmod(buyer, len(names))
    return f"{names[original]}#{copy + 1}"


def _masses_of_demand(records: Records) -> tuple[Indices, Array, Array]:
    """Returns the buyers, values and chances of demand curves. Whoever refuses the lowest price
    is taken to be worth 0."""
    buyers, prices = records.buyers.of_row, records.numbers[0]
    order = np.argsort(prices, kind="stable")
    order = order[np.argsort(buyers[order], kind="stable")]
    buyers, prices, shares = buyers[order], prices[order], _shares(records)[order]
    has_next = np.diff(buyers, append=-1) == 0
    masses = shares - np.where(has_next, np.roll(shares, -1), zero(shares))
    is_repeat = has_next & (np.roll(prices, -1) == prices)
    if (wrong := (masses < 0) | (is_repeat & (masses != 0))).any():
        at = int(wrong.argmax())
        rise = "accepts this price more often than a lower one"
        fault = "has another share at the same price" if is_repeat[at] else rise
        raise ValueError(
            f"{records.blame(order[at + 1])} {fault} ({records.table.place(order[at])}); "
            "with --accepts, each price has one share, which may not rise with the price"
        )
    firsts = np.flatnonzero(np.diff(buyers, prepend=-1))
    buyers, prices = np.append(buyers, buyers[firsts]), np.append(prices, prices[firsts] * 0)
    return buyers, prices, np.append(masses, 1 - shares[firsts])


def _shares(records: Records) -> Array:
    """Returns the shares who would buy. Under a heading that says percent, a bare 70 is 70%."""
    texts, numbers, column = records.texts[1], records.numbers[1], records.weights.column
    is_bare = ~texts.are_percentages()
    if column and says_percent(column) and (numbers[is_bare] > 1).any():
        numbers = np.where(is_bare, numbers / 100, numbers)
    if (numbers > 1).any():
        cause = "is above 100%; --accepts takes shares such as 0.7 or 70%"
        raise texts.fault(int((numbers > 1).argmax()), cause)
    return numbers
