"""Gives each run one seed, from which it can be repeated."""

import secrets
from typing import Any

import pytest
from hypothesis import settings
from hypothesis.errors import InvalidArgument

SEED = pytest.StashKey[str]()
DEFAULT_SEED = "0"


@pytest.hookimpl(tryfirst=True)  # Hypothesis's plugin reads the option next
def pytest_configure(config: pytest.Config) -> None:
    if not hasattr(config.option, "hypothesis_seed"):
        raise pytest.UsageError("the suite needs Hypothesis's plugin; pass -p hypothesispytest")
    seed = getattr(config, "workerinput", {}).get("seed") or config.getoption("hypothesis_seed")
    if seed is None and _draws_afresh(config.getoption("hypothesis_profile")):
        seed = secrets.randbelow(10**9)
    if seed is not None:
        config.option.hypothesis_seed = str(seed)
        # The proof's sampled checks keep their inputs, on which the near-misses are known to fail.
        config.addinivalue_line("filterwarnings", "ignore:The --hypothesis-seed=")
    config.stash[SEED] = DEFAULT_SEED if seed is None else str(seed)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    node.workerinput["seed"] = node.config.getoption("hypothesis_seed")


@pytest.fixture
def seed(request: pytest.FixtureRequest) -> str:
    """Returns the test's own seed, so that it draws the same inputs alone as in a full run."""
    return f"{request.config.stash[SEED]} {request.node.name.removeprefix('test_')}"


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    """Says how to repeat the run. The header would not do, since -q hides it."""
    config = terminalreporter.config
    if (seed := config.getoption("hypothesis_seed")) is not None:
        terminalreporter.write_line(f"To repeat this run, keep its options and pass {_flag(seed)}.")


def pytest_report_header(config: pytest.Config) -> str:
    return f"seed: {_flag(config.stash[SEED])}"


def _flag(seed: str) -> str:
    return f"--hypothesis-seed={seed}"


def _draws_afresh(profile: str | None) -> bool:
    try:
        return not (settings.get_profile(profile) if profile else settings()).derandomize
    except InvalidArgument:
        words = f"--hypothesis-profile: no profile {profile!r}; try default or deep"
        raise pytest.UsageError(words) from None
