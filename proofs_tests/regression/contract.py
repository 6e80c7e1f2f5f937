"""The step `contract`, as a check of `kspm.design`; and where its answers are not the proved ones.

Falling short of the contract raises `Differs`. Any other difference fails nothing: it is noted, and
turns the verdict from "matches" into "conforms".
"""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from proofs_tests.examples.lottery import proved_offers
from proofs_tests.examples.model import Instance
from proofs_tests.oracles.tables import Sequential
from proofs_tests.regression.testcase import Differs, TestCase, is_below

DIFFERENCES: list[str] = []  # since they were last collected
MOST_MIXERS_TRIED = 20  # alike buyers can each be the one who mixes, and one of them will do


def note_unless(is_as_proved: Any, words: str) -> None:
    """Notes an answer that is not the proved algorithm's. A mutant of kspm may not even do that."""
    if not is_as_proved:
        DIFFERENCES.append(words)
        assert "mutmut" not in sys.modules, words


def design_keeps_the_contract(case: TestCase, offers: Sequential, earned: Any) -> None:
    """Raises Differs unless the offers earn what the better rounding of an optimum does:
    `solve_lp`'s, or another optimum that they round."""
    rows, _ = case.lp_offers
    twice = np.flatnonzero(np.bincount(rows.buyers)[rows.buyers] > 1)
    # A price that mixes with no offer is the better rounding, as the kernel proves.
    roundings = [rows.part(np.arange(len(rows.buyers)) != row) for row in twice] or [rows]

    def revenue(rounding: Sequential) -> Any:
        rounding = rounding.highest_first()
        is_its_own = all(map(np.array_equal, rounding, offers))
        return earned if is_its_own else case.revenue(rounding)

    def is_short_of(others: list[Sequential]) -> bool:
        return is_below(earned, max(map(revenue, others)))

    due = max(map(revenue, roundings))
    if is_below(earned, due) and all(map(is_short_of, _optima_that_round_to(case, offers))):
        raise Differs(
            f"it earns {_shown(earned)}, where the better rounding of the LP's optimum earns "
            f"{_shown(due)}"
        )
    is_equal = not (is_below(earned, due) or is_below(due, earned))
    note_unless(is_equal, "`design` earns another revenue than the rounded LP")


def compare_with_the_proved(case: TestCase, market: Instance) -> None:
    """Notes whether kspm's offers are those of the lemmas' `design`, which needs a small market."""
    ours, proved = list(case.spm.offers), proved_offers(market)
    if (case.lp_offers[1] != 1).any():  # among equal prices, the mixer's place is of no account
        ours, proved = (
            sorted(own, key=lambda o: (-o[1], o[0])) for own in (case.spm.offers, proved)
        )
    note_unless(ours == proved, "`design` makes other offers")


def _optima_that_round_to(case: TestCase, offers: Sequential) -> Iterator[list[Sequential]]:
    """Yields the roundings of each optimum that has these offers for one of them.

    Such an optimum gives each buyer a best choice at τ, and one buyer's other best choice takes
    the sales to K.
    """
    table, tau = case.table, case.lp.tau
    prices, tails = table.demand
    gains, best = (prices - tau) * tails, np.maximum(table.highest((prices - tau) * tails), 0)
    sales, own = np.zeros((2, len(table)), tails.dtype)
    sales[offers.buyers] = table.answers_to(offers).yes
    own[offers.buyers] = (offers.prices - tau) * sales[offers.buyers]
    tolerance = case.slack * best
    if (own < best - tolerance).any():
        return
    room = case.K - sales.sum()
    if room == 0 or (room > 0 and tau == 0):
        yield [offers]
    is_best = (gains >= (best - tolerance)[table.owners]) & (tails > 0)
    changes = tails - sales[table.owners]
    fills_the_room = changes >= room if room > 0 else changes <= room
    for row in np.flatnonzero(is_best & fills_the_room)[:MOST_MIXERS_TRIED]:
        rest = offers.part(offers.buyers != table.owners[row])
        other = np.append(rest.buyers, table.owners[row]), np.append(rest.prices, prices[row])
        yield [offers, Sequential(*other)]
    if ((best == 0) & (-sales <= room) & (room < 0)).any():  # its other choice is no offer
        yield [offers]


def _shown(figure: Any) -> str:
    return f"{float(figure):.15g}"
