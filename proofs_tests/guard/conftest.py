"""The `guard` fixture, through which a test runs a check and reports its note."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pytest
from hypothesis import settings

from proofs_tests.guard.findings import BROKEN, Finding, Found
from proofs_tests.guard.options import WORST
from proofs_tests.guard.plugin import CHECKS, TERMINAL
from proofs_tests.guard.reporting import notes
from proofs_tests.guard.search import HUNTS
from proofs_tests.harness.evidence.profiles import DEFAULT_EXAMPLES


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A deeper profile means more searches, each a test of its own for xdist to spread."""
    searches = settings().max_examples // DEFAULT_EXAMPLES
    if metafunc.function.__name__ == WORST:
        metafunc.parametrize("benchmark_key", metafunc.config.stash[CHECKS].options.benchmarks)
        searches *= HUNTS
    if "guard" in metafunc.fixturenames and searches > 1:
        metafunc.parametrize("guard", range(searches), indirect=True)


@pytest.fixture
def guard(request: pytest.FixtureRequest) -> Callable[..., None]:
    """Runs a method of `Checks`. The test fails with the counterexample, if there is one."""
    terminal, name = request.config.stash[TERMINAL], request.node.name

    def show(words: str) -> None:
        if terminal:
            check = name.removeprefix("test_").replace("_", " ")
            os.write(terminal, f"\r{check}: trying {words}\n".encode())

    checks = request.config.stash[CHECKS]
    is_thorough = checks.options.is_asked_for or not settings().derandomize
    is_repeat = bool(getattr(request, "param", 0))
    checks = replace(checks, name=name, progress=show, is_thorough=is_thorough, is_repeat=is_repeat)

    def run(check: Callable[..., notes.Note], *arguments: Any, **keywords: Any) -> None:
        __tracebackhide__ = True
        note = check(checks, *arguments, **keywords)
        request.node.user_properties.append((notes.KEY, note))
        if note["failure"] and note["market"] and note["breaks_kspm"]:
            words = note["failure"].partition("\n")[0].replace("The algorithm", "kspm.design")
            words = words.removesuffix(" on this market:").rstrip(":.")
            finding = Finding(verdict=BROKEN, words=f"{words}.", market=note["market"], origin=name)
            raise Found(finding, note["failure"])
        if note["failure"]:
            pytest.fail(note["failure"], pytrace=False)
        if not note["tried"]:
            pytest.skip("; ".join(["no market was tried", *note["not_tried"][:1]]))

    return run
