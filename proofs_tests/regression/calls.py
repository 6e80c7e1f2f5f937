"""Which calls a check makes on a market, what they cost, and random pairs of the two.

Work is counted, so the clock never decides what is tried. Its unit is about a microsecond. The
factors were fitted to timings, and need only be right to within a few times.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from proofs_tests.markets import random_tables
from proofs_tests.markets.draws import Draws
from proofs_tests.markets.random_tables import LONG_MENU, SHORT_MENU
from proofs_tests.markets.recipe import COUNTED, FLOAT32, Recipe
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import session
from proofs_tests.regression.session import Session

CALLS = ("design", "expected_revenue", "improve", "optimal_revenue", "solve_lp")
FIRST_CALLS = ["design", *CALLS]  # the theorem's own function comes twice as often
LATER_CALLS = 3
FEATURES = [*random_tables.FEATURES, *session.FEATURES, LONG_MENU, COUNTED, FLOAT32]
FEATURES += ["copies", "ragged"]  # twice as likely, as in real markets
MOST_BUYERS, MOST_VALUES = 1_200_000, 200_000  # just past the sizes of docs/performance.md
MOST_DIGITS = 20
DENSITY = 0.05, 0.35  # the chance of each feature; sparse sets isolate, dense ones combine
EXACT_PART = 0.2
SHORT_DIGITS = 200  # past this length, arithmetic on Fractions slows down in proportion


class Calls(NamedTuple):
    """The first call is made whatever it costs, and later ones while the budget lasts."""

    first: str
    budget: float = 0
    seed: str = ""
    features: tuple[str, ...] | None = None  # None: each function once, and no feature
    slope: float = 0  # if not 0, kspm has tiny thresholds; see thresholds.py
    threshold: str | None = None  # then the only one that is tiny

    def __repr__(self) -> str:
        given = (f"{name}={own!r}" for name, own in list(self._asdict().items())[1:] if own)
        plain = ["features=()"] * (self.features == ())
        return f"Calls({', '.join([repr(self.first), *given, *plain])})"

    def session(self, kspm: Any) -> Session:
        """Returns a new session, which makes the same choices each time."""
        return Session(kspm, Draws(f"{self.seed} calls"), self.features or ())

    def make(self, own: Session, table: Table, units: int) -> None:
        """Builds the market and makes the calls. Raises Broken at the first that fails."""
        extent = extent_of(table)
        own.Market(table, units)
        own.call(self.first, units)
        left = self.budget - work("Market", extent) - work(self.first, extent, units)
        later = [call for call in CALLS if call != self.first]
        for call in later if self.features is None else own.draws.choices(CALLS, k=LATER_CALLS):
            own_units = own.other_units(units)
            if (cost := work(call, extent, own_units)) <= left:
                left -= cost
                own.between_calls(can_build=work("Market", extent) <= left)
                own.call(call, own_units)


def drawn(
    seed: str, count: int, budget: int, least: float = 0, slope: float = 0
) -> Iterator[tuple[Recipe, Calls]]:
    """Yields random markets with their calls, of which the first takes `least` to `budget` of work.

    Sizes are log-uniform and independent, but for that bound.
    """
    draws = Draws(seed)
    first = draws.randrange(len(FIRST_CALLS))
    for turn in range(count):
        features = draws.subset(FEATURES, draws.uniform(*DENSITY))
        digits = draws.among(1, 2, draws.size(1, MOST_DIGITS)) * (draws.random() < EXACT_PART)
        features = tuple(name for name in features if name != FLOAT32 or not digits)
        of_calls = tuple(name for name in features if name in (*session.FEATURES, FLOAT32))
        of_market = [name for name in features if name not in session.FEATURES]
        call, own_seed = FIRST_CALLS[(first + turn) % len(FIRST_CALLS)], f"{seed} {turn}"
        while True:
            longest = draws.among(4, 12, 100, MOST_VALUES)  # most real menus are short
            n, m = draws.size(1, MOST_BUYERS) + draws.randint(-1, 2), draws.size(1, longest) + 1
            K = max(1, draws.among(draws.size(1, n + 1), int(n * draws.random() ** 2)))
            recipe = Recipe.random(own_seed, n, m, K, digits, of_market)
            if not n:  # there is no float in it
                recipe = Recipe.random(own_seed, 0, 1, K, digits=1)
            if least <= first_work(recipe, call) <= budget:
                yield recipe, Calls(call, budget, own_seed, of_calls if n else (), slope)
                break


def first_work(recipe: Recipe, call: str) -> float:
    """Returns the work of building a random table, and of making this call on it."""
    n, K, m, _ = recipe.size
    rows = m + 3 * n if LONG_MENU in recipe.transforms and m > SHORT_MENU else n * m
    extent = Extent(n, rows, n * recipe.digits * 1.5)
    return work("Market", extent) + work(call, extent, K)


class Extent(NamedTuple):
    """The sizes that the work depends on."""

    buyers: int
    rows: int  # the values of all buyers together
    digits: float  # of all buyers' denominators together; 0 in floats


def work(call: str, extent: Extent, units: int = 1) -> float:
    """Returns the work of one of CALLS with its oracle, or of "Market" with making the data."""
    n, rows, digits = extent
    stock = units if units < n else 0  # with a unit for everyone, buyers do not compete
    if digits:
        length = 1 + digits / SHORT_DIGITS
        by_stock = {
            "Market": 0,
            "solve_lp": 0,
            "optimal_revenue": 10 * rows * stock * length,
            "improve": 25 * (n * stock + rows * bool(stock)) * length,
        }
        return 40 * rows + by_stock.get(call, n * stock * length * (1 + length / 30))
    ironed: float = n * (rows / max(n, 1)) ** 0.7  # about so many values survive ironing
    return {
        "Market": 0.35 * rows + min(4 * n, 1e5),
        "solve_lp": 0.2 * rows + n,
        "design": 0.3 * rows + 3 * n,
        "expected_revenue": 0.1 * rows + 3 * n,
        "optimal_revenue": rows + ironed * (25 + stock / 50 if stock else 2),
        "improve": 0.5 * rows + n * (100 + stock / 8 if stock else 6),
    }[call]


def extent_of(table: Table) -> Extent:
    """Returns a table's sizes. The digits are estimated from a sample of the buyers."""
    digits = 0.0
    if table.is_exact and len(table):
        sample = range(0, len(table), 1 + len(table) // 50)
        sizes = (math.lcm(*(p.denominator for p in table.buyer(i).values())) for i in sample)
        digits = 1 + sum(map(math.log10, sizes)) * len(table) / len(sample)
    return Extent(len(table), len(table.values), digits)
