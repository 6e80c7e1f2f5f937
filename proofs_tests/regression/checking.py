"""Runs calls on markets, and turns the first broken promise into a small counterexample."""

import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import kspm
from proofs_tests.examples.model import Instance, distinct_objects
from proofs_tests.harness.counterexamples import BROKEN, DIFFERS, Counterexample, Refuted
from proofs_tests.markets.draws import Draws
from proofs_tests.markets.number_types import suits_float32
from proofs_tests.markets.printing import as_code
from proofs_tests.markets.recipe import FLOAT32, Recipe
from proofs_tests.markets.shrinking import BUDGET, shrink
from proofs_tests.oracles.revenue import NumberType
from proofs_tests.oracles.tables import Table
from proofs_tests.regression import promises, source
from proofs_tests.regression.calls import Calls, extent_of, work
from proofs_tests.regression.session import KNOWN_TO_FAIL, Session
from proofs_tests.regression.testcase import Broken, case_of
from proofs_tests.regression.thresholds import thresholds, with_tiny_thresholds

QUICK_FUNCTIONS = ("Market", "solve_lp", "design", "expected_revenue", "optimal_revenue")
EVERY_FUNCTION = (*QUICK_FUNCTIONS, "improve")
CONTRACT, COMMAND = "the contract", "kspm price"  # what may fail, beside kspm's functions
FILES = {
    "Market": "kspm/market.py, with kspm/inputs/ and kspm/menu.py",
    "read_market": "kspm/reading/",
    COMMAND: "kspm/cli/price.py, with kspm/cli/output.py and kspm/cli/certificate.py",
}
BUYERS_READ_BACK = 8
BUDGET_FOR_ONE_MARKET = 300_000
MOST_WORK_IN_FRACTIONS = 3_000_000  # some seconds; every stored market takes under 100,000
WIDEST = 1e200  # values within it, and their sums, are floats
# A larger table is not shrunk. The shrinker works in Fractions, and a crowd of few kinds is cheap.
MOST_ROWS, MOST_UNLIKE_ROWS = 200_000, 20_000
MOST_LINES, LONGEST_CODE = 30, 6_000  # of a market; a longer one is shown by its recipe
THRESHOLD = (
    ". That is with {} made tiny, and a threshold may change speed, never an answer. If this one "
    "is meant to matter, list it in proofs_tests/regression/thresholds.py"
)
REPLAY = """\
from proofs_tests.regression.checking import Calls, replay
replay(buyers, units, {calls!r})  # raises AssertionError while the fault is there"""


class Fault(NamedTuple):
    """What went wrong on one market."""

    promise: str  # a function of kspm, CONTRACT or COMMAND
    call: str  # as Python, or as a command line
    words: str  # what was expected, and what came back
    code: str  # that shows it, once `buyers` and `units` are defined
    raised_in: str = ""  # the file, if kspm raised an error

    @classmethod
    def of(cls, error: Exception, promise: str, call: str, code: str) -> "Fault":
        """Returns the fault that an error shows. One of a check or an oracle is raised again."""
        if isinstance(error, Broken):
            return cls(promise, call, str(error), code)
        if not (place := source.place_in_kspm(error)):
            raise error
        return cls(promise, call, f"it raises {type(error).__name__}: {error}", code, place)

    def shown_on(self, market: str, origin: object = "") -> Counterexample:
        """Returns the counterexample, given the market as code."""
        function = "design" if self.promise == CONTRACT else self.promise
        file = self.raised_in or FILES.get(function) or _file_of(function)
        lines = [f"The call:  {self.call}", f"Its file:  {file}", f"The fault: {self.words}."]
        lines += [f"Shrunk from {origin}"] * bool(origin)
        lines += ["To reproduce it:", "", "import kspm", *filter(None, [market, "\n" + self.code])]
        return Counterexample(
            verdict=DIFFERS if self.promise == CONTRACT else BROKEN,
            promise=self.promise,
            words=f"{self.promise}: {self.words}.",
            text="\n".join(lines),
            market=market,
        )


def check(cases: Iterable[tuple[Recipe, Calls]]) -> None:
    """Makes the calls on each recipe's market. Raises Refuted if one of them fails."""
    _check((*recipe.table(), calls, recipe) for recipe, calls in cases)


