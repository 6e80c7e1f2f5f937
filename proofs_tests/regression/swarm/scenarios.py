"""A scenario is all that makes one session, so it can be printed, stored and run again."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from proofs_tests.guard import cases as hand_built
from proofs_tests.oracles.tables import Table
from proofs_tests.regression.swarm import calls, markets, numbers
from proofs_tests.regression.swarm.draws import Draws
from proofs_tests.regression.swarm.work import CALLS, Extent, work

FEATURES = [*markets.FEATURES, *calls.FEATURES, markets.LONG_MENU, "counted", "float32"]
FEATURES += ["copies", "ragged"]  # twice as likely, as in real markets
MOST_BUYERS, MOST_VALUES = 1_200_000, 200_000  # just past the sizes of docs/performance.md
MOST_DIGITS = 20
DENSITY = 0.05, 0.35  # the chance of each feature; sparse scenarios isolate, dense ones combine
EXACT_PART = 0.2
FIRST_CALLS = ["design", *CALLS]  # the theorem's own function comes twice as often
LATER_CALLS = 3


class Scenario(NamedTuple):
    """`run` makes its first call whatever that costs, and later ones while the budget lasts."""

    seed: str
    buyers: int
    values: int  # of one buyer
    units: int
    digits: int  # of each chance; 0 for a market in floats
    call: str
    budget: int  # see work.py
    features: tuple[str, ...] = ()
    family: str = ""  # a hand-built market's description, which then settles the sizes
    slope: float = 0  # if not 0, it is run with tiny thresholds; see thresholds.py
    threshold: str = ""  # the one that is to blame, once it has failed

    def table(self) -> Table:
        """Its market."""
        draws = Draws(f"{self.seed} market")
        if self.family:
            table = Table.of(hand_built.Case.described_as(self.family).market().buyers)
            return _reordered(draws, table if self.digits else table.in_floats)
        table = markets.random_market(draws, self.buyers, self.values, self.features)
        if self.digits:
            return numbers.in_fractions(draws, table, self.digits)
        table = numbers.as_counts(table) if "counted" in self.features else table
        table = numbers.for_float32(table) if "float32" in self.features else table
        return numbers.in_floats(table)

    def run(self, session: calls.Session, table: Table, units: int) -> None:
        """On its own market, or on a smaller one while that is shrunk."""
        extent, draws = extent_of(table), session.draws
        session.Market(table, units)
        session.call(self.call, units)
        left = self.budget - work("Market", extent) - work(self.call, extent, units)
        others = [call for call in CALLS if call != self.call]
        for call in (
            others if calls.EVERY_CALL in self.features else draws.choices(CALLS, k=LATER_CALLS)
        ):
            own_units = session.other_units(units)
            if (cost := work(call, extent, own_units)) <= left:
                left -= cost
                session.between_calls(can_build=work("Market", extent) <= left)
                session.call(call, own_units)

    def session(self, kspm: Any) -> calls.Session:
        """A fresh one, which makes the same choices each time."""
        return calls.Session(kspm, Draws(f"{self.seed} calls"), self.features)

    def first_work(self) -> float:
        """That of building the market and making the first call."""
        is_long = markets.LONG_MENU in self.features and self.values > markets.SHORT_MENU
        rows = self.values + 3 * self.buyers if is_long else self.buyers * self.values
        extent = Extent(self.buyers, rows, self.buyers * self.digits * 1.5)
        return work("Market", extent) + work(self.call, extent, self.units)


def extent_of(table: Table) -> Extent:
    """The denominators are judged by a sample of the buyers, which is close enough."""
    digits = 0.0
    if table.is_exact and len(table):
        sample = range(0, len(table), 1 + len(table) // 50)
        sizes = (math.lcm(*(p.denominator for p in table.buyer(i).values())) for i in sample)
        digits = 1 + sum(map(math.log10, sizes)) * len(table) / len(sample)
    return Extent(len(table), len(table.values), digits)


def drawn(
    seed: str, count: int, budget: int, least: float = 0, slope: float = 0
) -> Iterator[Scenario]:
    """Cases whose first call takes from `least` to `budget` of work.

    Sizes are log-uniform and independent, but for that bound.
    """
    draws = Draws(seed)
    first = draws.randrange(len(FIRST_CALLS))
    for turn in range(count):
        features = draws.subset(FEATURES, draws.uniform(*DENSITY))
        digits = draws.among(1, 2, draws.size(1, MOST_DIGITS)) * (draws.random() < EXACT_PART)
        if digits:
            features = tuple(name for name in features if name != "float32")
        call = FIRST_CALLS[(first + turn) % len(FIRST_CALLS)]
        while True:
            longest = draws.among(4, 12, 100, MOST_VALUES)  # most real menus are short
            n, m = draws.size(1, MOST_BUYERS) + draws.randint(-1, 2), draws.size(1, longest) + 1
            K = max(1, draws.among(draws.size(1, n + 1), int(n * draws.random() ** 2)))
            scenario = Scenario(
                f"{seed} {turn}", n, m, K, digits, call, budget, features, slope=slope
            )
            if not n:  # there is no float in it
                scenario = scenario._replace(values=1, digits=1, features=())
            if least <= scenario.first_work() <= budget:
                yield scenario
                break


def _reordered(draws: Draws, table: Table) -> Table:
    """Each buyer's rows rising or falling, but for one buyer whose rows may run the other way."""
    signs = np.full(len(table), draws.among(1, 1, -1))
    if len(orderable := np.flatnonzero(table.sizes > 1)):
        signs[draws.among(orderable[-1], draws.choice(orderable))] *= draws.among(1, -1, -1)
    rows = np.lexsort([table.in_floats.values * signs[table.owners], table.owners])
    return Table(table.sizes, table.values[rows], table.masses[rows])
