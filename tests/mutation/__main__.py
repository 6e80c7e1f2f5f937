"""`python -m tests.mutation` fails unless each mutant is killed or listed in survivors.toml."""

import argparse
import shutil
import sys
import tomllib
from collections import Counter
from pathlib import Path

from tests.mutation.stages import CORE, REGRESSION, describe, run_mutmut
from tests.running import ROOT

WORK = ROOT / ".mutation"
SURVIVORS = Path(__file__).with_name("survivors.toml")
KILLED = ("killed", "timeout")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__)
    add = parser.add_argument
    add("--resume", action="store_true", help="keep the first stage's results where they hold")
    add("--ending", default="", metavar="PATTERN", help="only the mutants whose numbers end so")
    options = parser.parse_args()
    if not options.resume:
        shutil.rmtree(WORK / "regression", ignore_errors=True)
    shutil.rmtree(WORK / "core", ignore_errors=True)

    chosen = [f"*__mutmut_*{options.ending}"] if options.ending else []
    first = run_mutmut(WORK / "regression", REGRESSION, chosen)
    left = [mutant for mutant, status in first.items() if status not in KILLED]
    second = run_mutmut(WORK / "core", CORE, left) if left else {}
    alive = [describe(WORK / "core", m) for m, status in second.items() if status not in KILLED]
    groups = tomllib.loads(SURVIVORS.read_text(encoding="utf-8"))["group"]
    listed = [mutant for group in groups for mutant in group["mutants"]]
    unexplained, stale = Counter(alive) - Counter(listed), Counter(listed) - Counter(alive)
    if options.ending:
        stale.clear()  # most of those listed were not run

    print(f"\n{len(first)} mutants")
    for tests, statuses in (("the regression checks", first), ("tests/core", second)):
        print(f"{sum(status in KILLED for status in statuses.values())} killed by {tests}")
    print(f"{len(alive) - unexplained.total()} listed in {SURVIVORS.name}")
    for mutant in unexplained.elements():
        print(f"SURVIVED, so a check is missing: {mutant}")
    for mutant in stale.elements():
        print(f"LISTED, but no longer a survivor: {mutant}")
    return 1 if unexplained or stale else 0


if __name__ == "__main__":
    sys.exit(main())
