"""kspm's own algorithms, in the form that `--algorithm` takes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby

import kspm
from proofs_tests.examples.model import Buyer

__all__ = ["design", "improve"]

# Exact revenues get very long past these sizes, so there kspm's floats do the work, as for a user.
MOST_EXACT_BUYERS = 1_200
MOST_EXACT_BUYERS_TIMES_UNITS = 30_000

Answer = Sequence[tuple[int, object]]
Method = Callable[[kspm.Market, int], kspm.SPM]


def design(buyers: list[Buyer], units: int) -> Answer:
    """Returns the offers of kspm's `design`, which runs in floats on a large market."""
    if _is_small(buyers, units):
        return kspm.design(kspm.Market(buyers), units).offers
    return design_in_floats(buyers, units)


def improve(buyers: list[Buyer], units: int) -> Answer:
    """Returns the offers of kspm's `improve`, from `design`'s offers."""

    def improved(market: kspm.Market, K: int) -> kspm.SPM:
        return kspm.improve(market, K, kspm.design(market, K))

    if _is_small(buyers, units):
        return improved(kspm.Market(buyers), units).offers
    return _in_floats(improved, buyers, units)


def design_in_floats(buyers: list[Buyer], units: int) -> Answer:
    """Returns `design`'s offers, found in floats as most users run it."""
    return _in_floats(kspm.design, buyers, units)


def _is_small(buyers: list[Buyer], units: int) -> bool:
    """Returns whether Fractions are still quick."""
    n = len(buyers)
    return n <= MOST_EXACT_BUYERS and n * min(n, units) <= MOST_EXACT_BUYERS_TIMES_UNITS


def _in_floats(method: Method, buyers: list[Buyer], units: int) -> Answer:
    """Runs a method on the market's nearest floats."""
    rough: list[dict[float, float]] = []
    for buyer, copies in groupby(buyers):  # a crowd is converted once
        masses: dict[float, float] = defaultdict(float)
        for value, chance in buyer.items():
            masses[value.numerator / value.denominator] += chance.numerator / chance.denominator
        rough += [masses for _ in copies]
    return [
        (i, min((v for v in buyers[i] if v.numerator / v.denominator == price), default=price))
        for i, price in method(kspm.Market(rough), units).offers
    ]