def check_market(market: Instance, only: str = "") -> None:
    """Makes every call, in floats and if that is quick in Fractions. Raises Refuted on a fault.

    With `only`, that one call is made, in Fractions.
    """
    calls = Calls(only or "design", 0 if only else BUDGET_FOR_ONE_MARKET)
    _check((table, market.K, calls, None) for table in tables_for(market, bool(only)))


def tables_for(market: Instance, only_exact: bool = False) -> Iterator[Table]:
    """Yields the market in each type of number in which it can be checked quickly."""
    table = Table.of(market.buyers)
    in_floats = not only_exact and len(table) and _suits_floats(table)
    if not in_floats or work("design", extent_of(table), market.K) <= MOST_WORK_IN_FRACTIONS:
        yield table
    if in_floats:
        yield table.in_floats


def check_guarantees(stocks: Iterable[Any]) -> None:
    """Raises Refuted at the first stock for which `guarantee` is wrong."""
    for units in [] if "guarantee" in KNOWN_TO_FAIL else stocks:
        try:
            promises.guarantee_is_c(kspm, units)
        except Exception as error:
            call = f"kspm.guarantee({units!r})"
            code = f"import numpy as np\nprint({call})"
            raise Refuted(Fault.of(error, "guarantee", call, code).shown_on("")) from None


def assert_right(
    built: kspm.Market,
    market: Instance,
    number: NumberType,
    functions: Iterable[str] = EVERY_FUNCTION,
    units: Any = None,
) -> None:
    """Raises Broken unless these functions keep every promise on `built`, which should stand for
    `market` in this type of number. The contract is left to other checks."""
    __tracebackhide__ = True
    session = Session(kspm, Draws(str(market.buyers[:2])), ["on_values"])
    session.case, n = case_of(built, market, number, units), len(market.buyers)
    for name in functions:
        if name == "Market":
            places = {*range(min(n, BUYERS_READ_BACK)), *range(n)[-1:]}
            promises.market_gives_its_buyers_back(session.case, places)
        else:
            session.call(name, market.K)


def replay(buyers: Sequence[Mapping[Any, Any]] | Table, units: int, calls: Calls) -> None:
    """Raises AssertionError if the calls fail on this market. A failure's code calls this."""
    if not isinstance(buyers, Table):
        in_floats = any(isinstance(p, float) for buyer in buyers for p in buyer.values())
        table = Table.of([{Fraction(v): Fraction(p) for v, p in one.items()} for one in buyers])
        buyers = table.in_floats if in_floats else table
    if fault := fault_in(buyers, units, calls):
        raise Broken(f"{fault.call}: {fault.words}")


def fault_in(table: Table, units: int, calls: Calls) -> Fault | None:
    """Returns the first promise that the calls break, or else a shortfall from the contract."""
    with with_tiny_thresholds(calls.slope, calls.threshold) as own_kspm:
        session = calls.session(own_kspm)
        try:
            calls.make(session, table, units)
        except Exception as error:
            fault = Fault.of(error, session.promise, session.last_call, "")
        else:
            if not session.difference or CONTRACT in KNOWN_TO_FAIL:
                return None
            fault = Fault(CONTRACT, *session.difference, "")
    is_plain = calls.features is None and not calls.slope and "..." not in fault.call
    direct = f"market = kspm.Market(buyers)\nprint({fault.call})\n"
    how = f"in {'Fractions' if table.is_exact else 'floats'}, from {session.form}"
    blamed = THRESHOLD.format(calls.threshold or "all size thresholds") * bool(calls.slope)
    return fault._replace(
        call=f"{fault.call}, {how}",
        words=fault.words + blamed,
        code=direct * (is_plain and "(market" in fault.call) + REPLAY.format(calls=calls),
    )


def smallest(
    market: Instance, fault: Fault, find: Callable[[Instance], Fault | None]
) -> tuple[Instance, Fault]:
    """Returns a small market on which `find` shows the same promise to fail, and its fault."""
    found = [fault]

    def fails(candidate: Instance) -> bool:
        own = find(candidate)
        # A broken promise is graver than a shortfall, so the search may move on to one.
        if is_kept := own and found[-1].promise in (own.promise, CONTRACT):
            found.append(own or fault)
        return bool(is_kept)

    # Those that fail after the first are reported in one line, and so are shrunk less.
    return shrink(market, fails, BUDGET / 2 ** len(KNOWN_TO_FAIL)), found[-1]


