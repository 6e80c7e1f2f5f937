"""`python -m tests.benchmark [speed|limits|quality]` prints a table of measurements."""

import argparse
import os
import platform

import numpy as np
import scipy

from tests.benchmark import limits, quality, speed

TABLES = {"speed": speed.rows, "limits": limits.rows, "quality": quality.rows}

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
