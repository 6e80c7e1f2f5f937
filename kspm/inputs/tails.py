"""A distribution's tail by a second route: from its density, or its masses."""

from functools import partial
from typing import Any

import numpy as np

from kspm.arithmetic import Array
from kspm.inputs.grid import Law, Unusable

GAUSS = np.polynomial.legendre.leggauss(5)
BOOLE = np.linspace(-1, 1, 5), np.array([7, 32, 12, 32, 7]) / 45  # it sees a jump near a cell's end
AGREEMENT = 1e-6
NEGLIGIBLE = 1e-9  # of the best revenue, or of all the chance
NARROWEST = 1e-12  # relative; around a pole, floats can resolve no more


def is_borne_out(law: Law, prices: Array) -> bool:
    """Whether the tail runs from 1 to 0, and falls across each cell by the chance of that cell."""
    reach = np.ceil(np.abs([prices[-1], np.nan_to_num(law.middle)]).max() * 4.0 ** np.arange(30))
    below = np.maximum(law.low, prices[0] - np.append(0, reach))
    start = next((at for at in below if law.tail(at[None]) > 1 - AGREEMENT), -np.inf)
    edges = np.unique([*below[below >= start], *prices, min(law.high, 2 * prices[-1] - prices[0])])
    if start == -np.inf or not abs(law.tail(edges[-1:])) < NEGLIGIBLE:
        return False
    return _agreed(law, edges, lambda a, b: law.tail(a) - law.tail(b), 1000) is not None


def by_integrating(law: Law) -> Law:
    for count in 150, 10_000:  # the finer search is for a narrow peak
        marks = np.array([law.low, law.middle, law.high])[:, None]
        near, far = 1 + np.outer([-1, 1], 0.25 ** np.arange(20)), np.geomspace(1e-15, 1e30, count)
        edges = np.concatenate([[0], far, -far, marks * np.append(1, near)], axis=None)
        edges = np.unique(edges[np.isfinite(edges)].clip(law.low, law.high))
        cells = _agreed(law, edges, partial(_chances, law, rule=BOOLE), 50_000)
        if cells and abs(cells[1].sum() - 1) < AGREEMENT / 10:
            break
    else:
        total = f", and adds up to {cells[1].sum():.9g}" if cells else ""
        raise Unusable(f"its density bears out no tail that SciPy gives{total}")
    tops, above = cells[0], np.append(np.cumsum(cells[1][::-1])[-2::-1], 0)

    def tail(prices: Array) -> Any:
        cell = np.searchsorted(tops[:-1], prices)
        return above[cell] + _chances(law, np.minimum(prices, tops[-1]), tops[cell])

    return law._replace(tail=tail, middle=tops[(above < 0.5).argmax()])


def by_adding_masses(law: Law) -> Law:
    middle = law.middle if np.isfinite(law.middle) else max(law.low, 0)
    try:
        values, chances = table(law, max(law.low, middle - 2**16), middle + 2**16)
    except Unusable:
        values, chances = table(law, max(law.low, middle - 2**22), middle + 2**22)
    above = np.append(np.cumsum(chances[::-1])[::-1], 0)
    return law._replace(tail=lambda at: above[np.searchsorted(values, at)], high=values[-1] + 1)


def table(law: Law, first: float, last: float) -> tuple[Array, Array]:
    """These integers, and their masses. A tail that goes on is added to the last."""
    assert law.density
    values = np.arange(first, last + 1)
    masses = np.nan_to_num(law.density(values))
    rest = 1 - masses.sum()
    goes_on = last < law.high and 0 < rest < 100 * masses[len(masses) * 3 // 4 :].sum()
    if masses.min() < 0 or abs(rest) > (AGREEMENT if goes_on or last >= law.high else NEGLIGIBLE):
        raise Unusable(f"its masses up to {last + law.shift:.9g} add up to {1 - rest:.10g}, not 1")
    masses[-1] += rest * goes_on
    return values, masses / masses.sum()


def _agreed(law: Law, edges: Array, other: Any, most: int) -> tuple[Array, Array] | None:
    """Halves the cells until `other` gives each the chance that the density does. Then their upper
    ends and chances; or None, if more than `most` at once will not agree."""
    lows, highs, best, done = edges[:-1], edges[1:], 0.0, [np.empty((2, 0))]
    while 0 < len(lows) <= most + len(edges) * (len(done) == 1):
        own, theirs = _chances(law, lows, highs), other(lows, highs)
        best = max(best, np.max((lows + law.shift) * np.cumsum(own[::-1])[::-1]))
        floor = NEGLIGIBLE * np.where(highs + law.shift > best, best / (highs + law.shift), 1)
        is_narrow = highs - lows <= (law.step or NARROWEST * np.maximum(abs(highs), best))
        is_pole = is_narrow & (own >= abs(theirs) / 1e4) & (not law.step)
        is_done = (abs(own - theirs) <= AGREEMENT * own + floor) | is_pole
        if (is_narrow & ~is_done).any():
            return None
        done.append(np.array([highs, own])[:, is_done])
        cuts = (np.ceil if law.step else np.asarray)((lows + highs) / 2)
        lows, highs = (np.c_[ends][~is_done].ravel() for ends in [(lows, cuts), (cuts, highs)])
    tops, chances = np.hstack(done)
    return None if len(lows) else (np.sort(tops), chances[np.argsort(tops)])


def _chances(law: Law, lows: Array, highs: Array, rule: tuple[Array, Array] = GAUSS) -> Any:
    """On the integers, the nodes have the mean and variance of the cell's own points."""
    assert law.density
    widths, (nodes, weights) = highs - lows, rule
    spread = np.sqrt(widths**2 - 1) if law.step else widths
    at = ((lows + highs - law.step)[:, None] + np.outer(spread, nodes)) / 2
    heights = law.density(np.floor(at) if law.step else at)
    if law.step:
        heights += at % 1 * (law.density(np.ceil(at)) - heights)
    return widths * (np.nan_to_num(heights, posinf=0) @ weights) / 2
