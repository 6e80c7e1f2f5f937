"""How near `design` and `improve` come to the best SPM, found by brute force."""

from random import Random
from statistics import fmean

from proofs_tests.markets.plain import small_market
from tests.random_markets import shares_of_the_best_spm

MARKETS = 400


def rows():
    random = Random(0)
    shares = [shares_of_the_best_spm(small_market(random)) for _ in range(MARKETS)]
    for name, column in zip(("design", "improve"), zip(*shares, strict=True), strict=True):
        yield (
            f"`{name}`'s share of the best SPM, {MARKETS} markets",
            f"mean {fmean(column):.2%}, worst {float(min(column)):.2%}, "
            f"all of it on {column.count(1)}",
        )
