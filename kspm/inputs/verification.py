"""Whether the density bears out a tail: between two prices, it must add up to the tail's fall.

The work is bounded. Only some of the grid's prices are checked, from the lowest up, and the check
ends at the first cell that disagrees. A mass at either end is no disagreement: the lowest price
always sells, so the first gap needs no check, and values next to a cap count as the cap.
"""

import math
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.effort.progress import track
from kspm.inputs import quadrature
from kspm.inputs.grid import PriceGrid
from kspm.inputs.law import Law
from kspm.inputs.quadrature import AGREEMENT, NEGLIGIBLE, Cells

PRICES_PER_CELL = 8  # so that the check asks for fewer points than the grid did
BODY = 1e-4  # a smaller chance is the far tail's, where a disagreement is taken for noise
ENOUGH_TO_DECIDE = 16  # parts of a cell that disagree; fewer may be a jump or a peak, still unseen
MOST_PARTS = 2**14  # that disagree at once, in the body; a histogram needs one for each bin
SETTLED = 0.01  # if halving moves the density's figures less than this part of the gap, it is real
POLE = 1e-4  # a narrowest cell has this part of the tail's fall beside a pole, and none at a jump
STRIDES = 4.0 ** np.arange(30)  # to the far side of any distribution, in units of its prices


class Mismatch(NamedTuple):
    place: int  # in the grid, of the price from which the tail is not borne out
    gap: float  # by how much chance the two routes differ there


def first_mismatch(law: Law, grid: PriceGrid) -> Mismatch | None:
    assert law.tail
    if not _starts_at_one(law, grid):
        return Mismatch(0, 1)
    earnings, last = grid.earnings(law), len(grid.prices) - 1
    places = np.unique([*range(1, last, PRICES_PER_CELL), max(1, earnings.argmax()), last])
    places = places[places <= last]
    end = _past_the_end(law, grid)
    edges, tails = np.append(grid.prices[places], end), np.append(grid.tails[places], law.tail(end))
    cells, best = quadrature.cells_between(law, edges[:-1], edges[1:]), earnings.max()
    for at in track("checking a tail", range(len(places))):
        if gap := _gap(law, cells.only([at]), tails[at : at + 2], best):
            return Mismatch(int(places[at]), gap)
    return None if ends_at_zero(law, grid) else Mismatch(last, abs(tails[-1]))


def ends_at_zero(law: Law, grid: PriceGrid) -> bool:
    assert law.tail
    end = _past_the_end(law, grid)
    return bool(end[0] >= law.high or abs(law.tail(end)[0]) < NEGLIGIBLE)


def _past_the_end(law: Law, grid: PriceGrid) -> Array:
    return np.array([min(law.high + law.step, 2 * grid.prices[-1] - grid.prices[0])])


def _starts_at_one(law: Law, grid: PriceGrid) -> bool:
    """Returns whether the tail starts at 1.

    A tail that SciPy finds by integrating can miss a peak, and is then 0 everywhere.
    """
    assert law.tail
    if math.isfinite(law.low):
        return True
    scale = np.ceil(np.abs([grid.prices[-1], np.nan_to_num(law.middle)]).max())
    starts = grid.prices[0] - scale * STRIDES
    return any(law.tail(np.array([start]))[0] > 1 - AGREEMENT for start in starts)


def _gap(law: Law, cells: Cells, ends: Array, best: float) -> float:
    """Returns how far the tail and the density differ on one cell, or 0 if they agree.

    Where they differ, the fault may be the quadrature's, so those parts are halved until halving
    stops helping.
    """
    assert law.tail
    at_lows, at_highs, moved = ends[:1], ends[1:], np.zeros(1)
    most_parts = MOST_PARTS if ends[0] > BODY else ENOUGH_TO_DECIDE
    at_the_cap = math.inf if law.step else law.high * (1 - AGREEMENT)
    while True:
        falls = at_lows - at_highs
        is_open = ~quadrature.agree(law, cells, falls, best) & (cells.lows < at_the_cap)
        is_narrow = is_open & quadrature.are_narrowest(law, cells, best)
        if not law.step:  # beside a pole no rule of quadrature is close, however narrow the cell
            is_open &= ~(is_narrow & (cells.chances >= POLE * abs(falls)))
        count, gap = np.count_nonzero(is_open), float(abs(cells.chances - falls)[is_open].sum())
        if not count or (is_open & is_narrow).any():
            return gap
        if count > most_parts or (count >= ENOUGH_TO_DECIDE and not moved.sum() > SETTLED * gap):
            return gap
        halves = quadrature.halved(law, cells.only(is_open))
        moved = abs(quadrature.by_pairs(halves.chances) - cells.chances[is_open])
        at_cuts = law.tail(halves.highs[::2])
        at_lows = np.c_[at_lows[is_open], at_cuts].ravel()
        at_highs = np.c_[at_cuts, at_highs[is_open]].ravel()
        cells = halves
