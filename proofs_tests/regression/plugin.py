"""The pytest side of the regression checks: their markers, and what is collected and run first."""

from pathlib import Path

import pytest

from proofs_tests.regression.verdict import (
    AGAIN,
    FOLDER,
    PROOF,
    KspmVerdict,
    last_cases,
    last_failures,
)

MARKERS = (
    "regression: a check of kspm's mathematics; together they give the verdict on kspm",
    "promise: if it fails, kspm breaks a promise of its docs",
    "contract: if it fails, kspm falls short of the proof, though it may keep its promises",
)
# These files are quick, and their failures are the easiest to read.
FIRST = "test_again.py", "test_corpus.py", "test_swarm.py"


def pytest_configure(config: pytest.Config) -> None:
    """Declares the markers, and starts gathering for the verdict."""
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)
    config.pluginmanager.register(KspmVerdict(config))


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """`-m regression` loads no other step of the proof."""
    path = collection_path.resolve()
    if path == AGAIN and not last_cases(config):
        return True
    is_elsewhere = not (path.is_relative_to(FOLDER) or PROOF.is_relative_to(path))
    return True if config.getoption("markexpr") == "regression" and is_elsewhere else None


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """What failed last time comes first, then the cheap cases. Other tests keep their places."""
    failed = last_failures(config)["tests"]

    def rank(item: pytest.Item) -> tuple[bool, bool, bool, int]:
        name = item.path.name
        place = FIRST.index(name) if name in FIRST else len(FIRST)
        return name != AGAIN.name, item.nodeid not in failed, "test_large" in item.name, place

    places = [place for place, item in enumerate(items) if item.get_closest_marker("regression")]
    for place, item in zip(places, sorted((items[at] for at in places), key=rank), strict=True):
        items[place] = item
