"""Writes a certificate: these offers earn at least R, and no truthful auction more than U."""

import json
import re
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from kspm.arithmetic import Number
from kspm.effort import limits
from kspm.lp import solve_lp
from kspm.market import Market, menu_of
from kspm.revenue import expected_revenue
from kspm.rounding import FLOAT_ACCURACY

FORMAT = 1
LONGEST_EXACT_BOUND = 10**40  # a longer fraction is rounded outward, to DIGITS digits
DIGITS = 20
MOST_WORK_FOR_EXACT_REVENUE = 100_000_000  # offers × units × digits; about a second


def certificate_of(
    exact: Market, units: int, offers: Iterable[tuple[int, Number]], revenue: Number
) -> str:
    """Returns the certificate as JSON. `offers` and their `revenue` may have been found in
    floats."""
    buyers = list(exact)
    posted = [(buyer, _exact_price(price, buyers[buyer])) for buyer, price in offers]
    work = limits.check_certificate(menu_of(exact), units, len(posted))
    if isinstance(revenue, Fraction):
        earned = revenue
    elif work <= MOST_WORK_FOR_EXACT_REVENUE:
        earned = Fraction(expected_revenue(exact, units, posted))
    else:
        earned = Fraction(revenue * (1 - FLOAT_ACCURACY))
    if abs(earned - Fraction(revenue)) > 2 * FLOAT_ACCURACY * earned:
        raise ValueError(
            "floats cannot tell some of its values apart, so pass --exact to certify it"
        )

    lp = solve_lp(exact, units)
    rows: dict[str, list[object]] = {
        "buyers": [{str(value): str(chance) for value, chance in b.items()} for b in buyers],
        "offers": [{"buyer": buyer, "price": str(price)} for buyer, price in posted],
    }
    lists = {
        key: "[" + ",".join(f"\n  {json.dumps(row)}" for row in rows[key]) + "\n]" for key in rows
    }
    bounds = _outward(earned, ROUND_FLOOR), _outward(Fraction(lp.value), ROUND_CEILING)
    fields = {"format": FORMAT, "units": units, **lists, "tau": f'"{lp.tau}"'}
    fields |= {"at_least": f'"{bounds[0]}"', "at_most": f'"{bounds[1]}"'}
    text = "{\n" + ",\n".join(f'"{key}": {text}' for key, text in fields.items()) + "\n}\n"
    limits.check_certificate_text(len(text), max(map(len, re.findall("[0-9]+", text))))
    return text


def is_certificate(start: bytes) -> bool:
    """Returns whether a file that starts with these bytes is a certificate."""
    return bool(re.match(rb'\s*{\s*"format": *[0-9]+,\s*"units": *[0-9]+,\s*"buyers": *\[', start))


def _exact_price(price: Number, buyer: Iterable[Number]) -> Fraction:
    """Returns the value that a float price was read from. Just above that, it would sell less."""
    if isinstance(price, Fraction):
        return price
    return Fraction(min((v for v in buyer if float(v) == price), default=Fraction(str(price))))


def _outward(bound: Fraction, rounding: str) -> str:
    if max(bound.as_integer_ratio()) < LONGEST_EXACT_BOUND:
        return str(bound)
    return f"{Context(DIGITS, rounding).divide(*map(Decimal, bound.as_integer_ratio())):f}"
