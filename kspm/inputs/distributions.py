"""scipy.stats distributions, as finitely many values with their true chances of a sale.

There are two routes to those chances, the tail and the density, and either can be far off. So the
tail is used if the density bears it out. If not, `_settled` chooses, and says so where it matters.
"""

import math
import warnings
from typing import Any, NamedTuple

import numpy as np

from kspm.arithmetic import Array
from kspm.effort import limits
from kspm.effort.progress import track
from kspm.inputs import tails, verification
from kspm.inputs.buyers import Flat
from kspm.inputs.grid import PriceGrid, as_chances, grid_for, integers_spanned, still_rises
from kspm.inputs.law import Law, Unusable, is_discrete, law_of
from kspm.inputs.true_tail import TrueTail
from kspm.inputs.validation import Blame, checked_count, described
from kspm.inputs.verification import BODY

DEFAULT_POINTS = 500
CALLERS_FRAME = 3  # from here, through Market.from_distributions


class Discretised(NamedTuple):
    values: Array
    chances: Array
    warning: str = ""
    law: Law | None = None  # the route that was trusted, unless the values are all that there are


def from_distributions(
    rows: list[Any], points: int, blame: Blame
) -> tuple[Flat, list[TrueTail | None]]:
    """Returns each buyer's grid, and what gives its chances between the grid's prices."""
    if checked_count(points, "points") < 2:
        raise ValueError("points must be at least 2")
    known: dict[int, Discretised] = {}
    continuous = sum(hasattr(row, "support") and not is_discrete(row) for row in rows)
    due = continuous * int(points)  # a discrete one may have fewer to give, and is counted as read
    limits.check_distribution(due)
    for buyer, row in enumerate(track("reading distributions", rows)):
        if id(row) in known:
            continue
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                known[id(row)] = _discretised(row, int(points), blame(buyer))
        except Unusable as cause:
            raise ValueError(f"{blame(buyer)}: {cause}; use Market.from_samples instead") from None
        due += len(known[id(row)].values) if is_discrete(row) else 0
        limits.check_distribution(due, is_part=True)
        if warning := known[id(row)].warning:
            warnings.warn(f"{blame(buyer)}: {warning}", stacklevel=CALLERS_FRAME)
    found = [known[id(row)] for row in rows]
    sizes = np.array([len(one.values) for one in found], np.intp)
    limits.check_distribution(int(sizes.sum()))
    values = np.concatenate([[], *(one.values for one in found)])
    chances = np.concatenate([[], *(one.chances for one in found)])
    true_tails = {id(row): TrueTail(law) for row in rows if (law := known[id(row)].law)}
    flat = sizes, np.maximum(values, 0), chances  # below 0, as at 0, a buyer pays nothing
    return flat, [true_tails.get(id(row)) for row in rows]


def _discretised(given: Any, points: int, who: str) -> Discretised:
    from scipy.stats import rv_histogram

    try:
        low, high = map(float, given.support())
        family = getattr(given, "dist", given)
        if hasattr(family, "xk") and low <= high:  # it is a list of values already
            chances = np.asarray(family.pk, float) / family.pk.sum()
            return Discretised(family.xk + (low - family.xk[0]), chances)
        if not callable(given.median):
            raise TypeError
    except (AttributeError, TypeError):
        wanted = "one scipy.stats distribution with its parameters, such as lognorm(1)"
        raise TypeError(f"{who}: expected {wanted}, not {described(given)}") from None
    if not low <= high:
        raise Unusable("the distribution's parameters are not valid")
    law = law_of(given)
    if law.step and math.isfinite(high - low):
        return _whole_table(law)
    if law.step and law.tail and points > limits.COPIED_VALUES:
        spanned = integers_spanned(law, grid_for(law, DEFAULT_POINTS))
        limits.check_distribution(min(points, spanned), is_part=spanned < points)

    # Fewer points are a part of the same grid, so that they are checked as well.
    full = max(points, DEFAULT_POINTS)
    if not law.tail:
        law, grid, warning = *_by_density(law, full), ""
    elif not law.density or type(family) is rv_histogram:  # whose cdf is the sum of its bins
        grid, warning = grid_for(law, full), ""
    else:
        law, grid, warning = _settled(law, full)
    if still_rises(law, grid):
        raise Unusable(f"revenue still rises at {grid.prices[-1]:.3g}, so no price is best")
    prices, chances = as_chances(grid, points)
    return Discretised(prices + law.shift, chances, warning, law)


def _settled(law: Law, points: int) -> tuple[Law, PriceGrid, str]:
    """Returns the route to trust, its grid, and a warning if the other one says something else."""
    grid = grid_for(law, points)
    mismatch = verification.first_mismatch(law, grid)
    if mismatch is None and not still_rises(law, grid):
        return law, grid, ""
    place, gap = mismatch or verification.Mismatch(len(grid.prices) - 1, 0)
    if _may_end_at(place, law, grid):
        return law._replace(high=grid.prices[place]), grid.only(slice(place + 1)), ""
    disagreement = _disagreement(law, grid.prices[place])
    try:
        if not law.tail_is_newer:
            other, own_grid = _by_density(law, points)
            assert other.tail
            differs = abs(other.tail(grid.prices) - grid.tails)[1:].max(initial=0) > BODY
            return other, own_grid, f"{disagreement}; the latter was used" if differs else ""
    except Unusable:
        if not verification.ends_at_zero(law, grid) or not grid.tails[1:].any():
            raise
    unchecked = law._replace(density=None)
    is_rounding = gap <= BODY and not law.is_users  # as in the masses of Poisson(1e10)
    is_far_out = grid.tails[place] <= BODY
    warning = "" if is_rounding or is_far_out else f"{disagreement}; the cdf was used"
    return unchecked, grid_for(unchecked, points), warning


def _may_end_at(place: int, law: Law, grid: PriceGrid) -> bool:
    """Returns whether the grid may end at this price.

    Far out, where neither route is of use and little is earned, higher values can count as this
    price. Its own chance of a sale is still a checked one.
    """
    earnings = grid.earnings(law)
    is_rare = grid.tails[place] < BODY * grid.tails[earnings.argmax()]
    if not (is_rare and earnings[place:].max() < earnings.max() / 2):
        return False
    return not tails.density_carries_on(law, grid.prices[place], grid.tails[place])


def _by_density(law: Law, points: int) -> tuple[Law, PriceGrid]:
    law = tails.by_adding_masses(law) if law.step else tails.by_integrating(law)
    return law, grid_for(law, points)


def _whole_table(law: Law) -> Discretised:
    limits.check_distribution(int(law.high - law.low) + 1)
    if not (law.tail and law.is_users):  # SciPy's own tails here are slow sums of the same masses
        values, chances = tails.table(law, law.low, law.high)
        return Discretised(values + law.shift, chances)
    assert law.density
    values = np.arange(law.low, law.high + 1)
    by_tail = -np.diff([1, *law.tail(values[1:]), 0])
    gaps = abs(np.cumsum(by_tail - law.density(values)))
    warning = _disagreement(law, values[(gaps > BODY).argmax()]) if gaps.max() > BODY else ""
    if warning and law.tail_is_newer and by_tail.min() >= 0:
        return Discretised(values + law.shift, by_tail, f"{warning}; the cdf was used")
    chances = tails.table(law, law.low, law.high)[1]
    return Discretised(values + law.shift, chances, warning and f"{warning}; the latter was used")


def _disagreement(law: Law, price: float) -> str:
    other = "pmf" if law.step else "density"
    return f"from about {price + law.shift:.3g} on, its cdf disagrees with its {other}"
