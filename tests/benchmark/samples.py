"""Prices from a sample, judged against the laws that it was drawn from."""

from itertools import product

import numpy as np

from tests.sampled_markets import LAWS, ratios

BUYERS_IN_ALL = 3_000  # over the seeds of one setting
SETTINGS = {
    "K ≥ n/10": ([(20, 2), (300, 30), (100, 40), (50, 50)], [5, 8, 16, 100]),
    "n = 300, K = 30": ([(300, 30)], [5, 8, 16]),
    "n = 300, K = 1": ([(300, 1)], [5, 16, 100]),
}


def rows():
    for (setting, sizes), (name, law) in product(SETTINGS.items(), LAWS.items()):
        found = [
            ratios(law, buyers, each, units, range(BUYERS_IN_ALL // buyers))
            for (buyers, units), each in product(*sizes)
        ]
        printed, if_known, gain = (f"{min(r):.2f} to {max(r):.2f}" for r in np.transpose(found))
        yield (
            f"{setting}; {name}",
            f"printed ÷ earned {printed}, with --known {if_known}; earned ÷ --known's {gain}",
        )
