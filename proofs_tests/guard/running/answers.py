"""Turns whatever an algorithm returned into exact offers, or says why it is no SPM."""

import math
import numbers
import reprlib
from collections.abc import ItemsView, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

import kspm
from proofs_tests.examples.model import Buyer, Offers
from proofs_tests.harness.numbers.tolerances import FLOAT_PRICE

ADVICE = (
    "Return a list of (buyer index, price) pairs in the order of the offers, such as "
    "[(1, 30), (0, 20)], or a kspm.SPM."
)


class Malformed(Exception):
    pass


def read_offers(answer: Any, buyers: list[Buyer]) -> Offers:
    answer = answer.offers if isinstance(answer, kspm.SPM) else answer
    if not _is_ordered(answer):
        raise Malformed(f"it returned {reprlib.repr(answer)}, not (buyer, price) pairs in order")
    offers: dict[int, Fraction] = {}
    known: dict[tuple[int, float], Fraction] = {}  # a crowd is asked one float many times
    for offer in answer:  # even an endless answer ends here, at its first repeated buyer
        pair = tuple(offer) if isinstance(offer, tuple) or _is_ordered(offer) else ()
        if len(pair) != 2:
            raise Malformed(f"{reprlib.repr(offer)} is not a (buyer, price) pair")
        index, price = pair
        if isinstance(index, bool) or not isinstance(index, int | numbers.Integral):
            raise Malformed(f"the buyer in {reprlib.repr(offer)} is not an integer index")
        if not 0 <= (index := int(index)) < len(buyers):
            raise Malformed(f"there is no buyer {index} among {len(buyers)}, numbered from 0")
        if index in offers:
            raise Malformed(f"buyer {index} is offered a price twice")
        if isinstance(price, float):
            if (key := (id(buyers[index]), price)) not in known:
                known[key] = _exact_price(price, index, buyers[index])
            offers[index] = known[key]
        else:
            offers[index] = _exact_price(price, index, buyers[index])
    return list(offers.items())


def _is_ordered(things: Any) -> bool:
    unordered = isinstance(things, Mapping | Set) and not isinstance(things, ItemsView)
    return isinstance(things, Iterable) and not unordered and not isinstance(things, str | bytes)


def _exact_price(price: Any, index: int, buyer: Buyer) -> Fraction:
    if type(price) is Fraction and type(price.numerator) is type(price.denominator) is int:
        exact = price
    elif isinstance(price, numbers.Rational) and not isinstance(price, bool):
        exact = Fraction(int(price.numerator), int(price.denominator))
    elif isinstance(price, float | np.floating | Decimal) and math.isfinite(price):
        exact = Fraction(*price.as_integer_ratio())
        # float(1/10) is a hair above 1/10, and would sell nothing at the value that it stands for.
        nearest = min(buyer, key=lambda value: abs(value - exact))
        if abs(nearest - exact) <= FLOAT_PRICE * nearest:
            exact = nearest
    else:
        raise Malformed(f"buyer {index}'s price {reprlib.repr(price)} is not a finite number")
    if exact.numerator < 0:
        raise Malformed(f"buyer {index}'s price {price} is negative")
    return exact
