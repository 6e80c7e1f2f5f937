"""Failures of the tools, not of the proof: a timeout, a crash, a file that does not load."""

from collections.abc import Generator
from typing import Any

import pytest

TIMED_OUT = "timed out"
CRASHED = "???"  # the phase that xdist gives to a test whose worker died


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, Any]:
    report = yield
    if call.excinfo and is_timeout(call.excinfo.value):
        report.user_properties.append((TIMED_OUT, True))
    return report


def is_timeout(error: BaseException | None) -> bool:
    """Whether pytest-timeout raised it, or something that Hypothesis then wrapped in it."""
    if isinstance(error, pytest.fail.Exception) and str(error).startswith("Timeout"):
        return True
    inner = [*getattr(error, "exceptions", ()), getattr(error, "__context__", None)]
    return any(map(is_timeout, filter(None, inner)))


def cause_of(report: pytest.TestReport | pytest.CollectReport) -> str:
    """Why it came to no end. Empty if it passed, or failed on its merits."""
    if not report.failed:
        return ""
    if isinstance(report, pytest.CollectReport):
        return f"{report.nodeid} could not be collected"
    if str(report.when) == CRASHED:
        return f"a worker crashed in {report.nodeid}"
    return f"{report.nodeid} {TIMED_OUT}" if TIMED_OUT in dict(report.user_properties) else ""
