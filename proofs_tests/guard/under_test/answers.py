"""Turns whatever a user's function returned into exact numbers, or says what is wrong with it."""

import math
import numbers
import reprlib
from collections.abc import ItemsView, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

import kspm
from proofs_tests.examples.model import Buyer
from proofs_tests.oracles.policies import Lottery, Policy, Rule
from proofs_tests.tolerances import FLOAT_AGREEMENT, FLOAT_PRICE

FORMS = """\
Return a list of (buyer index, price) pairs in the order of the offers, such as \
[(1, 30), (0, 20)], or a kspm.SPM. A price is one of:
  30                        a number
  {30: 0.5, 20: 0.25}       {price: chance}; the chances sum to at most 1, and {} is no offer
  [40, {30: 0.5}, 20]       a list of those: for one unit left, for two, and last for any more"""
NARROW = np.float16, np.float32
ROUNDINGS = 8  # as many as kspm.Market allows in a sum of such chances
LONGEST_MEANT_DENOMINATOR = 10**6  # the float nearest to such a fraction is taken to mean it


class Malformed(Exception):
    pass


class Answer(NamedTuple):
    offers: Policy = ()  # an algorithm's
    tolerance: float = 0  # the relative error in revenue that its floats leave open, if any
    share: Fraction | None = None  # a claim's


def read_offers(answer: Any, buyers: list[Buyer]) -> Answer:
    """Returns an algorithm's answer. Raises Malformed, naming the forms that are allowed."""
    reader = _OfferReader(buyers)
    try:
        offers = reader.offers(answer.offers if isinstance(answer, kspm.SPM) else answer)
    except Malformed as error:
        raise Malformed(f"The answer is not a valid SPM: {error}.\n{FORMS}") from None
    return Answer(offers, reader.tolerance)


def read_share(answer: Any, buyers: list[Buyer]) -> Answer:
    """Returns a claim's answer: the share due, or None."""
    if answer is None:
        return Answer()
    if (share := _exact(answer)) is None or share < 0:
        raise Malformed(
            f"The claim returned {reprlib.repr(answer)}. Return the share that is due, such as "
            "0.5 or Fraction(1, 2), or None where the claim says nothing."
        )
    meant = _meant(answer, share)
    # A claim that is exactly tight must not fail because its formula was rounded up.
    return Answer(share=share * (1 - Fraction(FLOAT_AGREEMENT)) if meant is None else meant)


class _OfferReader:
    def __init__(self, buyers: list[Buyer]) -> None:
        self.buyers, self.tolerance = buyers, 0.0
        # A crowd is asked one float, or one lottery, many times.
        self.prices: dict[tuple[int, type, float], Fraction] = {}
        self.lotteries: dict[tuple[tuple[int, int], ...], Lottery] = {}

    def offers(self, answer: Any) -> Policy:
        """Returns the answer as pairs in order, with no buyer twice."""
        if not _is_ordered(answer):
            raise Malformed(
                f"it returned {reprlib.repr(answer)}, not (buyer, price) pairs in order"
            )
        offers: dict[int, Rule] = {}
        for offer in answer:  # even an endless answer ends here, at its first repeated buyer
            pair = tuple(offer) if isinstance(offer, tuple) or _is_ordered(offer) else ()
            if len(pair) != 2:
                raise Malformed(f"{reprlib.repr(offer)} is not a (buyer, price) pair")
            index, price = pair
            if isinstance(index, bool) or not isinstance(index, int | numbers.Integral):
                raise Malformed(f"the buyer in {reprlib.repr(offer)} is not an integer index")
            if not 0 <= (index := int(index)) < len(self.buyers):
                n = len(self.buyers)
                raise Malformed(f"there is no buyer {index} among {n}, numbered from 0")
            if index in offers:
                raise Malformed(f"buyer {index} is offered a price twice")
            offers[index] = self._rule(price, index)
        return list(offers.items())

    def _rule(self, given: Any, index: int) -> Rule:
        """Returns a price, a lottery, or a list of those by the stock."""
        if isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim):
            if not len(given):
                raise Malformed(f"buyer {index}'s list of prices by stock is empty")
            if self._has_a_chance_second(given, index):
                raise Malformed(
                    f"buyer {index}'s price {reprlib.repr(given)} looks like (price, chance), "
                    "which is written {price: chance}. If those are prices by stock, give a list"
                )
            return [self._lottery(entry, index) for entry in given]
        is_drawn = type(given) is not Fraction and isinstance(given, Mapping)
        return [self._lottery(given, index)] if is_drawn else self._price(given, index)

    def _has_a_chance_second(self, given: Any, index: int) -> bool:
        """Returns whether a pair looks like (price, chance): one of the buyer's values, and then
        a number up to 1 that is none of them. Any other tuple is prices by the stock."""
        if not isinstance(given, tuple) or len(given) != 2 or None in map(_exact, given):
            return False
        first, second = (self._price(number, index) for number in given)
        return first in self.buyers[index] and second not in self.buyers[index] and 0 < second <= 1

    def _lottery(self, given: Any, index: int) -> Lottery:
        """Returns the lottery that a price or a mapping stands for. A lone price is a lottery
        with one outcome."""
        if type(given) is Fraction or not isinstance(given, Mapping):
            price = self._price(given, index)
            if (lone := (price.as_integer_ratio(),)) not in self.lotteries:
                self.lotteries[lone] = {price: Fraction(1)}
            return self.lotteries[lone]
        pairs = given.items()
        draws = [(self._price(price, index), self._chance(p, index)) for price, p in pairs]
        key = tuple(number.as_integer_ratio() for draw in draws for number in draw)
        if key not in self.lotteries:
            total = sum(chance for _, chance in draws)
            tolerance = max((_rounding_in(p) for _, p in pairs), default=0)
            if total > 1 + Fraction(tolerance):
                shown = float(total) if tolerance else total
                raise Malformed(f"buyer {index}'s chances sum to {shown}, which is more than 1")
            lottery = dict.fromkeys((price for price, chance in draws if chance), Fraction(0))
            for price, chance in draws:
                if chance:
                    lottery[price] += chance / max(total, 1)
            self.lotteries[key] = lottery
        return self.lotteries[key]

    def _chance(self, given: Any, index: int) -> Fraction:
        """Returns a chance as a Fraction. A float means the short fraction that rounds to it, if
        there is one."""
        chance = _exact(given)
        if chance is not None and isinstance(given, float | np.floating):
            meant = _meant(given, chance)
            # Even 0.5 may be what is left of a formula after rounding.
            self.tolerance = FLOAT_AGREEMENT
            chance = chance if meant is None else meant
            if -max(FLOAT_PRICE, np.finfo(type(given)).eps) <= chance < 0:  # as 1 - 0.9 - 0.1 is
                return Fraction(0)
        if chance is None or chance.numerator < 0:
            shown = reprlib.repr(given)
            raise Malformed(f"buyer {index}'s chance {shown} is not a number from 0 to 1")
        return chance

    def _price(self, given: Any, index: int) -> Fraction:
        """Returns a price as a Fraction. It is remembered, since many alike buyers get the same
        float."""
        buyer = self.buyers[index]
        if not isinstance(given, float | np.floating):
            return _exact_price(given, index, buyer)
        if (key := (id(buyer), type(given), float(given))) not in self.prices:
            self.prices[key] = _exact_price(given, index, buyer)
            if self.prices[key] not in buyer:
                self.tolerance = FLOAT_AGREEMENT
        return self.prices[key]


