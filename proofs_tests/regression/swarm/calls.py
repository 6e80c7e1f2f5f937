"""A session with one market: a few calls in a random order, each held to its promises."""

import copy
import pickle
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from proofs_tests.oracles.tables import Sequential, Table, as_floats
from proofs_tests.regression import contract, promises
from proofs_tests.regression.swarm import forms
from proofs_tests.regression.swarm.draws import Draws
from proofs_tests.regression.swarm.offers import as_given, random_offers, units_near_demand
from proofs_tests.regression.testcase import Differs, TestCase, require

FEATURES = {
    "names": "the buyers have names",
    "numpy_units": "units are a NumPy integer, as narrow as holds them",
    "other_units": "each later call asks about another stock",
    "float_prices": "an exact market is offered float prices",
    "next_month": "between calls, a similar market takes this one's place and address",
    "copied": "between calls, the market is copied or pickled",
    "mistakes": "between calls, bad input is tried, and must be refused",
    "on_values": "every price offered is one of that buyer's values",
    "read_back": "results are indexed, sliced and written as JSON",
}
EVERY_CALL = "every_call"  # a feature that is never drawn: each call is made once, and no other
MOST_NAMES = MOST_READ_BACK = 20_000  # past this, Python's loops would take all the budget
ROWS_REMEMBERED = 50


