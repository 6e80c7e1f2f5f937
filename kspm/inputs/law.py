"""A scipy.stats distribution as the two routes to its chances: its tail, and its density."""

import copy
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from kspm.arithmetic import Array

Curve = Callable[[Any], Array]

NARROWEST = 1e-12  # relative; after a shift and a scaling, floats can resolve no more
FLAT = 1e-3  # a tail that changes less than this over 100 of those gaps has stopped falling
TAIL_HOOKS = ("sf", "_sf")
CDF_HOOKS = ("cdf", "_cdf")
DENSITY_HOOKS = ("pdf", "_pdf", "_logpdf", "pmf", "_pmf", "_logpmf")
# What a sound formula raises far out or off its table. Any other error is a bug, and is passed on.
NUMERICAL_FAULTS = (ArithmeticError, ValueError, LookupError, RuntimeError, MemoryError)


class Unusable(Exception):
    """No result that can be verified."""


class Law(NamedTuple):
    """On the integers, x is a point before the shift: what a buyer pays is x + shift."""

    low: float
    middle: float
    high: float
    tail: Curve | None  # Pr[value ≥ x]; None where SciPy would only add up or integrate
    density: Curve | None  # or the masses
    step: int = 0  # 1 on the integers
    shift: float = 0.0
    top_mass: float = 0.0  # Pr[value = high], for a continuous one whose values are capped
    is_users: bool = False
    tail_is_newer: bool = False  # a subclass replaced it, and left the density as it was


def is_discrete(given: Any) -> bool:
    classes = type(getattr(given, "dist", given)).__mro__  # the newer base class is not public
    return any(kind.__name__ in ("rv_discrete", "DiscreteDistribution") for kind in classes)


def law_of(given: Any) -> Law:
    from scipy import stats

    family = getattr(given, "dist", given)
    step = int(is_discrete(given))
    is_users, shift = not type(family).__module__.startswith("scipy."), 0.0
    if step and given is not family:  # SciPy loses points when it subtracts a shift such as 0.9
        shapes, options = given.args[: family.numargs], dict(given.kwds)
        shift = float(options.pop("loc", sum(given.args[family.numargs :])))
        given = family(*shapes, **options)
    if is_users and isinstance(family, stats.rv_continuous):
        given = copy.copy(given) if given is family else family(*given.args, **given.kwds)
        own = getattr(given, "dist", given)
        own._pdf = _guarded(own._pdf)  # a user's formula may take no arrays

    tail_age, cdf_age, density_age = (
        _age(family, hooks) for hooks in (TAIL_HOOKS, CDF_HOOKS, DENSITY_HOOKS)
    )
    low, high = map(float, given.support())
    law = Law(low, float(_guarded(lambda _: given.median())(0)), high, None, None, step, shift)
    if step or density_age < math.inf:
        law = law._replace(density=_guarded(given.pmf if step else given.pdf))
    if min(tail_age, cdf_age) < math.inf:
        # A subclass that replaces only the cdf inherits a tail that no longer goes with it.
        is_stale = is_users and cdf_age < tail_age
        above = (lambda x: 1 - given.cdf(x)) if is_stale else getattr(given, "sf", None)
        law = _with_tail(law, _guarded(above or given.ccdf))
    is_newer = is_users and min(tail_age, cdf_age) < density_age
    return law._replace(is_users=is_users, tail_is_newer=is_newer)


def _age(family: Any, hooks: tuple[str, ...]) -> float:
    """Returns how many classes up one of these is defined; infinite if SciPy's generic one is in
    use."""
    from scipy.stats import rv_continuous, rv_discrete

    if not isinstance(family, rv_continuous | rv_discrete):  # the newer kind has both routes
        return 0 if hooks is not DENSITY_HOOKS or hasattr(family, "pdf") else math.inf
    for age, kind in enumerate(type(family).__mro__):
        if kind in (rv_continuous, rv_discrete):
            break
        if not vars(kind).keys().isdisjoint(hooks):
            return age
    return math.inf


def _with_tail(law: Law, above: Curve) -> Law:
    """Returns the law with its chance of a sale.

    `above` is Pr[value > x]. That leaves out a mass at x, as on the integers or at a cap.
    """
    if law.step:
        return law._replace(tail=lambda prices: above(prices - 1))
    if not math.isfinite(law.high):
        return law._replace(tail=above)
    gap = NARROWEST * max(abs(law.high), law.high - law.middle)
    near, further = above(law.high - gap * np.array([1, 100]))
    # With no mass at the cap, the tail would shrink as it comes nearer.
    top_mass = float(near) if further < near * (1 + FLAT) else 0.0
    return law._replace(
        tail=lambda prices: np.where(prices >= law.high, top_mass, above(prices)), top_mass=top_mass
    )


def _guarded(function: Any) -> Curve:
    """Returns the function, giving NaN wherever its arithmetic fails.

    One that takes no arrays is asked point by point.
    """

    def guarded(*arrays: Any) -> Any:
        if np.ndim(arrays[0]):
            with suppress(TypeError, AttributeError, *NUMERICAL_FAULTS):
                return np.asarray(function(*arrays), float)
            return np.vectorize(guarded, [float])(*arrays)
        with suppress(*NUMERICAL_FAULTS):
            return np.asarray(function(*arrays), float)
        return np.nan

    return guarded
