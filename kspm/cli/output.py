"""Writes a pricing as a table, JSON or CSV. A buyer's name stays text in each."""

import csv
import io
import json
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from kspm.arithmetic import Number, as_list
from kspm.bound import guarantee
from kspm.inputs.offers import checked_offers
from kspm.market import Market, menu_of
from kspm.menu import entries_at
from kspm.reading.building import Built
from kspm.results import SPM, Offer

FIRST_ROWS, LAST_ROWS = 15, 5
LONGEST_NAME = 40
LONGEST_FRACTION = 24
FORMULA_STARTS = tuple("=+-@＝＋－＠")
STEPS_IN_A_RANGE = 10  # at least, so that rounding its ends outward widens it little
SIGNIFICANT = Context(prec=11)


class Pricing(NamedTuple):
    built: Built
    units: int
    spm: SPM
    hint: str
    given_revenue: Number | None  # that of --offers

    @property
    def market(self) -> Market:
        return self.built.market


def printable(text: str) -> str:
    """Returns `text` with control and direction codes spelled out, so that a terminal only shows
    them."""
    if text.isprintable():
        return text
    harmless = {c for c in text if c in "\u200c\u200d" or unicodedata.category(c) == "Zs"}
    return "".join(c if c.isprintable() or c in harmless else ascii(c)[1:-1] for c in text)


def write_json(pricing: Pricing) -> Iterator[str]:
    """Yields the JSON. A Fraction is text such as "13/6", since a JSON number would round it."""
    encode = json.JSONEncoder(default=str).encode
    summary: dict[str, object] = {
        "units": pricing.units,
        "buyers": len(pricing.market),
        "revenue": pricing.spm.revenue,
        "revenue_range": pricing.spm.revenue_range,
        "upper_bound": pricing.spm.upper_bound,
        "guarantee": guarantee(pricing.units),
    }
    if pricing.market.fitted:
        summary["fitted"] = True
    if pricing.built.is_repetition:
        summary["repeats_counted_once"] = True
    if pricing.given_revenue is not None:
        summary["given_revenue"] = pricing.given_revenue
    yield "{\n"
    yield from (f'  "{key}": {encode(number)},\n' for key, number in summary.items())
    yield '  "offers": ['
    number: Callable[[Number], str] = encode if pricing.market.exact else repr
    for at, (name, price, chance) in enumerate(_offers(pricing.market, pricing.spm.offers)):
        start = f'{"," if at else ""}\n    {{"buyer": {encode(name)}'
        yield f'{start}, "price": {number(price)}, "accept_probability": {number(chance)}}}'
    yield "\n  ]\n}\n"


def write_csv(pricing: Pricing) -> Iterator[str]:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["buyer", "price", "accept_probability"])
    for name, price, chance in _offers(pricing.market, pricing.spm.offers):
        writer.writerow([as_csv_cell(name), price, chance])
    yield from io.StringIO(text.getvalue())


def write_table(pricing: Pricing) -> Iterator[str]:
    spm = pricing.spm
    share = float(spm.revenue / spm.upper_bound) if spm.upper_bound else 1.0
    summary = {
        "Read": printable(pricing.built.account),
        "Buyers": f"{len(pricing.market):,}",
        "Units": f"{pricing.units:,}",
        "Expected revenue": figure(spm.revenue),
        "90% range": "",
        "Given offers earn": "" if pricing.given_revenue is None else figure(pricing.given_revenue),
        "Upper bound": figure(spm.upper_bound),
        "Share of bound": f"{share:.2%}",
        "Guarantee": f"{guarantee(pricing.units):.2%}",
    }
    if spm.revenue_range:
        low, high = map(_as_decimal, spm.revenue_range)
        shown = partial(_rounded, step=_last_telling_digit(_as_decimal(spm.revenue), high - low))
        summary["Expected revenue"] = f"{shown(spm.revenue)} (estimate)"
        summary["90% range"] = f"{shown(low, way=ROUND_FLOOR)} to {shown(high, way=ROUND_CEILING)}"
        summary["Upper bound"] = f"{shown(spm.upper_bound)} (estimate)"
        summary["Share of bound"] = f"{share:.0%} (estimate)"
        summary["Guarantee"] += " (on the fitted market)"
        if pricing.given_revenue is not None:
            summary["Given offers earn"] += " (on the rows as they are)"
    yield from (f"{label:<18}{text}\n" for label, text in summary.items() if text)
    yield "\n"
    yield from _offer_lines(pricing.market, spm.offers)
    if pricing.hint:
        yield f"\n{pricing.hint}\n"