class Session:
    """Its public methods are named after the functions of kspm that they call."""

    def __init__(self, kspm: Any, draws: Draws, features: Collection[str]) -> None:
        self.kspm, self.draws, self.features = kspm, draws, features
        self.is_solved = False  # whether the LP at this stock has been checked
        self.calling, self.form = "Market", ""  # for the message, if it fails
        self.results: list[tuple[Any, list[Any]]] = []  # each with its first offers as they were
        self.difference: Differs | None = None  # put off, since a broken promise is graver

    def Market(self, table: Table, units: int) -> None:
        """Builds the market that later calls are about."""
        self.calling, n, is_float32 = "Market", len(table), "float32" in self.features
        is_named = "names" in self.features and n <= MOST_NAMES
        names = [f"b{-i}" for i in range(n)] if is_named else None
        vars(self).pop("case", None)  # the old market goes first, so the new may get its address
        market, self.form = forms.built(
            forms.Order(self.kspm, table, self.draws, names, is_float32)
        )
        self.case = TestCase(self.kspm, market, table, self._typed(units))
        self.is_solved = False
        probed = {0, -1, self.draws.randrange(n), int(table.sizes.argmax())} if n else ()
        promises.market_gives_its_buyers_back(self.case, probed)

    def call(self, name: str, units: int) -> None:
        """One of `work.CALLS`, with this stock."""
        if units != self.case.K:
            self.case, self.is_solved = replace(self.case, units=self._typed(units)), False
        if name in ("design", "improve") and not self.is_solved:
            self.call("solve_lp", units)  # they are judged by its value
        self.calling = name
        getattr(self, name)()
        for result, rows in self.results:
            require(result.offers[:ROWS_REMEMBERED] == rows, "it changes an earlier result")

    def solve_lp(self) -> None:
        """The LP's promise, which also makes its value fit to judge by."""
        promises.solve_lp_is_optimal(self.case)
        self.is_solved = True

    def design(self) -> None:
        """The guarantee, and then the contract."""
        offers, earned = promises.design_keeps_the_guarantee(self.case)
        self._keep(self.case.spm)
        try:
            contract.design_keeps_the_contract(self.case, offers, earned)
        except Differs as difference:
            self.difference = self.difference or difference

    def expected_revenue(self) -> None:
        """At the session's stock, or at one near the offers' demand."""
        case, (offers, given) = self.case, self._offers()
        if not case.table.is_exact and self.draws.random() < 0.5:
            case = replace(case, units=units_near_demand(self.draws, case.table, offers))
        if "float_prices" in self.features and case.table.is_exact and len(offers.buyers):
            case = replace(case, table=case.table.in_floats)
            offers = offers._replace(prices=as_floats(offers.prices))
            given = as_given(self.draws, offers)
        promises.expected_revenue_is_the_mean(case, offers, given)

    def optimal_revenue(self) -> None:
        """Myerson's integral."""
        promises.optimal_revenue_is_myersons(self.case)

    def improve(self) -> None:
        """From the theorem's prices, or from any."""
        case = self.case
        offers, given = self._offers()
        if self.draws.random() < 0.5:
            offers, given = case.read(case.spm.offers), case.spm
        self._keep(promises.improve_gains_all_that_one_price_can(case, offers, given))

    def between_calls(self, can_build: bool) -> None:
        """What the features ask for. None of it may change a later answer."""
        case, draws = self.case, self.draws
        if "next_month" in self.features and can_build and len(case.table):
            table, units = _similar(draws, case.table), case.K
            del case
            self.Market(table, units)
        if "copied" in self.features and can_build:
            copier: Any = draws.among(
                copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))
            )
            self.case = replace(self.case, market=copier(self.case.market))
        if "mistakes" in self.features and can_build and len(self.case.table):
            self._make_mistakes()

    def other_units(self, units: int) -> int:
        """For a later call: the same, or a stock beside this one or beside the number of buyers."""
        if "other_units" not in self.features:
            return units
        n, draws = len(self.case.table), self.draws
        edges = [1, units - 1, units + 1, 2 * units, n - 1, n, n + 1, 10 ** draws.randint(1, 20)]
        return max(1, draws.choice([*edges, *[draws.size(1, n + 1)] * 4]))

    def _offers(self) -> tuple[Sequential, Any]:
        """Random ones, or part of an earlier result; as the judges and as kspm are given them."""
        is_float32 = "float32" in self.features  # there a price beside a value counts as the value
        if self.results and not is_float32 and self.draws.random() < 0.4:
            rows = self.draws.choice(self.results)[0].offers
            rows = self.draws.among(rows, rows, rows[::-1], rows[: len(rows) // 2])
            return self.case.read(rows), rows
        on_values = is_float32 or "on_values" in self.features
        offers = random_offers(self.draws, self.case.table, on_values)
        return offers, as_given(self.draws, offers)

    def _keep(self, spm: Any) -> None:
        self.results.append((spm, list(spm.offers[:ROWS_REMEMBERED])))
        if "read_back" in self.features and len(spm.offers) <= MOST_READ_BACK:
            promises.offers_are_a_list_of_pairs(self.case, spm)

    def _typed(self, units: int) -> Any:
        if "numpy_units" not in self.features or units >= 2**63:
            return units
        return self.draws.among(np.dtype(np.int64), np.min_scalar_type(units)).type(units)

    def _make_mistakes(self) -> None:
        """One bad cell anywhere in the market, and one bad offer anywhere among good ones."""
        case, draws, kspm = self.case, self.draws, self.kspm
        self.calling, n, table = "Market", len(case.table), case.table.in_floats
        cells = {"value": table.values.copy(), "chance": table.masses.copy()}
        what, bad = draws.choice(list(cells)), draws.among(np.nan, np.inf, -1.0)
        bad = draws.among(bad, 1.001) if what == "chance" else bad
        cells[what][draws.randrange(len(table.values))] = bad
        if (table.sizes == table.sizes[0]).all():
            build = partial(kspm.Market.from_arrays, *(x.reshape(n, -1) for x in cells.values()))
            promises.bad_input_is_refused(build, ValueError, f"a {what} of {bad}")

        self.calling = draws.among("expected_revenue", "improve")
        offers: list[tuple[int, Any]] = [(i, 1) for i in range(1, n)]
        wrong = draws.among((n, 1), (-1, 1), (0, -1), (0, np.nan), (draws.randint(1, n), 2))
        offers.insert(draws.randrange(n), wrong)
        attempt = partial(getattr(kspm, self.calling), case.market, case.units, offers)
        promises.bad_input_is_refused(attempt, ValueError, f"the offer {wrong} among the others")


def _similar(draws: Draws, table: Table) -> Table:
    """One that a cache may take for the same: other chances, buyers reversed, or one replaced."""
    n, rows = len(table), np.arange(len(table.values))
    mirrored = 2 * table.starts[table.owners] + table.sizes[table.owners] - 1 - rows
    replaced = np.arange(n)
    replaced[draws.randrange(n)] = draws.choice(np.flatnonzero(table.sizes == table.sizes.min()))
    return draws.among(
        Table(table.sizes, table.values, table.masses[mirrored]),
        table.of_buyers(np.arange(n)[::-1]),
        table.of_buyers(replaced),
    )
