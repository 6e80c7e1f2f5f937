"""`--algorithm`, with the default profile and no stored examples, on each listed algorithm."""

import pytest

from tests.algorithms.right import RIGHT
from tests.algorithms.wrong import WRONG
from tests.pages import blocks
from tests.running import run_pytest


def check(name, storage, *options):
    return run_pytest(f"--algorithm={name}", *options, HYPOTHESIS_STORAGE_DIRECTORY=str(storage))


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_algorithm_is_caught(name, tmp_path):
    done = check(f"tests.algorithms.wrong:{name}", tmp_path, "--exitfirst")
    assert done.returncode == 1, done.stdout
    assert "The algorithm earns less than c(K) of" in done.stdout


@pytest.mark.parametrize(
    "name",
    [*(f"tests.algorithms.right:{name}" for name in RIGHT), "proofs_tests.guard.built_in:improve"],
)
def test_a_right_algorithm_passes(name, tmp_path):
    done = check(name, tmp_path)
    assert done.returncode == 0, done.stdout
    assert f"algorithm: {name}" in done.stdout
    assert "3 passed" in done.stdout


@pytest.mark.parametrize(("version", "status"), [(0, 1), (1, 0)], ids=["wrong", "fixed"])
def test_the_worked_example_gives_the_output_shown(version, status, tmp_path):
    code, output = (blocks("docs/algorithms.md", kind)[version] for kind in ("python", "text"))
    (tmp_path / "mine.py").write_text(code)
    done = check(f"{tmp_path / 'mine.py'}:prices", tmp_path)
    assert done.returncode == status, done.stdout
    assert output in done.stdout
