"""pytest's own options, each through real runs with a step broken on purpose."""

import json
import re

import pytest

from proofs_tests.steps import STEPS
from tests.running import broken_project, copy_project, run_pytest

PART = "proofs_tests/part3_rounding"


@pytest.fixture
def project(tmp_path):
    return broken_project(
        tmp_path, "proofs_tests/examples/lottery.py", "best = max(", "best = min("
    )


def outcomes(project, *options):
    done = run_pytest("-v", "--tb=no", *options, cwd=project, cache=True)
    return re.findall(r"^(\S+::\S+) (PASSED|FAILED)", done.stdout, re.MULTILINE), done


def test_last_failed_and_failed_first(project):
    first, _ = outcomes(project, PART)
    failures = [outcome for outcome in first if outcome[1] == "FAILED"]
    assert 0 < len(failures) < len(first) / 4
    assert sorted(outcomes(project, PART, "--lf")[0]) == sorted(failures)
    assert sorted(outcomes(project, "--lf")[0]) == sorted(failures)
    assert f" {len(failures)} failed in " in outcomes(project, PART, "--lf", "-n2")[1].stdout
    again, _ = outcomes(project, PART, "--ff")
    assert (again[: len(failures)], len(again)) == (failures, len(first))


def test_a_rerun_of_its_failures_does_not_pass_a_step(tmp_path):
    file, check = "proofs_tests/part3_rounding/test_last_offer.py", "    market, offers = case\n"
    project = broken_project(tmp_path, file, check, "    raise KeyError\n")
    outcomes(project, file)
    source = (project / file).read_text(encoding="utf-8")
    (project / file).write_text(source.replace("    raise KeyError\n", check), encoding="utf-8")
    rerun, done = outcomes(project, "--lf")
    assert [status for _, status in rerun] == ["PASSED", "PASSED"]
    assert f"0 passed, 0 failed, {len(STEPS)} not run" in done.stdout


def test_stepwise_resumes_at_the_failure(project):
    first, _ = outcomes(project, PART, "--sw")
    assert len(first) > 1
    assert outcomes(project, PART, "--sw")[0] == first[-1:]


@pytest.mark.parametrize("workers", [0, 2])
def test_steps_that_exitfirst_never_reached_are_not_run(project, workers):
    options = "-x", f"-n{workers}", "--step=rounding", "--step=tightness", "--step=improve"
    done = run_pytest("proofs_tests", *options, "--proof-report=r.json", cwd=project)
    assert done.returncode == 1
    assert "a test did not run" not in done.stdout
    steps = json.loads((project / "r.json").read_text(encoding="utf-8"))["steps"]
    for step in steps:
        has_failed = any(check["status"] == "failed" for check in step["checks"])
        assert (step["status"] == "failed") == has_failed
        assert has_failed or not step["undermines"]


def test_a_wrong_algorithm_exits_1_under_xdist_and_exitfirst():
    done = run_pytest("-n2", "-x", "--algorithm=tests.algorithms.wrong:monopoly_prices")
    assert done.returncode == 1


def test_a_sampled_check_draws_the_same_alone_as_in_a_full_run(tmp_path):
    file, line = "proofs_tests/part3_rounding/test_last_offer.py", "    market, offers = case\n"
    project = broken_project(tmp_path, file, line, f"{line}    print('drew', case)\n")

    def drawn(*selection):
        return re.findall("drew .*", run_pytest("-s", *selection, cwd=project).stdout)

    alone = drawn(f"{file}::test_last_offer_only_adds[sampled]")
    assert len(alone) > 100
    assert alone == drawn("-k", "test_last_offer_only_adds and not near or test_reach_never")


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


def test_a_run_from_a_folder_above_loads_the_suite_while_it_collects(tmp_path):
    project = copy_project(tmp_path / "a" / "b")
    options = f"--ignore={project / 'tests'}", "-k=test_reach"
    done = run_pytest(*options, cwd=tmp_path, PYTHONPATH=str(project))
    assert done.returncode == 0, done.stdout
    assert "steps: 1 passed, 0 failed" in done.stdout
