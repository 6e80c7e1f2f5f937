"""These checks follow the run's seed, and note the lines of kspm that they run."""

from collections.abc import Iterator

import hypothesis
import pytest

from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES
from proofs_tests.harness.seed import SEED
from proofs_tests.regression import contract, coverage
from proofs_tests.regression.verdict import DIFFERENCE, REACHED

REPORTED: set[str] = set()


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Repeats each seeded test under a deeper profile, each time as a test of its own."""
    rounds = hypothesis.settings().max_examples // DEFAULT_EXAMPLES
    if "seed" in metafunc.fixturenames and rounds > 1:
        metafunc.parametrize("seed", range(rounds), indirect=True)


@pytest.fixture(autouse=True)
def seeded_and_noted(request: pytest.FixtureRequest) -> Iterator[None]:
    """Seeds Hypothesis, and notes the lines that the test runs. Only the lines that are new to
    this process travel with the report."""
    if hypothesis.is_hypothesis_test(request.function):
        hypothesis.seed(f"{request.config.stash[SEED]} {request.node.name}")(request.function)
    contract.DIFFERENCES.clear()
    with coverage.noting():
        yield
    request.node.user_properties.append((REACHED, sorted(coverage.REACHED - REPORTED)))
    REPORTED.update(coverage.REACHED)
    request.node.user_properties += [(DIFFERENCE, words) for words in contract.DIFFERENCES[:1]]
