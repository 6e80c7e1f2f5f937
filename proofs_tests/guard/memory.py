"""The last run's failures, which the next run tries first. They are kept in pytest's cache."""

from collections.abc import Mapping
from typing import Any

import pytest

from proofs_tests.guard.counterexample import Counterexample

PLACE = "kspm/failures"
REPLAYED = "replayed"  # the user property of a test that has tried them again


def recalled(config: pytest.Config, part: str) -> list[Any]:
    """Of each failure that has one, its "test", its market's "record" or its "scenario"."""
    failures = config.cache.get(PLACE, []) if hasattr(config, "cache") else []
    return [failure[part] for failure in failures if failure.get(part)]


def remember(config: pytest.Config, by_test: Mapping[str, Counterexample]) -> None:
    """In the place of the last ones."""
    failures = [
        {"test": test, "record": found.get("record"), "scenario": found.get("scenario")}
        for test, found in by_test.items()
    ]
    if hasattr(config, "cache"):
        config.cache.set(PLACE, failures)
