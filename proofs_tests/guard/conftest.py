"""The `guard` fixture, through which a check searches and reports."""

import os
from random import Random

import pytest
from hypothesis import settings

from proofs_tests.guard.plugin import ALGORITHM, TERMINAL, limits_of
from proofs_tests.guard.search.plan import Guard
from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A deeper profile means more searches, each a test of its own for xdist to spread."""
    searches = settings().max_examples // DEFAULT_EXAMPLES
    if "guard" in metafunc.fixturenames and searches > 1:
        metafunc.parametrize("guard", range(searches), indirect=True)


@pytest.fixture
def guard(request: pytest.FixtureRequest) -> Guard:
    config = request.config
    is_asked_for = config.getoption("algorithm") or config.getoption("baseline")

    def show(words: str) -> None:
        if TERMINAL in config.stash:
            check = request.node.name.removeprefix("test_").replace("_", " ")
            os.write(config.stash[TERMINAL], f"\r{check}: trying {words}\n".encode())

    return Guard(
        config.stash[ALGORITHM],
        random=Random(request.node.name if settings().derandomize else None),
        with_corpus=getattr(request, "param", 0) == 0,
        seconds=config.getoption("algorithm_timeout") if is_asked_for else 0,
        limits=limits_of(config),
        reach="full" if is_asked_for or not settings().derandomize else "tour",
        note=lambda finding: request.node.user_properties.append(("guard", finding)),
        progress=show,
    )
