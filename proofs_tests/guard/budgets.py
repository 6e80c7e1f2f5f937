"""How much a search tries, in counted work."""

import math
from typing import NamedTuple

from proofs_tests.guard.schedule import CORPUS, Row


class Budget(NamedTuple):
    """How much of the schedule a search takes, and how long it hunts."""

    part: float  # of the small cases that are drawn
    hunt: float  # in the work of worst/hunting.py
    sample: int = 0  # if not 0, a row of large markets gets so many cases, at its first size
    shrinking: float = math.inf  # a cap on that, in the work of runner/shrinking.py

    def counts(self, row: Row) -> dict[int, int]:
        """How many cases of the row at each size."""
        if row.is_small:
            part = 1 if row.generators is CORPUS else self.part
            return {size: int(count * part) for size, count in row.counts.items()}
        if not self.sample:
            return dict(row.counts)
        first = [] if row.is_costly or row.is_dense else list(row.counts.items())[:1]
        return {size: min(count, self.sample) for size, count in first}


# From 10,000 to 20,000 calls on small markets, which bring known constants to within 0.01.
LONG_HUNT = 2.4e7
# The families are tight for c(K), so a hunt of about 1,500 calls need only polish them.
FULL = Budget(part=1, hunt=1.5e6)
LIGHT = Budget(part=1 / 5, hunt=1.5e5, sample=7)  # where a stronger check is made too
