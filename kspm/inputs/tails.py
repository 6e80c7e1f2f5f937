"""A distribution's tail by the second route: from its density, or its masses."""

from typing import Any

import numpy as np

from kspm.arithmetic import Array
from kspm.inputs import quadrature
from kspm.inputs.law import NARROWEST, Law, Unusable
from kspm.inputs.quadrature import AGREEMENT, NEGLIGIBLE

# Nothing says where a density lives, so the first cells are spread over every likely magnitude,
# and crowd around the ends and the median. The second, finer spread is for a narrow peak.
MAGNITUDES = 1e-15, 1e30
FIRST_CELLS = 150, 10_000
GAPS = np.geomspace(1, NARROWEST, 21)  # relative distances from an end or the median
MOST_CELLS = 500_000  # a histogram of 10,000 bins needs about this many
MOST_CELLS_FAR_OUT = 200  # few, since where a density is costly, it is often also noisy
FAR_AGREEMENT = 1e-3  # all that so few cells can show
# Integers on each side of the median. The second is tried if the first leaves chance unexplained.
TABLE_REACHES = 2**16, 2**22
TREND_AGREEMENT = 0.01  # of the chance that a table leaves over, with what its trend foretells


def by_integrating(law: Law) -> Law:
    marks = np.array([law.low, law.middle, law.high])[:, None]
    near = marks * np.concatenate([[1], 1 - GAPS, 1 + GAPS])
    for count in FIRST_CELLS:
        far = np.geomspace(*MAGNITUDES, count)
        edges = np.concatenate([[0], far, -far, near], axis=None)
        edges = np.unique(edges[np.isfinite(edges)].clip(law.low, law.high))
        cells = quadrature.integrated(law, edges, MOST_CELLS)
        if cells and abs(cells.chances.sum() - 1) < AGREEMENT:
            break
    else:
        total = f", and adds up to {cells.chances.sum():.9g}" if cells else ""
        raise Unusable(f"its density bears out no tail that SciPy gives{total}")
    tops, beyond = cells.highs, np.append(_from_the_top(cells.chances)[1:], 0)

    def tail(prices: Array) -> Any:
        cell = np.searchsorted(tops[:-1], prices)
        rest = quadrature.cells_between(law, np.minimum(prices, tops[-1]), tops[cell])
        return beyond[cell] + rest.chances

    return law._replace(tail=tail, middle=tops[(beyond < 0.5).argmax()], top_mass=0.0)


def density_carries_on(law: Law, price: float, chance: float) -> bool:
    """Returns whether from this price up, it plainly adds up to this chance."""
    edges = np.unique(np.minimum(price * 2.0 ** np.arange(MOST_CELLS_FAR_OUT // 8), law.high))
    cells = quadrature.integrated(law, edges, MOST_CELLS_FAR_OUT) if len(edges) > 1 else None
    return cells is not None and abs(cells.chances.sum() - chance) <= FAR_AGREEMENT * chance


def by_adding_masses(law: Law) -> Law:
    middle = law.middle if np.isfinite(law.middle) else max(law.low, 0)
    for reach in TABLE_REACHES:
        try:
            values, chances = table(law, max(law.low, middle - reach), middle + reach)
            break
        except Unusable:
            if reach == TABLE_REACHES[-1]:
                raise
    tails = np.append(_from_the_top(chances), 0)
    return law._replace(tail=lambda at: tails[np.searchsorted(values, at)], high=values[-1] + 1)


def table(law: Law, first: float, last: float) -> tuple[Array, Array]:
    """Returns these integers, and their masses.

    The chance of a tail that goes on is added to the last.
    """
    assert law.density
    values = np.arange(first, last + 1)
    masses = np.nan_to_num(law.density(values))
    rest, is_whole = 1 - masses.sum(), last >= law.high
    goes_on = not is_whole and rest > 0 and _is_foretold(rest, masses)
    if masses.min() < 0 or not (goes_on or abs(rest) <= (AGREEMENT if is_whole else NEGLIGIBLE)):
        raise Unusable(f"its masses up to {last + law.shift:.9g} add up to {1 - rest:.10g}, not 1")
    if goes_on:
        masses[-1] += rest
        earnings = (values + law.shift) * _from_the_top(masses)
        if earnings[-1] > earnings[: len(values) // 2].max() * (1 + TREND_AGREEMENT):
            raise Unusable(f"revenue still rises at {last + law.shift:.3g}, so no price is best")
    return values, masses / masses.sum()


def _is_foretold(rest: float, masses: Array) -> bool:
    """Returns whether the last two doublings of the value account for the chance that is left.

    Under a power law, each doubling of the value keeps the same part of the chance, so the last two
    doublings foretell all that is left. A lighter tail leaves less, and must leave little.
    """
    half = len(masses) // 2
    earlier, later = masses[half // 2 : half].sum(), masses[half:].sum()
    if not 0 < later < earlier:
        return False
    foretold = later**2 / (earlier - later)
    is_little = rest < min(AGREEMENT, foretold)
    return bool(is_little or abs(rest - foretold) <= TREND_AGREEMENT * foretold)


def _from_the_top(chances: Array) -> Array:
    """Returns the running sums from the highest value down, so that rare values are not lost."""
    return np.cumsum(chances[::-1])[::-1]
