"""scipy.stats distributions, as finitely many values with their true chances of a sale.

SciPy's tails can be far off, so none is used unless the density or the masses add up to it. Failing
that, they give the tail themselves, if they add up to 1.
"""

import copy
import math
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from kspm.arithmetic import Array
from kspm.effort import limits
from kspm.inputs import grid, tails
from kspm.inputs.buyers import Flat
from kspm.inputs.validation import Blame, checked_count, described

DEFAULT_POINTS = 500


def from_distributions(rows: list[Any], points: int, blame: Blame) -> Flat:
    if checked_count(points, "points") < 2:
        raise ValueError("points must be at least 2")
    known: dict[int, tuple[Array, Array]] = {}
    for buyer, row in enumerate(rows):
        try:
            if id(row) not in known:
                with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                    known[id(row)] = _values_and_chances(row, int(points), blame(buyer))
        except grid.Unusable as cause:
            raise ValueError(f"{blame(buyer)}: {cause}; use Market.from_samples instead") from None
    pairs = [known[id(row)] for row in rows]
    sizes = np.array([len(values) for values, _ in pairs], np.intp)
    limits.check_distribution(int(sizes.sum()))
    values, chances = (np.concatenate([[], *(pair[part] for pair in pairs)]) for part in (0, 1))
    return sizes, np.maximum(values, 0), chances  # below 0, as at 0, a buyer pays nothing


def _values_and_chances(given: Any, points: int, who: str) -> tuple[Array, Array]:
    try:
        low, high = map(float, given.support())
        family = getattr(given, "dist", given)
        if hasattr(family, "xk") and low <= high:
            return family.xk + (low - family.xk[0]), np.asarray(family.pk, float) / family.pk.sum()
        law, has_tail = _law(given, family)
    except (AttributeError, TypeError):
        wanted = "one scipy.stats distribution with its parameters, such as lognorm(1)"
        raise TypeError(f"{who}: expected {wanted}, not {described(given)}") from None
    if not low <= high:
        raise grid.Unusable("the distribution's parameters are not valid")
    if law.step and math.isfinite(high - low):
        limits.check_distribution(int(high - low) + 1)
        values, chances = tails.table(law, law.low, law.high)
        return values + law.shift, chances
    found = grid.prices_for(law, max(points, DEFAULT_POINTS)) if has_tail else None
    if found is None or (law.density and not tails.is_borne_out(law, found[0])):
        law = tails.by_adding_masses(law) if law.step else tails.by_integrating(law)
        found = grid.prices_for(law, max(points, DEFAULT_POINTS))
    prices, chances = grid.finished(law, *found, points)
    return prices + law.shift, chances


def _law(given: Any, family: Any) -> tuple[grid.Law, bool]:
    """And whether its tail has a formula, where SciPy would otherwise add up or integrate."""
    from scipy.stats import rv_continuous, rv_discrete

    def defines(*hooks: str) -> bool:
        base = rv_discrete if isinstance(family, rv_discrete) else rv_continuous
        return any(getattr(type(family), name, None) is not getattr(base, name) for name in hooks)

    kinds = {kind.__name__ for kind in type(family).__mro__}  # the newer base class is not public
    step, shift = int("DiscreteDistribution" in kinds or isinstance(family, rv_discrete)), 0.0
    if step and given is not family:  # SciPy loses points when it subtracts a shift such as 0.9
        shapes, options = given.args[: family.numargs], dict(given.kwds)
        shift = float(options.pop("loc", sum(given.args[family.numargs :])))
        given = family(*shapes, **options)
    if isinstance(family, rv_continuous) and not type(family).__module__.startswith("scipy."):
        given = copy.copy(given) if given is family else family(*given.args, **given.kwds)
        own = getattr(given, "dist", given)
        own._pdf = _guarded(own._pdf)  # a user's formula may take no arrays
    above = _guarded(getattr(given, "sf", None) or given.ccdf)
    has_density = step or (hasattr(given, "pdf") and defines("_pdf", "_logpdf"))
    density = _guarded(given.pmf if step else given.pdf) if has_density else None
    low, high = map(float, given.support())
    middle = float(_guarded(lambda _: given.median())(0))
    law = grid.Law(low, middle, high, lambda prices: above(prices - step), density, step, shift)
    return law, defines("_cdf", "_sf")


def _guarded(function: Any) -> grid.Curve:
    """NaN wherever it raises. One that takes no arrays is asked point by point."""

    def guarded(*arrays: Any) -> Any:
        with suppress(Exception):
            return np.asarray(function(*arrays), float)
        return np.vectorize(guarded, [float])(*arrays) if np.ndim(arrays[0]) else np.nan

    return guarded
