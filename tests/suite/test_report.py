"""Whole runs, for what only shows from outside."""

import json

import pytest

from proofs_tests.steps import STEPS
from tests.running import ROOT, copy_project, run_pytest


def statuses(path):
    steps = json.loads(path.read_text(encoding="utf-8"))["steps"]
    assert [step["id"] for step in steps] == list(STEPS)
    return {step["id"]: step["status"] for step in steps if step["status"] != "not run"}


def test_status_comes_from_the_run_under_xdist(tmp_path):
    """One step is left alone, one gets a false check, and the others lose their files."""
    project = copy_project(tmp_path)
    for path in project.glob("proofs_tests/*/test_*.py"):
        if path.stem not in ("test_bernoulli", "test_reach"):
            path.unlink()
    with open(project / "proofs_tests/part4_bernoulli/test_reach.py", "a") as file:
        file.write("\ndef test_false():\n    assert 1 > 2\n")
    steps = [f"--step={step}" for step in ("bernoulli", "reach", "slack")]
    done = run_pytest("-n1", "proofs_tests", *steps, "--proof-report=r.json", cwd=project)
    assert done.returncode == 1
    found = statuses(project / "r.json")
    assert found == {"bernoulli": "passed", "reach": "failed", "slack": "failed"}
    assert "failed (no check, no near-miss)" in done.stdout
    assert "reach failed, which undermines: smoothing" in done.stdout


def test_part_of_a_step_does_not_pass_for_the_whole(tmp_path):
    file = "proofs_tests/part3_rounding/test_sorting.py"
    done = run_pytest(file, "-m", "proved", f"--proof-report={tmp_path}/r.json")
    assert done.returncode == 0
    assert statuses(tmp_path / "r.json") == {}


@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("--step=stirlng", "no step 'stirlng'; try stirling"),
        ("--proof-report=r.txt", "must be a .json or .md file"),
        ("--algorithm=nowhere:f", "No module named 'nowhere'"),
        ("--baseline=nowhere:f", "--baseline=nowhere:f: importing"),
        ("--max-units=0", "--max-units must be at least 1"),
        ("--algorithm-timeout=-1", "must be from 0"),
    ],
)
def test_usage_errors(option, complaint, capsys):
    assert pytest.main([str(ROOT / "proofs_tests"), option]) == pytest.ExitCode.USAGE_ERROR
    (line,) = capsys.readouterr().err.strip().splitlines()
    assert complaint in line
