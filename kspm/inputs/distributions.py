"""scipy.stats distributions, as finitely many values with their true chances of a sale."""

import math
import warnings
from typing import Any

import numpy as np

from kspm.arithmetic import Array
from kspm.effort import limits
from kspm.inputs.buyers import Flat
from kspm.inputs.validation import Blame, checked_count, described

DEFAULT_POINTS = 500
RAREST = 1e-15  # the grid stops where a sale is this unlikely
LONGEST_SUM = 2**16  # where SciPy finds a tail by adding up masses, the grid stops here


def from_distributions(rows: list[Any], points: int, blame: Blame) -> Flat:
    if checked_count(points, "points") < 2:
        raise ValueError("points must be at least 2")
    known: dict[int, tuple[Array, Array]] = {}
    for buyer, row in enumerate(rows):
        if id(row) not in known:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                known[id(row)] = _values_and_chances(row, int(points), blame(buyer))
    pairs = [known[id(row)] for row in rows]
    sizes = np.array([len(values) for values, _ in pairs], np.intp)
    limits.check_distribution(int(sizes.sum()))
    values, chances = (np.concatenate([[], *(pair[part] for pair in pairs)]) for part in (0, 1))
    return sizes, np.maximum(values, 0), chances  # below 0, as at 0, a buyer pays nothing


def _values_and_chances(law: Any, points: int, who: str) -> tuple[Array, Array]:
    try:
        low, high = map(float, law.support())
        above = getattr(law, "sf", None) or law.ccdf
    except (AttributeError, TypeError):
        raise TypeError(
            f"{who}: expected one scipy.stats distribution with its parameters, "
            f"such as lognorm(1), not {described(law)}"
        ) from None
    if not low <= high:
        raise ValueError(f"{who}: the distribution's parameters are not valid")
    family = getattr(law, "dist", law)
    if hasattr(family, "xk"):
        return family.xk + (low - family.xk[0]), np.asarray(family.pk, float) / family.pk.sum()
    middle = float(law.median())
    # The newer classes give every distribution a pmf, which is 0 for a continuous one.
    if not (hasattr(law, "pmf") and law.pmf(middle) > 0):
        return _grid(above, max(low, 0), middle, high, points, on_lattice=False)
    if math.isfinite(high - low):
        limits.check_distribution(int(high - low) + 1)
        values = low + np.arange(round(high - low) + 1)
        chances = -np.diff(above(values), prepend=1) if low % 1 else law.pmf(values)
        return values, chances / chances.sum()
    if _adds_up_masses(family):
        high = max(low, 0) + LONGEST_SUM
    first = low if low >= 0 else middle % 1 - (middle % 1 > 0)
    return _grid(lambda price: above(price - 0.5), first, middle, high, points, on_lattice=True)


def _adds_up_masses(family: Any) -> bool:
    from scipy.stats import rv_discrete

    hooks = ("_cdf", "_sf")  # a subclass overrides them if it has a formula
    return all(getattr(type(family), name, None) is getattr(rv_discrete, name) for name in hooks)


def _grid(
    accepts: Any, low: float, middle: float, high: float, points: int, on_lattice: bool
) -> tuple[Array, Array]:
    """Keep halving the gaps in which both the price and the chance of a sale change the most."""
    second = middle if middle > low else min(low + 1, high if high > low else 1)
    prices = np.array([low, second], float)
    tails = np.nan_to_num(accepts(prices))
    while len(prices) < points:
        tops, ends = np.append(prices[1:], min(high, 4 * prices[-1])), np.append(tails[1:], 0)
        cuts = np.where(prices > 0, np.sqrt(abs(prices)) * np.sqrt(tops), (prices + tops) / 2)
        cuts = low + np.ceil(cuts - low) if on_lattice else cuts
        # Rare sales count for less, but not much less, since a long tail can earn the most.
        losses = (1 - prices / tops) * (tails - ends) * np.maximum(tails, RAREST) ** -0.75
        # No seller asks less than the price that earns most from a lone buyer.
        best = np.argmax(prices * tails)
        losses[:best] *= np.minimum(1, tops[:best] / prices[best]) ** 2
        losses[~((prices < cuts) & (cuts < tops) & (tails > RAREST) & (losses > 0))] = 0
        if not losses.any():
            break
        worst = np.argsort(-losses)[: points - len(prices)]
        worst = np.sort(worst[losses[worst] >= losses.max() / 8])
        prices = np.insert(prices, worst + 1, cuts[worst])
        tails = np.insert(tails, worst + 1, accepts(cuts[worst]))
        tails = np.minimum.accumulate(np.maximum(np.nan_to_num(tails), 0))
    tails[0] = 1
    return prices, tails - np.append(tails[1:], 0)
