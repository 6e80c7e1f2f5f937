"""`python -m tests.benchmark [TABLE]` prints a table of measurements."""

import argparse
import os
import platform

import numpy as np
import scipy

from tests.benchmark import grids, limits, quality, samples, speed

TABLES = {m.__name__.rpartition(".")[2]: m.rows for m in (speed, limits, quality, samples, grids)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.benchmark")
    parser.add_argument("table", nargs="?", choices=list(TABLES), default="speed")
    rows = TABLES[parser.parse_args().table]
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__}\n\n| What | Measured |\n|---|---|"
    )
    for what, measured in rows():
        print(f"| {what} | {measured} |", flush=True)
