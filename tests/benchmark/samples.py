"""Prices from a sample, evaluated on the distributions that it was drawn from."""

from itertools import chain, product

import kspm
from tests.sampled_markets import BUYERS, LAWS, Summary, Trial, improved

FILES = 10  # for each setting
SIZES = {  # buyers, rows of each, units, copies and the algorithm
    "300 buyers, 5 rows, K = 1": (300, 5, 1, 1, kspm.design),
    "300 buyers, 3 rows, K = 100": (300, 3, 100, 1, kspm.design),
    "100 buyers, 20 rows, K = 10": (100, 20, 10, 1, kspm.design),
    "50 buyers, 100 rows, K = 1": (50, 100, 1, 1, kspm.design),
    "20 buyers, 8 rows, K = 5": (20, 8, 5, 1, kspm.design),
    "The same, `--improve`": (20, 8, 5, 1, improved),
    "3 buyers, 10 rows, K = 1": (3, 10, 1, 1, kspm.design),
    "2 buyers, 30 rows, `--copies 20`, K = 10": (2, 30, 10, 20, kspm.design),
}


def rows():
    everything = []
    for name, (buyers, each, *pricing) in SIZES.items():
        settings = {
            f"{law}, {kind}": [
                Trial.drawn(law, kind, buyers, each, seed).figures(*pricing)
                for seed in range(FILES)
            ]
            for law, kind in product(LAWS, BUYERS)
        }
        everything += chain(*settings.values())
        summaries = {setting: Summary.of(files) for setting, files in settings.items()}
        worst = min(summaries, key=lambda setting: summaries[setting].covered)
        ratios = [summary.printed_over_earned for summary in summaries.values()]
        yield (
            name,
            f"{_shown(Summary.of([*chain(*settings.values())]))}; by setting, printed ÷ earned "
            f"{min(ratios):.2f} to {max(ratios):.2f}, and covers at worst "
            f"{summaries[worst].covered:.0%} ({worst})",
        )
    yield "All", _shown(Summary.of(everything))


def _shown(summary):
    return "covers {:.0%}, ±{:.0%}, printed ÷ earned {:.2f}, earned ÷ ideal {:.2f}".format(*summary)
