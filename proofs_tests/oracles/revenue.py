"""What offers earn when they are made in turn, while units last.

`in_turn` is the defining recursion, and `in_blocks` regroups it for a million offers in floats.
Both add only terms of one sign, so a float result keeps its digits however rare a sale is.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from proofs_tests.oracles.tables import Array, OfferChances

NumberType = Callable[[Any], Any]  # float or Fraction

MOST_SALES_IN_A_LIST = 8  # past this, NumPy's arrays are quicker than Python's lists
FEWEST_OFFERS_FOR_BLOCKS = 60  # with fewer, setting up the blocks costs more than they save
LONGEST_BLOCK = 48  # offers; longer blocks cost more arithmetic, and shorter ones more Python
FAINT = 1e-22  # counts of sales this unlikely are dropped, unless that could show in the result
UNDERFLOW = 1e-300
ACCURACY = 1e-13  # relative, and far inside the 1e-9 that kspm is held to
PRIME = 2_147_483_629  # below 2^31, so that two products of residues add up within 63 bits


class Response(NamedTuple):
    """The mean gain and the chance of a sale, when an offer is made with a unit left."""

    gain: Any  # the mean payment, or the mean value of the sale
    sale: Any
    no_sale: Any


class Sales(NamedTuple):
    """What some offers earn, and the chances that `fewest`, `fewest` + 1, … units are sold."""

    revenue: Any
    fewest: int
    masses: Array  # short of K; the rest of the chance is that the stock is gone

    def below(self, counts: Array) -> Array:
        """Returns the chance that fewer than each of these counts are sold."""
        sums = np.concatenate([np.zeros(1, self.masses.dtype), np.cumsum(self.masses)])
        found: Array = sums.take(counts - self.fewest, mode="clip")
        return found


def revenue(asked: OfferChances, K: int) -> Any:
    """Returns the sum of each offer's mean payment, times the chance that a unit is left for it."""
    prices, yes, no = asked
    if yes.dtype != object:
        return total_gain(prices * yes, yes, no, K)
    prices, yes, no = (np.array(list(map(mpq, column)), object) for column in asked)
    return as_fraction(total_gain(prices * yes, yes, no, K))


def total_gain(gains: Array, yes: Array, no: Array, K: int) -> Any:
    """Returns the mean total gain of offers made in turn. Each array is a field of Response."""
    if K >= len(yes):
        return gains.sum()
    if yes.dtype == object or len(yes) < FEWEST_OFFERS_FOR_BLOCKS:
        return in_turn([[row] for row in np.array([gains, yes, no]).T.tolist()], K)
    found = in_blocks(gains, yes, no, K, FAINT).revenue
    could_be_lost = FAINT * 2 * len(yes) * gains.sum()
    if could_be_lost <= ACCURACY * found:
        return found
    return in_blocks(gains, yes, no, K, UNDERFLOW).revenue


def in_turn(offers: Sequence[Sequence[Any]], K: int, modulus: int = 0) -> Any:
    """Returns the mean gain of the offers, by a recursion from the last to the first.

    An offer is its Response after 0, 1, … sales, or a single one that serves for all. Its numbers
    may be residues of `modulus`, or arrays that hold several markets side by side.
    """
    K = min(K, len(offers))
    ahead: Any = [0 * offers[0][0][0] if offers else 0] * (K + 1)  # by the units sold so far
    if K <= MOST_SALES_IN_A_LIST and not modulus:
        for by_sales in reversed(offers):
            for sold in range(K):
                gain, sale, no_sale = by_sales[sold % len(by_sales)]
                ahead[sold] = gain + sale * ahead[sold + 1] + no_sale * ahead[sold]
        return ahead[0]
    ahead = np.array(ahead)
    for by_sales in reversed(offers):
        gain, sale, no_sale = np.array(by_sales, ahead.dtype).swapaxes(0, 1)
        ahead[:-1] = gain + sale * ahead[1:] + no_sale * ahead[:-1]
        ahead = ahead % modulus if modulus else ahead
    return ahead[0]


def in_blocks(earnings: Array, yes: Array, no: Array, K: int, floor: float) -> Sales:
    """Returns the offers' mean earnings and the distribution of units sold, without chances at
    or below `floor` in its tails. It works within all blocks at once, and then across them."""
    length = max(1, min(LONGEST_BLOCK, math.isqrt(len(yes))))

    def as_blocks(column: Array, filler: int) -> Array:
        fillers = np.full(-len(column) % length, filler, column.dtype)
        return np.concatenate([column, fillers]).reshape(-1, length).T

    earnings, yes, no = as_blocks(earnings, 0), as_blocks(yes, 0), as_blocks(no, 1)
    # Row j: the chance of j sales in each block so far, and what was earned just after j sales.
    sold = np.zeros((min(length + 1, K), yes.shape[1]), yes.dtype)
    sold[0], earned = 1, np.zeros_like(sold)
    for place in range(length):
        so_far = sold[: place + 2]
        earned[: place + 2] += so_far * earnings[place]
        rising = so_far[:-1] * yes[place]
        so_far *= no[place]
        so_far[1:] += rising

    sales, room = Sales(0, 0, np.ones(1, yes.dtype)), K - np.arange(len(sold))
    for own_sold, own_earned in zip(sold.T, earned.T, strict=True):
        total = sales.revenue + own_earned @ sales.below(room)
        masses = np.convolve(sales.masses, own_sold)[: K - sales.fewest]
        if not len(likely := np.flatnonzero(masses > floor)):
            return Sales(total, K, masses[:0])
        sales = Sales(total, sales.fewest + likely[0], masses[likely[0] : likely[-1] + 1])
    return sales


def revenue_of_pairs(pairs: Iterable[tuple[Fraction, Fraction]], K: int) -> Fraction:
    """Returns what offers earn, each given as a price and its chance of a sale."""
    exact = ((mpq(price), mpq(chance)) for price, chance in pairs)
    return as_fraction(in_turn([[Response(z * u, u, 1 - u)] for z, u in exact], K))


def revenue_modulo(asked: OfferChances, K: int) -> int:
    """Returns the exact revenue's `residue`, where the Fraction itself would be very long."""
    pairs = zip(map(residue, asked.prices), map(residue, asked.yes), strict=True)
    offers = [[Response(z * u % PRIME, u, (1 - u) % PRIME)] for z, u in pairs]
    return int(in_turn(offers, K, PRIME))


def residue(number: Fraction) -> int:
    """Returns a fingerprint that sums and products preserve, and that rounding destroys."""
    return number.numerator * pow(number.denominator, -1, PRIME) % PRIME


def as_fraction(exact: Any) -> Fraction:
    """Returns an exact rational, such as GMP's mpq, as a Fraction of Python's integers."""
    return Fraction(int(exact.numerator), int(exact.denominator))
