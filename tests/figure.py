"""`python -m tests.figure` draws docs/share.png: what `design` earns of the optimal auction."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

import kspm
from proofs_tests.examples.markets import tight
from tests.random_markets import log_normal
from tests.running import ROOT

UNITS = [1, 2, 3, 5, 8, 12, 20, 32, 50]
RANDOM_MARKETS = 40
MOST_BUYERS_PER_UNIT = 10
TIGHT_BUYERS_PER_UNIT, DELTA = 100, 1e-6


def share(market, K):
    return kspm.design(market, K).revenue / kspm.optimal_revenue(market, K)


def tight_share(K):
    return share(kspm.Market(tight(TIGHT_BUYERS_PER_UNIT * K, K, DELTA).buyers), K)


def random_shares(K):
    random = np.random.default_rng(K)
    for n in random.integers(K + 1, MOST_BUYERS_PER_UNIT * K, RANDOM_MARKETS, endpoint=True):
        yield share(kspm.Market.from_arrays(*log_normal(n, values_each=3, seed=random)), K)


def draw():
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.scatter(
        np.repeat(UNITS, RANDOM_MARKETS),
        [earned for K in UNITS for earned in random_shares(K)],
        label=f"random markets, {RANDOM_MARKETS} for each K",
        color="tab:blue",
        alpha=0.3,
        s=16,
        linewidths=0,
    )
    shares = [tight_share(K) for K in UNITS]
    label = f"the tight family, n = {TIGHT_BUYERS_PER_UNIT}K"
    axes.plot(UNITS, shares, "o", color="tab:red", fillstyle="none", label=label, zorder=3)
    every = range(1, UNITS[-1] + 1)
    axes.plot(every, [kspm.guarantee(K) for K in every], "k", label="c(K), the guarantee")
    stirling = [1 - 1 / math.sqrt(math.tau * K) for K in every]
    axes.plot(every, stirling, "--", color="tab:orange", label="1 − 1/√(2πK), Stirling's bound")

    axes.set(xscale="log", xlabel="Units, K", ylabel="Share of the optimal auction's revenue")
    axes.set_xticks(UNITS, map(str, UNITS))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.25)
    axes.legend(loc="lower right", frameon=False)
    return figure


if __name__ == "__main__":
    draw().savefig(ROOT / "docs/share.png", dpi=130)
