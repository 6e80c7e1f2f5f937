"""Times work in a process of its own, so that its peak memory is its own too."""

import contextlib
import os
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, NamedTuple

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Timing(NamedTuple):
    seconds: float  # the median run
    gigabytes: float
    result: Any

    def __str__(self):
        return f"{self.seconds:.3g} s, {self.gigabytes:.2f} GB"


def measure(prepare, *arguments, runs=5):
    """`prepare(*arguments)` makes the input, off the clock, and returns the work to time."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_timed, prepare, arguments, runs).result()


def in_turns(*measurements, turns=7):
    """The median of each. Taking turns keeps a machine's slow spells out of their ratio."""
    timings = [[measured() for measured in measurements] for _ in range(turns)]
    return [statistics.median_low(column) for column in zip(*timings, strict=True)]


def _timed(prepare, arguments, runs):
    work, seconds = prepare(*arguments), []
    with open(os.devnull, "w") as nowhere, contextlib.redirect_stderr(nowhere):  # no progress bars
        for _ in range(runs):
            start = time.perf_counter()
            result = work()
            seconds.append(time.perf_counter() - start)
    peak = max(
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return Timing(statistics.median(seconds), peak * BYTES_PER_RSS_UNIT / 1e9, result)
