"""A session with one market: a few calls in a random order, each held to its promises."""

import copy
import pickle
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from proofs_tests.markets.draws import Draws
from proofs_tests.oracles.tables import Sequential, Table, as_floats
from proofs_tests.regression import contract, forms, promises
from proofs_tests.regression.offers import as_given, random_offers, units_near_demand
from proofs_tests.regression.testcase import Broken, Differs, TestCase, require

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
KNOWN_TO_FAIL: set[str] = set()  # promises that failed in this run, and are not checked again
MOST_OFFERS_WRITTEN = 12
MOST_NAMES = MOST_READ_BACK = 20_000  # past this, Python's loops would take all the budget
ROWS_REMEMBERED = 50


class Session:
    """One market and its calls. The public methods are named after kspm's functions."""

    def __init__(self, kspm: Any, draws: Draws, features: Collection[str]) -> None:
        self.kspm, self.draws, self.features = kspm, draws, features
        self.is_solved = False  # whether the LP at this stock has been checked
        self.promise, self.last_call, self.form = "Market", "", ""  # for the message, if it fails
        self.kept: dict[Any, Any] = {}  # the caller's containers, which it fills again
        self.results: list[Any] = []
        self.some: set[int] = set()  # the buyers that are read back
        self.difference: tuple[str, str] | None = None  # put off, since a broken promise is graver

    def Market(self, table: Table, units: int, form: str = "") -> None:
        """Builds the market that later calls are about, in this form or in any that suits it."""
        n, is_float32 = len(table), "float32" in self.features
        is_named = "names" in self.features and n <= MOST_NAMES
        names = [f"b{-i}" for i in range(n)] if is_named else None
        vars(self).pop("case", None)  # the old market goes first, so the new may get its address
        request = forms.Request(self.kspm, table, self.draws, names, is_float32, self.kept)
        self.form = form or forms.any_for(request, KNOWN_TO_FAIL)
        own = forms.FORMS[self.form]
        self.promise, self.last_call = own.promise, f"kspm.{own.function}(...)"
        market = own.build(request)
        require(
            not names or list(market.names) == names, lambda: f"its names are {market.names[:5]}"
        )
        self.case, self.is_solved = TestCase(self.kspm, market, table, self._typed(units)), False
        self.some = {0, -1, self.draws.randrange(n), int(table.sizes.argmax())} if n else set()
        if self.promise not in KNOWN_TO_FAIL:
            promises.market_gives_its_buyers_back(self.case, self.some)

    def call(self, name: str, units: int) -> None:
        """Calls kspm's function `name` with this stock, and raises Broken if its oracle
        disagrees."""
        if name in KNOWN_TO_FAIL:
            return
        if units != self.case.K:
            self.case, self.is_solved = replace(self.case, units=self._typed(units)), False
        if name in ("design", "improve") and not self.is_solved:
            self.call("solve_lp", units)  # they are held to its value
        before = self._state(results := self.results.copy())
        self._note(name, self.case)
        getattr(self, name)()
        require(self._state(results) == before, "it changes the market, or an earlier result")

    def solve_lp(self) -> None:
        """Checks the LP's promise, after which other checks may rely on its value."""
        promises.solve_lp_is_optimal(self.case)
        self.is_solved = True

    def design(self) -> None:
        """Checks the guarantee, and notes a shortfall from the contract."""
        try:
            offers, earned = promises.design_keeps_the_guarantee(self.case)
        except Broken:
            self._check_the_revenue_of(self.case.spm)
            raise
        self._keep(self.case.spm)
        try:
            contract.design_keeps_the_contract(self.case, offers, earned)
        except Differs as difference:
            self.difference = self.difference or (self.last_call, str(difference))

    def expected_revenue(self) -> None:
        """Checks random offers, at the session's stock or at one near their demand."""
        case, (offers, given) = self.case, self._offers()
        if not case.table.is_exact and self.draws.random() < 0.5:
            case = replace(case, units=units_near_demand(self.draws, case.table, offers))
        if "float_prices" in self.features and case.table.is_exact and len(offers.buyers):
            case = replace(case, table=case.table.in_floats)
            offers = offers._replace(prices=as_floats(offers.prices))
            given = as_given(self.draws, offers)
        self._note("expected_revenue", case, offers)
        promises.expected_revenue_is_the_mean(case, offers, given)

    def optimal_revenue(self) -> None:
        """Checks the optimal auction's revenue against Myerson's integral."""
        promises.optimal_revenue_is_myersons(self.case)

    def improve(self) -> None:
        """Checks `improve`, from the theorem's prices or from random ones."""
        case = self.case
        offers, given = self._offers()
        if self.draws.random() < 0.5:
            offers, given = case.read(case.spm.offers), case.spm
        self._note("improve", case, offers)
        self._keep(promises.improve_gains_all_that_one_price_can(case, offers, given))

    def between_calls(self, can_build: bool) -> None:
        """Does what the features ask for. None of it may change a later answer."""
        case, draws = self.case, self.draws
        if "next_month" in self.features and can_build and len(case.table):
            table, units = similar(draws, case.table), case.K
            del case
            self.Market(table, units)
        if "copied" in self.features and can_build:
            copier: Any = draws.among(
                copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))
            )
            self.case = replace(self.case, market=copier(self.case.market))
        if "mistakes" in self.features and can_build and len(self.case.table) and not KNOWN_TO_FAIL:
            self.make_mistakes()

    def other_units(self, units: int) -> int:
        """Returns a later call's stock: the same, or one beside it or beside the number of
        buyers."""
        if "other_units" not in self.features:
            return units
        n, draws = len(self.case.table), self.draws
        edges = [1, units - 1, units + 1, 2 * units, n - 1, n, n + 1, 10 ** draws.randint(1, 20)]
        return max(1, draws.choice([*edges, *[draws.size(1, n + 1)] * 4]))

    def _offers(self) -> tuple[Sequential, Any]:
        """Returns random offers or part of an earlier result, for the oracle and for kspm."""
        is_float32 = "float32" in self.features  # there a price beside a value counts as the value
        if self.results and not is_float32 and self.draws.random() < 0.4:
            rows = self.draws.choice(self.results).offers
            rows = self.draws.among(rows, rows, rows[::-1], rows[: len(rows) // 2])
            return self.case.read(rows), rows
        on_values = is_float32 or "on_values" in self.features
        offers = random_offers(self.draws, self.case.table, on_values)
        return offers, as_given(self.draws, offers)

    def _note(self, name: str, case: TestCase, offers: Sequential | None = None) -> None:
        """Notes the call that is about to be made, for the message if it fails."""
        arguments = ["market", str(case.K)]
        if offers is not None:
            pairs = zip(*(own.tolist() for own in offers), strict=True)
            is_short = len(offers.buyers) <= MOST_OFFERS_WRITTEN
            arguments.append(str(list(pairs)) if is_short else "[...]")
        self.promise, self.last_call = name, f"kspm.{name}({', '.join(arguments)})"

    def _check_the_revenue_of(self, spm: Any) -> None:
        """Raises Broken for `expected_revenue`, if that is why a mechanism's figures are wrong."""
        if "expected_revenue" not in KNOWN_TO_FAIL:
            noted, offers = (self.promise, self.last_call), self.case.read(spm.offers)
            if np.bincount(offers.buyers).max(initial=0) <= 1:
                self._note("expected_revenue", self.case, offers)
                promises.expected_revenue_is_the_mean(self.case, offers, spm.offers)
            self.promise, self.last_call = noted

    def _state(self, results: list[Any]) -> list[Any]:
        """Returns a part of the market and of these results, none of which a call may change."""
        short = (i for i in self.some if self.case.table.sizes[i] <= ROWS_REMEMBERED)
        rows = [list(result.offers[:ROWS_REMEMBERED]) for result in results]
        return [*rows, *map(self.case.market.__getitem__, short)]

    def _keep(self, spm: Any) -> None:
        self.results.append(spm)
        if "read_back" in self.features and len(spm.offers) <= MOST_READ_BACK:
            promises.offers_are_a_list_of_pairs(self.case, spm)

    def _typed(self, units: int) -> Any:
        if "numpy_units" not in self.features or units >= 2**63:
            return units
        return self.draws.among(np.dtype(np.int64), np.min_scalar_type(units)).type(units)

    def make_mistakes(self) -> None:
        """Checks that one bad cell in the market, and one bad offer among good ones, are
        refused."""
        case, draws, kspm = self.case, self.draws, self.kspm
        self.promise, self.last_call = "Market", "kspm.Market.from_arrays(...)"
        n, table = len(case.table), case.table.in_floats
        cells = {"value": table.values.copy(), "chance": table.masses.copy()}
        what, bad = draws.choice(list(cells)), draws.among(np.nan, np.inf, -1.0)
        bad = draws.among(bad, 1.001) if what == "chance" else bad
        cells[what][draws.randrange(len(table.values))] = bad
        if (table.sizes == table.sizes[0]).all():
            build = partial(kspm.Market.from_arrays, *(x.reshape(n, -1) for x in cells.values()))
            promises.bad_input_is_refused(build, ValueError, f"a {what} of {bad}")

        self.promise = draws.among("expected_revenue", "improve")
        self.last_call = f"kspm.{self.promise}(market, {case.K}, [...])"
        offers: list[tuple[int, Any]] = [(i, 1) for i in range(1, n)]
        wrong = draws.among((n, 1), (-1, 1), (0, -1), (0, np.nan), (draws.randint(1, n), 2))
        offers.insert(draws.randrange(n), wrong)
        attempt = partial(getattr(kspm, self.promise), case.market, case.units, offers)
        promises.bad_input_is_refused(attempt, ValueError, f"the offer {wrong} among the others")


def similar(draws: Draws, table: Table) -> Table:
    """Returns a table that a cache may take for the same: with other chances, with its buyers
    reversed, or with one of them replaced."""
    n, rows = len(table), np.arange(len(table.values))
    mirrored = 2 * table.starts[table.owners] + table.sizes[table.owners] - 1 - rows
    replaced = np.arange(n)
    replaced[draws.randrange(n)] = draws.choice(np.flatnonzero(table.sizes == table.sizes.min()))
    return draws.among(
        Table(table.sizes, table.values, table.masses[mirrored]),
        table.of_buyers(np.arange(n)[::-1]),
        table.of_buyers(replaced),
    )