def _check(cases: Iterable[tuple[Table, int, Calls, Recipe | None]]) -> None:
    """Raises Refuted for the first case that fails. A shortfall from the contract waits for the
    other cases, in case one breaks a promise."""
    first, is_empty = None, True
    for table, units, calls, recipe in cases:
        fault, is_empty = fault_in(table, units, calls), False
        if fault and (first is None or fault.promise != CONTRACT):
            first = fault, table, units, calls, recipe
            if fault.promise != CONTRACT:
                break
    if is_empty:
        raise ValueError("no market fits these sizes and this budget, so nothing was checked")
    if first:
        raise Refuted(_counterexample(*first))


def _counterexample(
    fault: Fault, table: Table, units: int, calls: Calls, recipe: Recipe | None
) -> Counterexample:
    """Returns the fault with the plainest calls that show it, on the smallest market."""
    for plainer in _plainer(calls, fault):
        if (own := fault_in(table, units, plainer)) and own.promise == fault.promise:
            fault, calls = own, plainer
            break

    def find(market: Instance) -> Fault | None:
        own = _in_the_type_of(table, market, FLOAT32 in (calls.features or ()))
        return None if own is None else fault_in(own, market.K, calls)

    code, origin = "", recipe
    # A table may repeat a value, which a dict cannot, so the fault has to show again.
    if (market := _as_instance(table, units)) and (again := find(market)):
        market, least = smallest(market, again, find)
        code = as_code(market, in_floats=not table.is_exact)
        if not recipe or (code.count("\n") < MOST_LINES and len(code) < LONGEST_CODE):
            fault = least
        else:
            code = ""
    if not code:
        code, origin = _as_code(table, units, recipe), None
        fault = fault._replace(code=REPLAY.format(calls=calls))
    found = fault.shown_on(code, origin or "")
    if recipe:
        # Plain lists, since xdist cannot send a named tuple from a worker.
        found["case"] = json.loads(json.dumps([recipe, calls._replace(threshold=None)]))
    return found


def _plainer(calls: Calls, fault: Fault) -> Iterator[Calls]:
    """Yields the failing call alone; the calls without tiny thresholds; and with only one."""
    if fault.promise in (*EVERY_FUNCTION[1:], CONTRACT):
        first = "design" if fault.promise == CONTRACT else fault.promise
        yield from (Calls(first, seed=seed) for seed in ("", calls.seed))
    if calls.slope:
        yield calls._replace(slope=0)
        yield from (calls._replace(threshold=name) for name in thresholds())


def _as_code(table: Table, units: int, recipe: Recipe | None) -> str:
    """Returns code that builds a table that was not shrunk."""
    if recipe is None:
        buyers = [table.buyer(i) for i in range(len(table))]
        return f"from fractions import Fraction\nbuyers = {buyers}\nunits = {units}"
    start = "from proofs_tests.markets.recipe import Recipe, Size"
    return f"{start}\nbuyers, units = {recipe}.table()"


def _suits_floats(table: Table) -> bool:
    return all(not value or 1 / WIDEST < value < WIDEST for value in set(table.values))


def _in_the_type_of(first: Table, market: Instance, is_float32: bool) -> Table | None:
    """Returns the market in the first table's type of number, or None if that cannot hold it."""
    table = Table.of(market.buyers)
    if first.is_exact or not market.buyers:  # with no buyers there is no float
        return table
    is_held = _suits_floats(table) and (not is_float32 or suits_float32(table.in_floats))
    return table.in_floats if is_held else None


def _file_of(function: str) -> str:
    return source.name_of(Path(inspect.getfile(inspect.unwrap(getattr(kspm, function)))))


def _as_instance(table: Table, units: int) -> Instance | None:
    """Returns the market with each float as its decimal, or None if it is too large to shrink."""
    if len(table.values) > MOST_ROWS:
        return None
    buyers = table.exact_buyers()
    is_few = sum(map(len, distinct_objects(buyers))) <= MOST_UNLIKE_ROWS
    return Instance(buyers, units) if is_few else None