WRITERS = {"table": write_table, "json": write_json, "csv": write_csv}


def _offers(market: Market, offers: Sequence[Offer]) -> Iterator[tuple[str, Number, Number]]:
    _, buyers, prices = checked_offers(market, offers)
    menu, names = menu_of(market), market.names or ()
    chances = menu.tails[entries_at(menu, buyers, prices)]
    who = map(names.__getitem__, buyers.tolist())
    return zip(who, as_list(prices), as_list(chances), strict=True)


def _offer_lines(market: Market, offers: Sequence[Offer]) -> Iterator[str]:
    if not offers:
        yield "No offers: no buyer has a value above 0.\n"
        return
    left_out = len(offers) - FIRST_ROWS - LAST_ROWS
    places: Sequence[int] = range(len(offers))
    if left_out > 1:
        places = [*places[:FIRST_ROWS], *places[-LAST_ROWS:]]
    rows = [("#", "Buyer", "Price", "Accepts")]
    digits = 2 if market.fitted else 4
    shown = _offers(market, [offers[place] for place in places])
    for place, (name, price, chance) in zip(places, shown, strict=True):
        name = printable(name)
        short = name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 13]}...{name[-10:]}"
        rows.append(
            (
                f"{place + 1:,}",
                short,
                figure(price),
                f"{float(f'{100 * float(chance):.{digits}g}'):g}%",
            )
        )
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for line, (at, name, price_text, sells) in enumerate(rows):
        if left_out > 1 and line == FIRST_ROWS + 1:
            yield f"... {left_out:,} more offers; --format csv lists them all\n"
        name += " " * (widths[1] - _width(name))
        yield f"{at:>{widths[0]}}  {name}  {price_text:>{widths[2]}}  {sells:>{widths[3]}}\n"


def _last_telling_digit(estimate: Decimal, width: Decimal) -> Decimal:
    """Returns the power of ten to round to. The estimate keeps at least two digits."""
    power = min((width / STEPS_IN_A_RANGE).adjusted(), estimate.adjusted() - 1) if width else 0
    return Decimal(1).scaleb(power)


def _rounded(number: Number | Decimal, step: Decimal, way: str = ROUND_HALF_EVEN) -> str:
    rounded = (_as_decimal(number) / step).to_integral_value(way) * step
    places = -step.adjusted()
    return f"{rounded:.{max(places, 0)}f}" if abs(places) < SIGNIFICANT.prec else f"{rounded:e}"


def _as_decimal(number: Number | Decimal) -> Decimal:
    return SIGNIFICANT.divide(*map(Decimal, number.as_integer_ratio()))


def figure(number: Number) -> str:
    if not isinstance(number, Fraction):
        return f"{number:.{SIGNIFICANT.prec}g}"
    if number.denominator == 1 and number < 10**LONGEST_FRACTION:
        return str(number)
    rounded = _as_decimal(number)
    if max(number.as_integer_ratio()) < 10**LONGEST_FRACTION:
        return f"{number} ({rounded:g})"
    return f"about {rounded:g}"


def as_csv_cell(name: str) -> str:
    """Returns the name, with an apostrophe first if a spreadsheet would run it as a formula.

    One that splits cells at semicolons starts a new cell after each, so those get one too.
    """
    parts = printable(name).split(";")
    return ";".join(f"'{p}" if p.lstrip(' "').startswith(FORMULA_STARTS) else p for p in parts)


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)
