"""The chance of each cell of values, from the density or the masses alone.

SciPy's `tanhsinh` and `quad` take dozens of points a cell at the least, and one point of a density
can cost milliseconds. `nsum` misses the peak of Poisson(5e6).
"""

from typing import Any, NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.inputs.law import NARROWEST, Law
from kspm.menu import spans

# Lobatto's rule of five points, on -1 to 1. Unlike Gauss's, it sees a jump next to a cell's end.
NODES = np.array([-1, -((3 / 7) ** 0.5), 0, (3 / 7) ** 0.5, 1])
WEIGHTS = np.array([9, 49, 64, 49, 9]) / 90
# A wider cell of integers is treated as continuous. That errs by about 1/width², below AGREEMENT.
WIDEST_SUMMED = 4_096
AGREEMENT = 1e-6  # relative; two figures for a cell's chance are the same if they are this close
NEGLIGIBLE = 1e-9  # as a chance, or as a part of the best revenue


class Cells(NamedTuple):
    lows: Array
    highs: Array  # on the integers, the first point that is not in the cell
    chances: Array

    def only(self, kept: Any) -> "Cells":
        return Cells(*(column[kept] for column in self))


def cells_between(law: Law, lows: Array, highs: Array) -> Cells:
    assert law.density
    widths, chances = highs - lows, np.zeros(len(lows))
    is_summed = (widths <= WIDEST_SUMMED) & (widths > 0) & bool(law.step)
    if is_summed.any():
        counts = widths[is_summed].astype(np.intp)
        places, offsets, _ = spans(counts * 0, counts - 1)
        masses = law.density(lows[is_summed].repeat(counts) + places)
        chances[is_summed] = np.add.reduceat(np.nan_to_num(masses), offsets)
    if (is_wide := ~is_summed & (widths > 0)).any():
        starts, wide = lows[is_wide, None] - law.step / 2, widths[is_wide, None]
        heights = _heights(law, starts + wide * (NODES + 1) / 2)
        chances[is_wide] = (wide * heights) @ WEIGHTS / 2
    return Cells(lows, highs, chances)


def halved(law: Law, cells: Cells) -> Cells:
    """Returns each cell's lower half, and then its upper half."""
    middles = (cells.lows + cells.highs) / 2
    cuts = np.ceil(middles) if law.step else middles
    return cells_between(law, np.c_[cells.lows, cuts].ravel(), np.c_[cuts, cells.highs].ravel())


def by_pairs(chances: Array) -> Array:
    sums: Array = chances[::2] + chances[1::2]
    return sums


def agree(law: Law, cells: Cells, others: Array, best: float) -> Array:
    """Returns whether each cell's chance is the other figure, or differs too little to change a
    revenue."""
    prices = cells.highs + law.shift
    floors = NEGLIGIBLE * np.where(prices > best, best / prices, 1)
    is_close: Array = abs(cells.chances - others) <= AGREEMENT * cells.chances + floors
    return is_close


def are_narrowest(law: Law, cells: Cells, best: float) -> Array:
    least = law.step or NARROWEST * np.maximum(abs(cells.highs), best)
    is_narrow: Array = cells.highs - cells.lows <= least
    return is_narrow


def integrated(law: Law, edges: Array, most_cells: int) -> Cells | None:
    """Halves the cells between the edges until halving changes nothing. They come back in order;
    or None, if that takes more cells than this."""
    cells, settled, best = cells_between(law, edges[:-1], edges[1:]), [], 0.0
    while len(cells.lows):
        if (most_cells := most_cells - 2 * len(cells.lows)) < 0:
            return None
        halves = halved(law, cells)
        finer = cells._replace(chances=by_pairs(halves.chances))
        best = max(best, np.max((finer.lows + law.shift) * np.cumsum(finer.chances[::-1])[::-1]))
        is_settled = agree(law, finer, cells.chances, best) | are_narrowest(law, finer, best)
        settled.append(halves.only(is_settled.repeat(2)))
        cells = halves.only(~is_settled.repeat(2))
    found = Cells(*map(np.concatenate, zip(*settled, strict=True)))
    return found.only(np.argsort(found.highs))


def _heights(law: Law, points: Array) -> Array:
    """Returns the density at these points.

    Between two integers, the masses are joined by a straight line. A pole counts as 0.
    """
    assert law.density
    heights = law.density(np.floor(points) if law.step else points)
    if law.step:
        heights = heights + points % 1 * (law.density(np.ceil(points)) - heights)
    finite: Array = np.nan_to_num(heights, posinf=0)
    return finite
