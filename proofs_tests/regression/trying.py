"""Runs cases, and turns the first that fails into a finding with a small market."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.findings import BROKEN, DIFFERS, Finding, Found
from proofs_tests.guard.printing import as_code
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import promises, source
from proofs_tests.regression.swarm import shrinking
from proofs_tests.regression.swarm.calls import EVERY_CALL
from proofs_tests.regression.swarm.scenarios import Scenario, extent_of
from proofs_tests.regression.swarm.work import CALLS, work
from proofs_tests.regression.testcase import Broken
from proofs_tests.regression.thresholds import thresholds, with_tiny_thresholds

BUDGET = shrinking.Budget()
WORK_OF_ANY_SESSION = 4_000  # what even the smallest takes
MOST_LINES_AS_CODE = 60
MOST_ROWS_AS_CODE = 200_000  # a crowd of few kinds still prints in a few lines
BUDGET_FOR_ONE_MARKET = 300_000
MOST_WORK_IN_FRACTIONS = 3_000_000  # some seconds; every stored market takes under 100,000
WIDEST = 1e200  # values within it, and their sums, are floats
REBUILT = """\
from proofs_tests.regression.swarm.scenarios import Scenario

table = {case!r}.table()
buyers, units = [table.buyer(i) for i in range(len(table))], {case.units}"""
THRESHOLD = (
    " That is with {} made tiny, and a threshold may change speed, never an answer. If this one is "
    "meant to matter, list it in proofs_tests/regression/thresholds.py."
)


class Fault(NamedTuple):
    """What went wrong in one session."""

    verdict: str
    function: str
    words: str


def fault_in(case: Scenario, kspm: Any, market: shrinking.Market | None = None) -> Fault | None:
    """None if every promise holds, and so does the contract. A fault of a judge is raised."""
    table, units = market or (case.table(), case.units)
    session = case.session(kspm)

    def fault(verdict: str, function: str, words: str) -> Fault:
        how = ["in Fractions" if table.is_exact else "in floats", session.form]
        how += [f"with {session.case.units!r} units"] if hasattr(session, "case") else []
        return Fault(
            verdict, function, f"kspm.{function} ({', '.join(filter(None, how))}): {words}."
        )

    try:
        case.run(session, table, units)
    except Broken as error:
        return fault(BROKEN, session.calling, str(error))
    except Exception as error:
        if not source.was_raised_by_kspm(error):
            raise
        return fault(BROKEN, session.calling, f"it raises {type(error).__name__}: {error}")
    return fault(DIFFERS, "design", str(session.difference)) if session.difference else None


def try_scenarios(cases: Iterable[Scenario]) -> None:
    """Raises Found. A difference waits for the other cases, in case one breaks a promise."""
    first: tuple[Scenario, Fault] | None = None
    tried = 0
    for slope, group in groupby(cases, key=lambda case: case.slope):
        with with_tiny_thresholds(slope) as kspm:
            for case in group:
                tried += 1
                if (fault := fault_in(case, kspm)) and (not first or fault.verdict == BROKEN):
                    first = case, fault
                    if fault.verdict == BROKEN:
                        break
    if first:
        raise Found(_finding(*first))
    if not tried:
        raise ValueError("no case fits these sizes and this budget, so nothing was checked")


def try_market(market: Instance, only: str = "") -> None:
    """Raises Found. It is tried in floats, and in Fractions where that is quick.

    With `only`, one call is made, and in Fractions.
    """
    table, features = Table.of(market.buyers), (EVERY_CALL,)
    case = Scenario(
        "", len(table), 0, market.K, 0, only or "design", BUDGET_FOR_ONE_MARKET, features
    )
    fits_floats = len(table) and all(not x or 1 / WIDEST < x < WIDEST for x in set(table.values))
    is_quick = work("design", extent_of(table), market.K) <= MOST_WORK_IN_FRACTIONS
    tables = [table] if is_quick or only or not fits_floats else []
    tables += [table.in_floats] if fits_floats and not only else []
    case = case._replace(budget=0) if only else case
    with with_tiny_thresholds(0) as kspm:
        faults = [(f, own) for own in tables if (f := fault_in(case, kspm, (own, market.K)))]
    if faults:
        fault, own = min(faults, key=lambda pair: pair[0].verdict != BROKEN)
        fault, smaller = _shrunk(case, fault, (own, market.K))
        code = _as_code(*smaller) or as_code(market)
        raise Found(Finding(verdict=fault.verdict, words=fault.words, market=code))


def try_guarantees(kspm: Any, stocks: Iterable[Any]) -> None:
    """Raises Found at the first stock for which `guarantee` is wrong."""
    for units in stocks:
        try:
            promises.guarantee_is_c(kspm, units)
        except Exception as error:
            if not (isinstance(error, Broken) or source.was_raised_by_kspm(error)):
                raise
            cause = error if isinstance(error, Broken) else f"it raises {error!r}"
            words = f"kspm.guarantee({units!r}): {cause}."
            raise Found(Finding(verdict=BROKEN, words=words, market="")) from None


def _finding(case: Scenario, fault: Fault) -> Finding:
    """With the market shrunk, and the threshold named if only a tiny one shows the fault."""
    only, remark = None, ""
    if case.slope:
        case, only = _blamed_threshold(case)
        remark = THRESHOLD.format(only or "all size thresholds") if case.slope else ""

    fault, smaller = _shrunk(case, fault, (case.table(), case.units), only)
    code = _as_code(*smaller)
    return Finding(
        verdict=fault.verdict,
        words=fault.words + remark,
        market=code or REBUILT.format(case=case),
        origin=f"Shrunk from the case: {case!r}" if code else "",
        case=list(case),
    )


def _shrunk(
    case: Scenario, fault: Fault, market: shrinking.Market, only: str | None = None
) -> tuple[Fault, shrinking.Market]:
    """A smaller market with the same fault, or with a graver one."""

    def fails(market: shrinking.Market) -> bool:
        nonlocal fault
        found = fault_in(case, kspm, market)
        if found and (
            found[:2] == fault[:2] or (fault.verdict, found.verdict) == (DIFFERS, BROKEN)
        ):
            fault = found
        return found is fault

    def cost(market: shrinking.Market) -> float:
        shape = extent_of(market[0])
        whole = sum(work(call, shape, market[1]) for call in ("Market", *CALLS))
        return WORK_OF_ANY_SESSION + min(whole, max(case.budget, case.first_work()))

    with with_tiny_thresholds(case.slope, only) as kspm:
        market = shrinking.shrunk(market, fails, cost, BUDGET)
    return fault, market


def _blamed_threshold(case: Scenario) -> tuple[Scenario, str | None]:
    """The case without tiny thresholds if it fails so too, and else one that is enough alone."""
    for slope, only in [(0, None), *((case.slope, name) for name in thresholds())]:
        with with_tiny_thresholds(slope, only) as kspm:
            if fault_in(case, kspm):
                return case._replace(slope=slope), only
    return case, None


def _as_code(table: Table, units: int) -> str:
    """Empty if it would be too long to read."""
    if len(table.values) > MOST_ROWS_AS_CODE:
        return ""
    lines = []
    for buyer, run in groupby(map(table.buyer, range(len(table)))):
        lines.append((buyer, len(list(run))))
        if sum(math.ceil(len(own) / 8) for own, _ in lines) > MOST_LINES_AS_CODE:
            return ""
    if table.is_exact:
        return as_code(
            Instance([one for buyer, copies in lines for one in [buyer] * copies], units)
        )
    rows = (
        f"    *[{buyer}] * {copies}," if copies > 1 else f"    {buyer}," for buyer, copies in lines
    )
    return "\n".join(["buyers = [", *rows, "]", f"units = {units}"])
