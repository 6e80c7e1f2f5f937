"""The pytest side of the regression checks: what is run first, and what a failure shows of kspm.

A check of kspm declares what its failure means, with the marker `promise` or `contract`.
"""

import shlex
import traceback
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

from proofs_tests.errors import Stuck
from proofs_tests.examples.model import Instance
from proofs_tests.harness.counterexamples import (
    BROKEN,
    COUNTEREXAMPLE,
    DIFFERS,
    PIPELINE,
    Counterexample,
    Refuted,
    against_kspm,
    recalled,
)
from proofs_tests.harness.evidence import lemmas
from proofs_tests.harness.report.causes import fault_of_a_tool
from proofs_tests.harness.report.collector import collector_of
from proofs_tests.harness.report.verdict import Section
from proofs_tests.markets.printing import as_code
from proofs_tests.regression import source
from proofs_tests.regression.checking import CONTRACT, EVERY_FUNCTION, MOST_LINES, check_market
from proofs_tests.regression.session import KNOWN_TO_FAIL
from proofs_tests.regression.verdict import AGAIN, CRASH, FOLDER, PROOF, verdict_of

STUCK = "stuck"  # a user property
VERDICTS = {"promise": BROKEN, "contract": DIFFERS}  # what a failure shows, by its marker
MARKERS = (
    "regression: a check of kspm's mathematics; together they give the verdict on kspm",
    "promise(files): if it fails, kspm breaks a promise of its docs, likely in these files",
    "independent: it leaves out a function that has failed, and so runs on after a failure",
    "contract: if it fails, kspm falls short of the proof, though it may keep its promises",
)
LINES_OF_AN_ERROR, LONGEST_CAUSE = 8, 200
# These files are quick, and their failures are the easiest to read.
FIRST = "test_again.py", "test_corpus.py", "test_swarm.py"


def pytest_configure(config: pytest.Config) -> None:
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)


def pytest_sessionstart() -> None:
    """Forgets the failures of any earlier run in this process, which would skip the checks."""
    KNOWN_TO_FAIL.clear()


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """Loads no step of the proof for `-m regression`."""
    path = collection_path.resolve()
    if path == AGAIN and not recalled(config, "case"):
        return True
    is_elsewhere = not (path.is_relative_to(FOLDER) or PROOF.is_relative_to(path))
    return True if config.getoption("markexpr") == "regression" and is_elsewhere else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """Puts what failed last time first, and then the cheap cases. Other tests keep their places."""
    failed = recalled(config, "test")

    def rank(item: pytest.Item) -> tuple[bool, bool, bool, int]:
        name = item.path.name
        place = FIRST.index(name) if name in FIRST else len(FIRST)
        return name != AGAIN.name, item.nodeid not in failed, "test_large" in item.name, place

    places = [place for place, item in enumerate(items) if item.get_closest_marker("regression")]
    for place, item in zip(places, sorted((items[at] for at in places), key=rank), strict=True):
        items[place] = item


def pytest_runtest_setup(item: pytest.Item) -> None:
    """Skips a check that would only find again what has failed already."""
    failed = [name for name in PIPELINE if name in KNOWN_TO_FAIL and name in EVERY_FUNCTION]
    is_needless = "Market" in failed or not item.get_closest_marker("independent")
    if failed and is_needless and item.get_closest_marker("regression"):
        pytest.skip(f"kspm.{failed[0]} has failed already")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, Any, Any]:
    """Finds what a failure shows of kspm, where the check itself did not say."""
    report = yield
    error = call.excinfo.value if call.excinfo and report.failed else None
    if error is None or fault_of_a_tool(error, item.nodeid):
        return report
    if isinstance(error, Refuted):
        _note_the_failure_of(error.counterexample)
    elif isinstance(error, Stuck):
        found = against_kspm(
            BROKEN, "a call", str(error), as_code(error.market) if error.market else ""
        )
        report.user_properties += [(COUNTEREXAMPLE, found), (STUCK, True)]
        report.longrepr = found["text"]
        item.session.shouldfail = "kspm is stuck, and each further test could be too"
    elif shown := _counterexample_in(item, error):
        report.user_properties.append((COUNTEREXAMPLE, shown))
        _note_the_failure_of(shown)
    elif item.get_closest_marker("regression"):
        cause = f"a check itself raised {type(error).__name__}, in {item.nodeid}"
        unproved = "the theorem is not proved for the `design` that it is compared with"
        report.user_properties.append((CRASH, unproved if item.path.resolve() == PROOF else cause))
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_sessionfinish(session: pytest.Session) -> None:
    """Makes a stuck call a failure, where xdist would call it an interruption."""
    if collector_of(session.config).noted(STUCK) and not hasattr(session.config, "workerinput"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.hookimpl(specname="pytest_terminal_summary", wrapper=True, tryfirst=True)
def pytest_list_each_fault_once(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> Generator[None, None, None]:
    """Keeps the failures that the verdict reports out of pytest's own lists, unless -v is given."""
    found, stats = collector_of(config).noted(COUNTEREXAMPLE), terminalreporter.stats
    if config.get_verbosity() > 0 or "failed" not in stats:
        return (yield)
    failed = stats["failed"]
    stats["failed"] = [one for one in failed if not found.get(one.nodeid, {}).get("verdict")]
    try:
        return (yield)
    finally:
        stats["failed"] = failed  # for the count in the last line


def pytest_proof_section(config: pytest.Config) -> Section:
    return verdict_of(collector_of(config))


def _note_the_failure_of(found: Counterexample) -> None:
    if found["verdict"]:
        KNOWN_TO_FAIL.update({found["promise"]} & {*PIPELINE, CONTRACT})


def _counterexample_in(item: pytest.Item, error: BaseException) -> Counterexample | None:
    """Returns what a failed check shows of kspm: nothing, for a lemma or a near-miss.

    The check's market is first held to every promise, which names the function at fault.
    """
    marks = [mark for mark in item.iter_markers() if mark.name in VERDICTS]
    is_a_lemma = getattr(item, "function", None).__module__ == lemmas.__name__
    if not marks or is_a_lemma or item.get_closest_marker("near_miss"):
        return None
    place = source.place_in_kspm(error)
    if not (place or isinstance(error, AssertionError | pytest.fail.Exception)):
        return None
    market = _market_in(error)
    try:
        if market:
            check_market(market)
    except Refuted as refuted:
        return refuted.counterexample
    cause = "\n".join(f"{type(error).__name__}: {error}".splitlines()[:LINES_OF_AN_ERROR])
    test, code = item.nodeid.partition("[")[0], as_code(market) if market else ""
    words = f"{test} fails: {cause.splitlines()[0][:LONGEST_CAUSE]}"
    found = against_kspm(VERDICTS[marks[0].name], test, words, code)
    lines = [f"The check: {item.nodeid}"]
    lines += [f"Its file:  {file}" for file in ([place] if place else marks[0].args)]
    lines += [f"The fault: {cause}", f"To reproduce it: pytest -v {shlex.quote(item.nodeid)}"]
    is_short = 0 < code.count("\n") < MOST_LINES
    found["text"] = "\n".join(lines + ["On this market:", "", code] * is_short)
    return found


def _market_in(error: BaseException) -> Instance | None:
    """Returns the market that the innermost frame of the failed check had, if any had one."""
    for frame, _ in reversed(list(traceback.walk_tb(error.__traceback__))):
        things = list(frame.f_locals.values())
        things += [part for one in things if type(one) is tuple for part in one]
        if markets := [one for one in things if isinstance(one, Instance)]:
            return markets[0]
    return None