def _is_ordered(things: Any) -> bool:
    """Returns whether it is an iterable with an order. A set or a dict gives its offers no
    order."""
    unordered = isinstance(things, Mapping | Set) and not isinstance(things, ItemsView)
    return isinstance(things, Iterable) and not unordered and not isinstance(things, str | bytes)


def _exact_price(given: Any, index: int, buyer: Buyer) -> Fraction:
    """Returns a price as a Fraction. A float beside one of the buyer's values means that value."""
    if (price := _exact(given)) is None:
        raise Malformed(f"buyer {index}'s price {reprlib.repr(given)} is not a finite number")
    if price.numerator < 0:
        raise Malformed(f"buyer {index}'s price {given} is negative")
    if isinstance(given, NARROW) and price not in buyer:
        with np.errstate(over="ignore"):  # a price that equals a value at its precision sells
            return min((v for v in buyer if v and type(given)(v) == given), default=price)
    if isinstance(given, float | np.floating | Decimal):
        # float(1/10) is just above 1/10, and would sell nothing at the value that it stands for.
        nearest = min(buyer, key=lambda value: abs(value - price))
        if abs(nearest - price) <= FLOAT_PRICE * nearest:
            return nearest
    return price


def _exact(given: Any) -> Fraction | None:
    """Returns a finite number as a Fraction, and None for anything else."""
    if type(given) is Fraction and type(given.numerator) is type(given.denominator) is int:
        return given
    if isinstance(given, numbers.Rational) and not isinstance(given, bool):
        return Fraction(int(given.numerator), int(given.denominator))
    if isinstance(given, NARROW) and math.isfinite(given) and given % 1:
        return Fraction(str(given))  # the decimal that it prints as
    if isinstance(given, float | np.floating | Decimal) and math.isfinite(given):
        return Fraction(*given.as_integer_ratio())
    return None


def _rounding_in(given: Any) -> float:
    """Returns how far off a few operations in this number's type may be."""
    if isinstance(given, NARROW):
        return ROUNDINGS * float(np.finfo(type(given)).eps)
    return FLOAT_AGREEMENT if isinstance(given, float | np.floating) else 0


def _meant(given: Any, exact: Fraction) -> Fraction | None:
    """Returns a float's short fraction, if it has one. Any other number means itself."""
    if not isinstance(given, float | np.floating):
        return exact
    if isinstance(given, NARROW):  # nearly every such float is near some short fraction
        return None
    short = exact.limit_denominator(LONGEST_MEANT_DENOMINATOR)
    return short if type(given)(float(short)) == given else None
