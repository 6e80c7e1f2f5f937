"""The property of kspm that the engine checks: in a session of calls, it keeps its promises."""

from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.counterexample import BROKEN, DIFFERS
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.outcomes import Failure, Outcome, Passed, Skipped
from proofs_tests.guard.under_test.trial import Trial
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import source
from proofs_tests.regression.swarm.numbers import suits_float32
from proofs_tests.regression.swarm.scenarios import Scenario
from proofs_tests.regression.testcase import Broken
from proofs_tests.regression.thresholds import thresholds, with_tiny_thresholds

WIDEST = 1e200  # values within it, and their sums, are floats
# A larger table is not shrunk. The shrinker works in Fractions, and a crowd of few kinds is cheap.
MOST_ROWS, MOST_UNLIKE_ROWS = 200_000, 20_000
LONGEST_CODE = 6_000  # characters; past this, the scenario that builds the market is shown
NO_MARKET = Instance([], 1)  # stands for a table that was not put in Fractions
EVERY_THRESHOLD = "all size thresholds"
REBUILT = """\
from proofs_tests.regression.swarm.scenarios import Scenario

table = {scenario!r}.table()
buyers, units = [table.buyer(i) for i in range(len(table))], {scenario.units}"""
THRESHOLD = (
    " That is with {} made tiny, and a threshold may change speed, never an answer. If this one is "
    "meant to matter, list it in proofs_tests/regression/thresholds.py."
)


class Fault(NamedTuple):
    """What went wrong in one session."""

    verdict: str
    function: str
    words: str


def keeps_its_promises(market: Instance | Table, scenario: Scenario, seconds: float = 0) -> Outcome:
    """The scenario's calls keep each promise, and the contract. A fault of a judge is raised.

    >>> from unittest.mock import patch
    >>> market = Instance([{Fraction(4): Fraction(1)}], 1)
    >>> scenario = Scenario("", 1, 1, 1, digits=1, call="optimal_revenue", budget=0)
    >>> keeps_its_promises(market, scenario).margin
    1.0
    >>> with patch("kspm.optimal_revenue", return_value=Fraction(3)):
    ...     keeps_its_promises(market, scenario).kind()
    'broken optimal_revenue'
    """
    table = market if isinstance(market, Table) else _as_table(market, scenario)
    units = scenario.units if isinstance(market, Table) else market.K
    if table is None:
        return Skipped()
    if not (fault := _fault_in(scenario, table, units)):
        return Passed(Trial(NO_MARKET))
    if scenario.slope and not scenario.threshold:
        return keeps_its_promises(market, _with_the_blame(scenario, table, units))
    if isinstance(market, Instance):
        return _failure(fault, market, scenario, as_code(market, in_floats=not table.is_exact))
    # A table may repeat a value, which a dict cannot, so the fault has to show again.
    failure, plain = _failure(fault, NO_MARKET, scenario), _as_instance(table, units)
    again = keeps_its_promises(plain, scenario) if plain else None
    return again if isinstance(again, Failure) and again.kind() == failure.kind() else failure


def suits_floats(table: Table) -> bool:
    return all(not value or 1 / WIDEST < value < WIDEST for value in set(table.values))


def _fault_in(scenario: Scenario, table: Table, units: int) -> Fault | None:
    only = None if scenario.threshold in ("", EVERY_THRESHOLD) else scenario.threshold
    with with_tiny_thresholds(scenario.slope, only) as kspm:
        session = scenario.session(kspm)

        def fault(verdict: str, function: str, words: Any) -> Fault:
            how = ["in Fractions" if table.is_exact else "in floats", session.form]
            how += [f"with {session.case.units!r} units"] if hasattr(session, "case") else []
            words = f"kspm.{function} ({', '.join(filter(None, how))}): {words}."
            return Fault(
                verdict,
                function,
                words + THRESHOLD.format(scenario.threshold) * bool(scenario.slope),
            )

        try:
            scenario.run(session, table, units)
        except Broken as error:
            return fault(BROKEN, session.calling, error)
        except Exception as error:
            if not source.was_raised_by_kspm(error):
                raise
            return fault(BROKEN, session.calling, f"it raises {type(error).__name__}: {error}")
    return fault(DIFFERS, "design", session.difference) if session.difference else None


def _failure(fault: Fault, market: Instance, scenario: Scenario, code: str = "") -> Failure:
    """A scenario with no seed has no market of its own."""
    if scenario.seed and not 0 < len(code) <= LONGEST_CODE:
        code = REBUILT.format(scenario=scenario)
    return Failure(
        Trial(market, fault=f"{fault.verdict} {fault.function}", detail=fault.words),
        can_wait=fault.verdict == DIFFERS,
        verdict=fault.verdict,
        code=code,
        setting=scenario,
        origin=scenario if scenario.seed else None,
    )


def _with_the_blame(scenario: Scenario, table: Table, units: int) -> Scenario:
    """Without tiny thresholds if it fails so too, and else with one that is enough alone."""
    others = [scenario._replace(slope=0), *(scenario._replace(threshold=t) for t in thresholds())]
    failing = (other for other in others if _fault_in(other, table, units))
    return next(failing, scenario._replace(threshold=EVERY_THRESHOLD))


def _as_table(market: Instance, scenario: Scenario) -> Table | None:
    """In the scenario's type of number. None if that cannot hold it."""
    table = Table.of(market.buyers)
    if scenario.digits or not market.buyers:  # with no buyers there is no float
        return table
    is_narrow = "float32" in scenario.features
    is_held = suits_floats(table) and (not is_narrow or suits_float32(table.in_floats))
    return table.in_floats if is_held else None


def _as_instance(table: Table, units: int) -> Instance | None:
    """Each float as the decimal that it prints as. None if it is too large to shrink."""
    if len(table.values) > MOST_ROWS:
        return None
    written = [tuple(table.buyer(i).items()) for i in range(len(table))]
    if sum(map(len, unlike := set(written))) > MOST_UNLIKE_ROWS:
        return None
    exact: Any = Fraction if table.is_exact else lambda number: Fraction(repr(number))
    kinds: dict[Any, Buyer] = {kind: {exact(v): exact(p) for v, p in kind} for kind in unlike}
    return Instance([kinds[kind] for kind in written], units)
