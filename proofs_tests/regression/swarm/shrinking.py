"""Makes a failing market smaller, for as long as one small budget lasts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from proofs_tests.oracles.tables import Table

Market = tuple[Table, int]
WORK_FOR_A_RUN = 6e6  # in the units of work.py, so some seconds; a process has one such budget
MOST_PIECES = 16  # finer cuts would take the whole budget, and gain little


@dataclass
class Budget:
    """Shared by all failures, since one edit can fail a hundred checks."""

    left: float = WORK_FOR_A_RUN


def shrunk(
    market: Market, fails: Callable[[Market], bool], cost: Callable[[Market], float], budget: Budget
) -> Market:
    """Takes each smaller market that still fails, until none does or half the budget is gone."""
    reserve = budget.left / 2
    while True:
        for candidate in _smaller(*market):
            if budget.left - (price := cost(candidate)) < reserve:
                return market
            budget.left -= price
            if fails(candidate):
                market = candidate
                break
        else:
            return market


def _smaller(table: Table, K: int) -> Iterator[Market]:
    """Without a piece of the buyers, of the stock or of each menu. Large pieces go first."""
    n, ranks = len(table), np.arange(len(table.values)) - table.starts[table.owners]
    if not table.masses.all():
        yield table.of_rows(table.masses > 0), K
    pieces = 2
    while pieces <= MOST_PIECES:
        for piece in range(pieces if pieces < 2 * n else 0):
            rest = table.of_buyers(np.flatnonzero(np.arange(n) * pieces // n != piece))
            if 0 < len(rest) < n:
                yield from ((rest, units) for units in sorted({max(1, K * len(rest) // n), K}))
        if K >= pieces:
            yield table, K - K // pieces
        for piece in range(pieces if pieces < 2 * table.sizes.max(initial=0) else 0):
            is_kept = ranks * pieces // table.sizes.max() != piece
            is_kept |= (table.total(table.masses * is_kept) == 0)[table.owners]
            if not is_kept.all():
                yield table.of_rows(is_kept), K
        pieces *= 2
