"""From a market of floats and weights to one in the recipe's own type of number."""

import math
from fractions import Fraction

import numpy as np

from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Array, Table

MOST_COUNTS = 4  # of one row, with one digit; so that a buyer can be given as observations
FLOAT32_DIGITS = 6  # float32 prints any decimal with so few digits back
FLOAT32_RANGE = 1e-10, 1e6  # above it, a float32 stands for itself, since it is whole
SMALLEST_WEIGHT = 1e-60  # of a buyer's largest; a chance times a value must not underflow


def in_floats(table: Table) -> Table:
    """Returns the table with chances that sum to 1."""
    shares = table.masses / table.highest(table.masses)[table.owners]
    return Table(table.sizes, table.values, shares * (shares > SMALLEST_WEIGHT)).rescaled()


def as_counts(table: Table, digits: int = 1) -> Table:
    """Returns the table with each weight a whole number of about so many digits. None above 0
    becomes 0."""
    shares = table.masses / table.highest(table.masses)[table.owners]
    most = MOST_COUNTS if digits == 1 else 10.0**digits
    return Table(table.sizes, table.values, np.ceil(shares * most))


def for_float32(table: Table) -> Table:
    """Returns the table with values that float32 can stand for."""
    low, high = FLOAT32_RANGE
    values = np.minimum(table.values / (table.values.max(initial=0) or 1) * high / 7, high)
    distinct, places = np.unique(np.where(values < low, 0, values), return_inverse=True)
    short = [float(f"{value:.{FLOAT32_DIGITS}g}") for value in distinct.tolist()]
    return Table(table.sizes, np.array(short)[places], table.masses)


def suits_float32(table: Table) -> bool:
    """Returns whether float32 can stand for its values as they are."""
    (low, high), values = FLOAT32_RANGE, set(table.values.tolist()) - {0}
    return all(low <= x <= high and float(f"{x:.{FLOAT32_DIGITS}g}") == x for x in values)


def in_fractions(draws: Draws, table: Table, digits: int) -> Table:
    """Returns the table in whole numbers, decimals or other fractions, whose scale may cross any
    machine word.

    Values keep at most 12 digits, so that the oracles' floats can tell them apart.
    """
    kind, scale = (
        draws.among("whole", "decimal", "any"),
        int(draws.among(1, 2 ** draws.uniform(0, 66))),
    )

    def exact(value: float) -> Fraction:
        short = Fraction(f"{value:.{min(2 + digits, 11)}e}")
        if kind == "any":
            return scale * short / (1 + short.numerator % 7)
        return scale * (Fraction(math.ceil(short)) if kind == "whole" else short)

    distinct, places = np.unique(table.values, return_inverse=True)
    values = _objects(list(map(exact, distinct.tolist())))[places]
    counts = _objects(list(map(int, as_counts(table, digits).masses.tolist())))
    totals = table.total(counts)[table.owners]
    return Table(table.sizes, values, _objects(list(map(Fraction, counts, totals))))


def _objects(numbers: list[Fraction] | list[int]) -> Array:
    return np.array(numbers, object)
