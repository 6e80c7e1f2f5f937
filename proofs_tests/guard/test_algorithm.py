"""What any SPM algorithm must do. `--algorithm` puts yours in the place of `kspm.design`."""

from dataclasses import replace

import pytest

from proofs_tests.guard.plugin import PLAN, forward
from proofs_tests.guard.running import run
from proofs_tests.harness.counterexamples import REPLAYED

pytestmark = pytest.mark.filterwarnings("ignore")  # an algorithm's warnings break no promise


def pytest_generate_tests(metafunc):
    """Makes each search of the plan a test, for xdist to spread."""
    tasks = metafunc.config.stash[PLAN].tasks
    metafunc.parametrize("task", tasks, ids=[task.name.removeprefix("test_") for task in tasks])


def test_algorithm(task, request):
    request.node.user_properties.append((REPLAYED, True))
    result = run(replace(request.config.stash[PLAN], tasks=[task]), forward(request.node))
    result.end_a_test()
    if not result.total("tried"):
        pytest.skip("; ".join(["no market was tried", *result.notes[task.name]["not_tried"][:1]]))
