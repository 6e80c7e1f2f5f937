"""The theorem's algorithm: round the LP's optimum to one price per buyer, highest first.

The optimum may mix one buyer between two prices, and no fixed rule for that buyer keeps the
guarantee. So we build the mechanism for each of its prices, and keep the one that earns more.
"""

from typing import Any

import numpy as np

from kspm.arithmetic import Array, Indices, as_python, is_exact, noise, stable_order
from kspm.fit.interval import with_range
from kspm.inputs.validation import checked_units
from kspm.lp import find_optimum, value_of
from kspm.market import Market, menu_of
from kspm.menu import Menu
from kspm.results import SPM, Offer, Rows, buyers_of
from kspm.revenue import revenue_of

FLOAT_ACCURACY = 1e-9


def design(market: Market, units: int) -> SPM:
    """Returns posted prices that earn at least `guarantee(units)` of the optimal auction."""
    return with_range(market, units, _rounded(market, units))


def _rounded(market: Market, units: int) -> SPM:
    menu, units = menu_of(market), checked_units(units)
    optimum = find_optimum(menu, units)
    order = np.arange(len(market))
    bound = value_of(menu, optimum)
    if optimum.mixer is None:
        return highest_first(menu, units, optimum.entries, order, bound)
    lowered = optimum.entries.copy()
    lowered[optimum.mixer] = optimum.cheaper
    cheaper = highest_first(menu, units, lowered, order, bound)
    if menu.tails[optimum.entries[optimum.mixer]] == 0:
        return cheaper  # it mixes with no offer, and one more offer at the end only adds
    # The same buyers get offers, and their order is all but sorted already.
    dearer = highest_first(menu, units, optimum.entries, buyers_of(cheaper), bound)
    return cheaper if cheaper.revenue > dearer.revenue * (1 + noise(menu.prices)) else dearer


def highest_first(menu: Menu, units: int, choice: Indices, order: Indices, bound: Any) -> SPM:
    """Returns the SPM that offers each buyer its entry in `choice`, by falling price.

    Buyers with equal prices keep their `order`.
    """
    buyers = order.compress((menu.tails.take(choice) > 0).take(order))
    prices = menu.prices.take(choice).take(buyers)
    falling = stable_order(-prices)
    buyers = buyers.take(falling)
    return mechanism(menu, units, buyers, choice.take(buyers), prices.take(falling), bound)


def mechanism(
    menu: Menu, units: int, buyers: Indices, entries: Indices, prices: Array, bound: Any
) -> SPM:
    revenue = revenue_of(menu, units, entries, prices)
    # Rounding can lift a float above its bound. A larger excess is a fault, and stays visible.
    if not is_exact(prices) and revenue <= bound * (1 + FLOAT_ACCURACY):
        revenue = min(revenue, bound)
    return SPM(Rows(Offer, buyers, prices), as_python(revenue), as_python(bound))
