"""How far the upper bound of `from_distributions` lies below the true one."""

import numpy as np
from scipy import stats

import kspm

LAWS = {
    "uniform()": stats.uniform(),
    "expon()": stats.expon(),
    "norm(10, 2)": stats.norm(10, 2),
    "lognorm(1)": stats.lognorm(1),
    "lognorm(3)": stats.lognorm(3),
    "pareto(1.5)": stats.pareto(1.5),
}
CROWDS = [(1, 1), (3, 1), (10, 3), (100, 7), (1_000, 1), (10_000, 3)]  # buyers and units


def true_bound(law, buyers, units):
    """These laws' revenue curves are concave up to their peak, so one price for all is optimal."""
    chances = np.geomspace(1e-9, min(1, units / buyers), 200_000)
    return buyers * np.max(chances * law.isf(chances))


def rows():
    for name, law in LAWS.items():
        bounds = [
            kspm.solve_lp(kspm.Market.from_distributions([law] * buyers), units).value
            / true_bound(law, buyers, units)
            for buyers, units in CROWDS
        ]
        yield f"`{name}`", f"at most {1 - min(bounds):.3%} too low"
