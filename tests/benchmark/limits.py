"""What work at each stated limit costs. One run each; together they take many minutes."""

import tempfile
from fractions import Fraction
from pathlib import Path
from random import Random

import kspm
from kspm.effort import limits
from tests.benchmark import workloads
from tests.benchmark.timing import measure


def rows():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "market.csv")
        for what, n, values, options in [
            ("`--copies`, 10^7 buyers × 5 values, K = 10^6", 10, 5, (10**6, "--copies", 10**6)),
            ("`--exact`, 20,000 buyers × 50 values, K = 80", 20_000, 50, (80, "--exact")),
            ("`--exact`, 1,800 buyers × 10 values, K = 900", 1_800, 10, (900, "--exact")),
        ]:
            workloads.write_csv(path, _in_thousandths(n, values))
            yield what, measure(workloads.price, path, "--units", *options, runs=1)

    n = limits.IMPROVE_BUYERS
    K = limits.IMPROVE_BUYERS_TIMES_UNITS // n
    yield f"`improve`, n = {n:,}, K = {K:,}", measure(workloads.improve, n, K, runs=1)
    n = limits.OPTIMAL_VALUES // 10
    K = limits.OPTIMAL_VALUES_TIMES_UNITS // limits.OPTIMAL_VALUES
    timing = measure(workloads.optimal_revenue, n, K, runs=1)
    yield f"`optimal_revenue`, n = {n:,}, K = {K:,}", timing
    yield "Exact `improve`, n = 550, K = 200", measure(_exact_improve, 550, 200, runs=1)
    timing = measure(_exact_optimal_revenue, 500, 130, runs=1)
    yield "Exact `optimal_revenue`, n = 500, K = 130", timing


def _in_thousandths(n, values_each=10):
    """Whole values, and probabilities of three decimals: 3 digits of denominators a buyer."""
    random = Random(0)
    for _ in range(n):
        cuts = [0, *sorted(random.sample(range(1, 1000), values_each - 1)), 1000]
        values = random.sample(range(1, 10_000), values_each)
        yield {v: Fraction(cuts[at + 1] - cuts[at], 1000) for at, v in enumerate(values)}


def _exact_improve(n, K):
    market = kspm.Market(_in_thousandths(n))
    return lambda: kspm.improve(market, K, kspm.design(market, K)).revenue


def _exact_optimal_revenue(n, K):
    market = kspm.Market(_in_thousandths(n))
    return lambda: kspm.optimal_revenue(market, K)
