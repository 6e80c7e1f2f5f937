"""What the proved algorithm does beyond the promises. Each raises `Differs` if kspm does not."""

from typing import Any

import numpy as np

from proofs_tests.examples.model import Instance
from proofs_tests.guard.built_in import proved_offers
from proofs_tests.oracles.tables import Sequential
from proofs_tests.regression.use import Differs, Use, is_below


def design_is_the_better_rounding(use: Use, offers: Sequential, earned: Any) -> None:
    """Its prices fall, and it earns what the better of the mixing buyer's prices does."""
    if (offers.prices[:-1] < offers.prices[1:]).any():
        raise Differs("its prices do not fall")
    rows, _ = use.lp_offers
    twice = np.flatnonzero(np.bincount(rows.buyers)[rows.buyers] > 1)
    roundings = [rows.part(np.arange(len(rows.buyers)) != row) for row in twice] or [rows]

    def revenue(rounding: Sequential) -> Any:
        is_its_own = all(map(np.array_equal, rounding, offers))
        return earned if is_its_own else use.revenue(rounding)

    best = max(revenue(rounding.highest_first()) for rounding in roundings)
    if is_below(earned, best) or is_below(best, earned):
        raise Differs(f"it earns {float(earned)}, and the LP's better rounding {float(best)}")


def design_is_the_proved_one(use: Use, market: Instance) -> None:
    """It earns exactly what the `design` of the lemmas does. Only a small market can be run."""
    offers = proved_offers(market)
    buyers, prices = np.array(offers, object).reshape(-1, 2).T
    found, right = use.spm.revenue, use.revenue(Sequential(buyers.astype(int), prices))
    if is_below(found, right) or is_below(right, found):
        raise Differs(f"it earns {float(found)}, and the proved algorithm {float(right)}")
