"""These checks follow the run's seed, and note the lines of kspm that they reach."""

from collections.abc import Iterator

import hypothesis
import pytest

from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES
from proofs_tests.harness.seed import SEED
from proofs_tests.regression import contract, reach
from proofs_tests.regression.verdict import DEPARTURE, REACHED

REPORTED: set[str] = set()


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A deeper profile draws the cases again and again, each time as a test of its own."""
    rounds = hypothesis.settings().max_examples // DEFAULT_EXAMPLES
    if "seed" in metafunc.fixturenames and rounds > 1:
        metafunc.parametrize("seed", range(rounds), indirect=True)


@pytest.fixture
def seed(request: pytest.FixtureRequest) -> str:
    """Each test has its own, so that it draws the same cases alone as in a full run."""
    return f"{request.config.stash[SEED]} {request.node.name.removeprefix('test_')}"


@pytest.fixture(autouse=True)
def seeded_and_noted(request: pytest.FixtureRequest) -> Iterator[None]:
    """Only the lines that are new to this process travel with the report."""
    if hypothesis.is_hypothesis_test(request.function):
        hypothesis.seed(f"{request.config.stash[SEED]} {request.node.name}")(request.function)
    contract.DEPARTURES.clear()
    with reach.noting():
        yield
    request.node.user_properties.append((REACHED, sorted(reach.REACHED - REPORTED)))
    REPORTED.update(reach.REACHED)
    request.node.user_properties += [(DEPARTURE, words) for words in contract.DEPARTURES[:1]]
