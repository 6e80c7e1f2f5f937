"""These properties follow the run's seed, as the guard does."""

import hypothesis
import pytest

from proofs_tests.harness.seed import SEED


@pytest.fixture(autouse=True)
def seeded(request: pytest.FixtureRequest) -> None:
    if hypothesis.is_hypothesis_test(request.function):
        hypothesis.seed(f"{request.config.stash[SEED]} {request.node.name}")(request.function)
