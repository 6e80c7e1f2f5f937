"""What prices earn on observations that they were not fitted to, by cross-validation.

Each fold prices three quarters of each buyer's rows, and runs those offers on the other quarter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kspm.arithmetic import Array, Indices
from kspm.inputs.offers import checked_offers
from kspm.market import Market, market_of
from kspm.menu import Menu, entries_at, tabulate
from kspm.reading.buyers import Observations, repeated
from kspm.results import SPM
from kspm.revenue import revenue_of

FOLDS = 4
# With more buyers than these, pricing is much of the command's time, so only one fold is run.
MOST_BUYERS_FOR_ALL_FOLDS, MOST_TO_IMPROVE_IN_ALL_FOLDS = 20_000, 700


class HeldOut(NamedTuple):
    revenue: float | None  # None if no buyer has two rows
    left_out: int  # buyers with one row, which cannot be both fitted to and tested on


def held_out(
    observed: Observations, units: int, method: Callable[[Market], SPM], improves: bool
) -> HeldOut:
    """The same for any order of the rows."""
    by_name = np.argsort(np.argsort(np.array(observed.names, object)))
    buyers, values = by_name[observed.buyers], observed.values.astype(float)
    is_used = (counts := np.bincount(buyers)) > 1
    left_out = int(np.count_nonzero(~is_used)) * observed.copies
    if not is_used.any():
        return HeldOut(None, left_out)
    rows = np.lexsort([values, buyers])
    values, sizes = values[rows[is_used[buyers[rows]]]], counts[is_used]
    owners = np.repeat(np.arange(len(sizes)), sizes)

    # RandomState is frozen, so every version of NumPy deals the same folds.
    shuffled = np.argsort(owners + np.random.RandomState(0).random(len(owners)), kind="stable")
    values, turns = values[shuffled], np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]
    most = MOST_TO_IMPROVE_IN_ALL_FOLDS if improves else MOST_BUYERS_FOR_ALL_FOLDS
    revenues = []
    for fold in range(FOLDS if len(sizes) * observed.copies <= most else 1):
        is_held = (turns - fold) % np.minimum(FOLDS, sizes)[owners] == 0
        fitted, test = (_menu(owners[part], values[part]) for part in (~is_held, is_held))
        market = market_of(repeated(fitted, observed.copies), None)
        _, asked, prices = checked_offers(market, method(market).offers)
        entries = entries_at(test, asked % len(sizes), prices)
        revenues.append(revenue_of(test, units, entries, prices))
    return HeldOut(float(np.mean(revenues)), left_out)


def _menu(owners: Indices, values: Array) -> Menu:
    return tabulate(np.bincount(owners), values, np.ones(len(values)))
