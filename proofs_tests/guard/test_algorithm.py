"""What any SPM algorithm must do. `--algorithm` puts yours in the place of `kspm.design`."""

from dataclasses import replace

import pytest

from proofs_tests.guard.engine import run
from proofs_tests.guard.findings import Found
from proofs_tests.guard.plugin import PLAN, forward

pytestmark = pytest.mark.filterwarnings("ignore")  # an algorithm's warnings break no promise


def pytest_generate_tests(metafunc):
    """Each search of the plan is a test, for xdist to spread."""
    tasks = metafunc.config.stash[PLAN].tasks
    metafunc.parametrize("task", tasks, ids=[task.name.removeprefix("test_") for task in tasks])


def test_algorithm(task, request):
    result = run(replace(request.config.stash[PLAN], tasks=[task]), forward(request.node))
    if result.was_interrupted:
        raise KeyboardInterrupt
    (note,) = result.notes.values()
    if note["finding"]:
        raise Found(note["finding"], note["failure"])
    if note["failure"]:
        pytest.fail(note["failure"], pytrace=False)
    if not note["tried"]:
        pytest.skip("; ".join(["no market was tried", *note["not_tried"][:1]]))
