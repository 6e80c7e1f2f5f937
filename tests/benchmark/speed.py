"""Speed on n buyers with 10 log-normal values and Dirichlet probabilities each."""

import tempfile
from functools import partial
from math import isqrt
from pathlib import Path

from tests.benchmark import workloads
from tests.benchmark.timing import in_turns, measure

MILLION = 10**6


def rows():
    ours, theirs = in_turns(
        lambda: measure(workloads.solve_lp, 10**4, 10**3, runs=25),
        lambda: measure(workloads.highs, 10**4, 10**3, runs=3),
    )
    yield "`solve_lp`, n = 10^4", ours
    yield "HiGHS (interior point) on the same LP", theirs
    yield "HiGHS's time over ours", f"{theirs.seconds / ours.seconds:.0f}×"
    yield "Relative gap between the two values", f"{abs(ours.result / theirs.result - 1):.0e}"

    small, large = in_turns(
        lambda: measure(workloads.design, 10**5, 10**4, runs=3),
        lambda: measure(workloads.design, MILLION, 10**5, runs=3),
    )
    yield "`design`, n = 10^5", small
    yield "`design`, n = 10^6", large
    yield "From n = 10^5 to 10^6", f"{large.seconds / small.seconds:.1f}× the time"
    yield "`design`, n = 10^6, K = 1", measure(workloads.design, MILLION, 1)
    yield "`design`, n = 10^6, K = n", measure(workloads.design, MILLION, MILLION)
    alike = measure(workloads.design, MILLION, 10**5, workloads.identical)
    yield "`design`, n = 10^6, all buyers identical", alike
    wide = measure(workloads.design_with_a_wide_buyer, 10**4, 10**3, 10**5)
    yield "`design`, n = 10^4, one buyer with 10^5 values", wide

    yield from huge_price_rows()

    yield "`optimal_revenue`, n = 200, K = 20", measure(workloads.optimal_revenue, 200, 20)
    yield "`improve`, n = 10^4, K = 100", measure(workloads.improve, 10**4, 100)
    with tempfile.TemporaryDirectory() as folder:
        path = workloads.write_csv(Path(folder, "market.csv"), workloads.log_normal_buyers(10**5))
        yield "`kspm price`, CSV of 10^6 rows", measure(workloads.price, path, "--units", 10**4)


def huge_price_rows():
    """With K = n/10 the price is out of reach. Near n/2 it is reached rarely, and counts."""
    work = workloads.revenue_with_a_huge_last_price
    for words, units in ("n/10", lambda n: n // 10), ("n/2 − 3√n", lambda n: n // 2 - 3 * isqrt(n)):
        small, large = in_turns(
            *(partial(measure, work, n, units(n), runs=3) for n in (10**5, MILLION)), turns=3
        )
        yield f"`expected_revenue`, a last price of 1e15, n = 10^5, K = {words}", small
        yield "The same at n = 10^6", f"{large}: {large.seconds / small.seconds:.1f}× the time"
