"""The pytest side of the regression checks: what is run first, and what a failure shows of kspm.

A check of kspm declares what its failure means, with the marker `promise` or `contract`.
"""

from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

from proofs_tests.examples.model import Instance
from proofs_tests.guard.counterexample import (
    BROKEN,
    COUNTEREXAMPLE,
    DIFFERS,
    Counterexample,
    Refuted,
    against_kspm,
)
from proofs_tests.guard.memory import recalled
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.under_test.watchdog import Stuck
from proofs_tests.harness.evidence import checks, lemmas
from proofs_tests.harness.report.causes import fault_of_a_tool
from proofs_tests.harness.report.collector import collector_of
from proofs_tests.harness.report.verdict import Section
from proofs_tests.regression import source
from proofs_tests.regression.trying import try_market
from proofs_tests.regression.verdict import AGAIN, CRASH, FOLDER, PROOF, verdict_of

STUCK = "stuck"  # a user property
VERDICTS = {"promise": BROKEN, "contract": DIFFERS}  # what a failure shows, by its marker
MARKERS = (
    "regression: a check of kspm's mathematics; together they give the verdict on kspm",
    "promise: if it fails, kspm breaks a promise of its docs",
    "contract: if it fails, kspm falls short of the proof, though it may keep its promises",
)
# These files are quick, and their failures are the easiest to read.
FIRST = "test_again.py", "test_corpus.py", "test_swarm.py"


def pytest_configure(config: pytest.Config) -> None:
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """`-m regression` loads no other step of the proof."""
    path = collection_path.resolve()
    if path == AGAIN and not recalled(config, "scenario"):
        return True
    is_elsewhere = not (path.is_relative_to(FOLDER) or PROOF.is_relative_to(path))
    return True if config.getoption("markexpr") == "regression" and is_elsewhere else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """What failed last time comes first, then the cheap cases. Other tests keep their places."""
    failed = recalled(config, "test")

    def rank(item: pytest.Item) -> tuple[bool, bool, bool, int]:
        name = item.path.name
        place = FIRST.index(name) if name in FIRST else len(FIRST)
        return name != AGAIN.name, item.nodeid not in failed, "test_large" in item.name, place

    places = [place for place, item in enumerate(items) if item.get_closest_marker("regression")]
    for place, item in zip(places, sorted((items[at] for at in places), key=rank), strict=True):
        items[place] = item


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, Any, Any]:
    """Finds what a failure shows of kspm, where the check itself did not say."""
    report = yield
    error = call.excinfo.value if call.excinfo and report.failed else None
    if error is None or isinstance(error, Refuted) or fault_of_a_tool(error, item.nodeid):
        return report
    if isinstance(error, Stuck):
        found = against_kspm(BROKEN, str(error), as_code(error.market) if error.market else "")
        report.user_properties += [(COUNTEREXAMPLE, found), (STUCK, True)]
        report.longrepr = found["text"]
        item.session.shouldfail = "kspm is stuck, and each further test could be too"
    elif shown := _counterexample_in(item, error):
        report.user_properties.append((COUNTEREXAMPLE, shown))
    elif item.get_closest_marker("regression"):
        cause = f"a check itself raised {type(error).__name__}, in {item.nodeid}"
        unproved = "the theorem is not proved for the `design` that it is compared with"
        report.user_properties.append((CRASH, unproved if item.path.resolve() == PROOF else cause))
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_sessionfinish(session: pytest.Session) -> None:
    """xdist calls it an interruption when a worker gives up."""
    if collector_of(session.config).noted(STUCK) and not hasattr(session.config, "workerinput"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_proof_section(config: pytest.Config) -> Section:
    return verdict_of(collector_of(config))


def _counterexample_in(item: pytest.Item, error: BaseException) -> Counterexample | None:
    """None if the failure says nothing of kspm, as when a lemma fails."""
    verdicts = [VERDICTS[mark.name] for mark in item.iter_markers() if mark.name in VERDICTS]
    if not verdicts or getattr(item, "function", None).__module__ == lemmas.__name__:
        return None
    is_a_check = isinstance(error, AssertionError | pytest.fail.Exception)
    if not (is_a_check or source.was_raised_by_kspm(error)):
        return None
    arguments = checks.LAST_ARGUMENTS if item.get_closest_marker("step") else []
    parts = [part for one in arguments for part in (one, *(one if type(one) is tuple else ()))]
    try:
        for market in (part for part in parts if isinstance(part, Instance)):
            try_market(market)
    except Refuted as refuted:
        return refuted.counterexample
    return against_kspm(verdicts[0], f"{item.nodeid} fails.")
