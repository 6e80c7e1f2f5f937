"""Failures of the tools, not of the proof: a timeout, a crash, a file that does not load."""

import sys
from collections.abc import Generator
from typing import Any

import pytest

from proofs_tests.errors import ToolFault

CAUSE = "cause"  # a user property
CRASHED = "???"  # the phase that xdist gives to a test whose worker died


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, Any]:
    report = yield
    if call.excinfo and (cause := fault_of_a_tool(call.excinfo.value, report.nodeid)):
        report.user_properties.append((CAUSE, cause))
        if not cause.endswith("timed out"):
            report.longrepr = cause
    return report


def fault_of_a_tool(error: BaseException | None, test: str) -> str:
    """Returns the words for an error that says nothing of what was checked, and else nothing.

    Hypothesis may have wrapped it in an error of its own.
    """
    if isinstance(error, pytest.fail.Exception) and str(error).startswith("Timeout"):
        return f"{test} timed out"
    if isinstance(error, ToolFault):
        return str(error)
    if isinstance(error, AttributeError) and error.obj is (z3 := sys.modules.get("z3", ())):
        return f"{z3!r} is not the z3 of the package z3-solver; take it off the path"
    inner = filter(None, [*getattr(error, "exceptions", ()), getattr(error, "__context__", None)])
    return next(filter(None, (fault_of_a_tool(one, test) for one in inner)), "")


def cause_of(report: pytest.TestReport | pytest.CollectReport) -> str:
    """Returns why it came to no end. Empty if it passed, or failed on its merits."""
    if not report.failed:
        return ""
    if isinstance(report, pytest.CollectReport):
        return f"{report.nodeid} could not be collected"
    if str(report.when) == CRASHED:
        return f"a worker crashed in {report.nodeid}"
    return str(dict(report.user_properties).get(CAUSE, ""))
