"""Hands scenarios and markets to the engine, which shrinks the first that fails."""

from collections.abc import Iterable, Iterator
from typing import Any

from proofs_tests.examples.model import Instance
from proofs_tests.guard.budgets import Budget
from proofs_tests.guard.counterexample import BROKEN, Refuted, against_kspm
from proofs_tests.guard.engine import run
from proofs_tests.guard.options import Options
from proofs_tests.guard.plan import Plan, Task
from proofs_tests.guard.runner.shrinking import BUDGET
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import promises, source
from proofs_tests.regression.sessions import keeps_its_promises, suits_floats
from proofs_tests.regression.swarm.calls import EVERY_CALL
from proofs_tests.regression.swarm.scenarios import Scenario, extent_of
from proofs_tests.regression.swarm.work import work
from proofs_tests.regression.testcase import Broken

BUDGET_FOR_ONE_MARKET = 300_000
MOST_WORK_IN_FRACTIONS = 3_000_000  # some seconds; every stored market takes under 100,000
FOUND: list[object] = []  # one edit can fail a hundred checks, so each is shrunk half as long


def try_scenarios(scenarios: Iterable[Scenario]) -> None:
    """Raises Refuted. A shortfall waits for the other scenarios, in case one breaks a promise."""
    _try((scenario.table(), scenario) for scenario in scenarios)


def try_market(market: Instance, only: str = "") -> None:
    """Raises Refuted. With `only`, one call is made, and in Fractions."""
    _try((market, scenario) for scenario in scenarios_for(market, only))


def scenarios_for(market: Instance, only: str = "") -> Iterator[Scenario]:
    """Every call in floats, and in Fractions where that is quick."""
    table, budget = Table.of(market.buyers), 0 if only else BUDGET_FOR_ONE_MARKET
    exact = Scenario("", len(table), 0, market.K, 1, only or "design", budget, (EVERY_CALL,))
    in_floats = not only and len(table) and suits_floats(table)
    if not in_floats or work("design", extent_of(table), market.K) <= MOST_WORK_IN_FRACTIONS:
        yield exact
    if in_floats:
        yield exact._replace(digits=0)


def try_guarantees(kspm: Any, stocks: Iterable[Any]) -> None:
    """Raises Refuted at the first stock for which `guarantee` is wrong."""
    for units in stocks:
        try:
            promises.guarantee_is_c(kspm, units)
        except Exception as error:
            if not (isinstance(error, Broken) or source.was_raised_by_kspm(error)):
                raise
            cause = error if isinstance(error, Broken) else f"it raises {error!r}"
            raise Refuted(against_kspm(BROKEN, f"kspm.guarantee({units!r}): {cause}.")) from None


def _try(listed: Iterable[tuple[Instance | Table, Scenario]]) -> None:
    budget = Budget(part=0, hunt=0, shrinking=BUDGET * 0.5 ** len(FOUND))
    task = Task(keeps_its_promises, "kspm", "keeps its promises", budget=budget, listed=listed)
    result = run(Plan(Options(), [task]))
    FOUND.extend(result.counterexamples())
    result.end_a_test()
    if not result.total("tried"):
        raise ValueError("no scenario fits these sizes and this budget, so nothing was checked")
