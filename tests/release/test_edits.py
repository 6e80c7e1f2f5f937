"""What the run says of an edit to kspm, and of a failure of its own tools."""

import json
import re
import sys

import pytest

from tests.edits.conforming import CONFORMING, NEW_METHODS
from tests.edits.right import RIGHT
from tests.edits.wrong import EDITS
from tests.pages import blocks
from tests.running import ROOT, broken_project, copy_project, run, run_pytest
from tests.searching import pasted

REGRESSION = "proofs_tests/regression"
NO_COPY = "kspm/rounding.py", "optimum.entries.copy()", "optimum.entries"
UPDATE = "python -m proofs_tests.guard.update_corpus --accept-lower"
QUICK = "-m=regression", "-k=corpus or small_random"


def test_the_right_edits_together_are_not_accused(seed_option, tmp_path):
    """One of them adds a line that cannot run, and the last lines name it."""
    project = with_edits(tmp_path, RIGHT.values())
    done = run_pytest("-m=regression", seed_option, cwd=project)
    assert done.returncode == 0, done.stdout
    assert "\nkspm matches: " in done.stdout
    assert "\nNo regression check ran kspm/rounding.py, line " in done.stdout


@pytest.mark.parametrize("name", EDITS, ids=list(EDITS))
def test_the_regression_checks_catch_it(name, seed_option, tmp_path):
    """A part of them is enough."""
    file, old, new, hint = EDITS[name]
    likeliest, _, word = hint.partition(" ")
    project = broken_project(tmp_path, f"kspm/{file}", old, new)
    for tests in [[f"{REGRESSION}/test_{likeliest}.py", "-k", word]] * bool(hint) + [[]]:
        if (done := run_pytest(*tests, "-m=regression", seed_option, "-x", cwd=project)).returncode:
            break
    assert done.returncode == 1
    assert "\nkspm is broken. " in done.stdout or "\nkspm differs. " in done.stdout
    # These would be the edit's own slips. With a bracket, it is pytest showing a half-built object.
    assert not re.search(r"(NameError|SyntaxError|AttributeError)(?!\()", done.stdout)


def verdict(project, *options, **keywords):
    done = run_pytest(*options, "--proof-report=r.json", cwd=project, **keywords)
    return json.loads((project / "r.json").read_text(encoding="utf-8")), done.stdout


def with_edits(folder, edits):
    project = copy_project(folder)
    for file, old, new in edits:
        text = (path := project / "kspm" / file).read_text(encoding="utf-8")
        assert text.count(old) == 1
        path.write_text(text.replace(old, new), encoding="utf-8")
    return project


def update_corpus(project):
    return run(sys.executable, *UPDATE.split()[1:], cwd=project)


def test_another_tie_break_conforms_once_its_revenues_are_stored(tmp_path):
    """The walk-through of docs/algorithms.md."""
    project = with_edits(tmp_path, [CONFORMING["another tie-break in the LP"]])
    report, said = verdict(project, "-m=regression")
    assert (report["kspm"], UPDATE in said, len(said) < 5_000) == ("differs", True, True)
    assert blocks("docs/algorithms.md", "text")[-1] in said
    assert update_corpus(project).returncode == 0
    report, said = verdict(project, *QUICK)
    assert "failed" not in said.splitlines()[-1]


@pytest.mark.parametrize("edits", [CONFORMING, NEW_METHODS], ids=["small edits", "new methods"])
def test_the_whole_run_passes_after_sound_changes(edits, tmp_path):
    project = with_edits(tmp_path, edits.values())
    assert update_corpus(project).returncode == 0
    report, said = verdict(project)
    assert report["kspm"] == "conforms", said
    assert "\nTheorem 14 is proved for every" in said
    assert re.fullmatch(r"=+ [0-9]+ passed in .*", said.splitlines()[-1]), said


SLIPS = {
    "lp.py": ("room / extra_sales[lowered]", "room / menu.tails[low[lowered]]", "solve_lp"),
    "revenue.py": (
        "k = max(1, units - place)",
        "k = max(1, units - place + 1)",
        "expected_revenue",
    ),
    "reading/building.py": ("np.argsort(prices, kind", "np.argsort(-prices, kind", "read_market"),
    "cli/output.py": ("as_list(prices), as", "as_list(prices[::-1]), as", "kspm price"),
}


@pytest.mark.parametrize("file", SLIPS)
def test_one_slip_gives_one_short_message(file, tmp_path):
    old, new, call = SLIPS[file]
    project = broken_project(tmp_path, f"kspm/{file}", old, new)
    done = run_pytest("-n2", "-m=regression", cwd=project)
    assert done.returncode == 1
    assert len(done.stdout.splitlines()) <= 80, done.stdout
    assert re.search(f"The call: .*{call}", done.stdout), done.stdout
    assert re.search(f"Its file: .*kspm/{file.partition('/')[0]}", done.stdout), done.stdout
    code = done.stdout.partition("To reproduce it:\n")[2].partition("\nThese also failed")[0]
    code = re.split(r"\n=+ |\nShrunk from", code)[0]
    again = run(sys.executable, "-c", code, cwd=project)
    first, second = (re.sub(r"/\S*/", "", one.stdout) for one in (done, again))  # temporary folders
    fault = re.search(r"The fault: (?:it raises )?(.*?)\.?\n", first)[1]
    assert (again.returncode, fault in second) == (1, True), code
    assert run(sys.executable, "-c", code, PYTHONPATH=str(ROOT)).returncode == 0, code


@pytest.mark.parametrize("name", list(CONFORMING)[1:])
def test_a_conforming_edit_alone_needs_no_stored_revenue(name, tmp_path):
    done = run_pytest(*QUICK, cwd=with_edits(tmp_path, [CONFORMING[name]]))
    assert done.returncode == 0, done.stdout


def test_storing_revenues_clears_no_breach_of_the_contract(tmp_path):
    old = "cheaper.revenue > dearer.revenue"
    project = with_edits(
        tmp_path, [("rounding.py", old, "cheaper.revenue * 101 > dearer.revenue * 100")]
    )
    assert update_corpus(project).returncode == 0
    report, said = verdict(project, *QUICK)
    assert report["kspm"] == "differs"
    assert re.search(r"it earns \S+, where the better rounding .* earns \S+\n", said)
    assert "update_corpus" not in said


def test_there_is_no_verdict_beside_a_design_that_is_not_proved(tmp_path):
    old, new = "gain(buyer, tau) > most_gain", "gain(buyer, tau) < most_gain"
    project = broken_project(tmp_path, "proofs_tests/constructions/optimum.py", old, new)
    report, said = verdict(project, "-m=regression", "-k=compared_with")
    assert report["kspm"] is None
    assert "There is no verdict on kspm: the theorem is not proved for the `design`" in said


def test_a_crash_in_an_oracle_is_not_blamed_on_kspm(tmp_path):
    old = "    prices, yes, no = asked\n"
    project = broken_project(tmp_path, "proofs_tests/oracles/revenue.py", old, f"    1 / 0\n{old}")
    report, said = verdict(project, *QUICK)
    assert report["kspm"] is None
    assert "There is no verdict on kspm: a check itself raised ZeroDivisionError" in said


def test_a_broken_promise_shows_a_shrunk_market_first_and_is_tried_first_next_time(tmp_path):
    old = "        return revenue\n"
    project = broken_project(tmp_path, "kspm/revenue.py", old, "        return 0.9 * revenue\n")
    report, said = verdict(project, *QUICK, cache=True)
    assert report["kspm"] == "broken"
    assert "Shrunk from Recipe(" in said
    assert len(pasted(said).buyers) <= 3

    again = run_pytest("-m=regression", "-x", "--hypothesis-seed=5", cwd=project, cache=True).stdout
    assert "proofs_tests/regression/test_again.py F" in again
    assert " passed" not in again.splitlines()[-1]


def test_a_threshold_that_changes_an_answer_is_named(tmp_path):
    old = "    order = np.arange(len(market))\n"
    new = f"{old}    units += len(market) > 50_000_000\n"
    project = broken_project(tmp_path, "kspm/rounding.py", old, new)
    _, said = verdict(project, "-m=regression", "-k=threshold", "-x")
    assert "That is with kspm/rounding.py: the 50000000 on line " in said


def test_the_market_of_a_failed_step_is_held_to_every_promise(tmp_path):
    project = broken_project(tmp_path, *NO_COPY)
    report, _ = verdict(project, "proofs_tests", "--step=theorem-14", "-k=kspm_earns")
    assert report["kspm"] == "broken"
    _, said = verdict(project, "proofs_tests/guard/test_algorithm.py", "-x")
    assert "the proved algorithm offers: " in said
    assert "the built-in algorithm offers" not in said


def test_a_second_run_in_one_process_finds_the_fault_again(tmp_path):
    """Mutation testing calls pytest.main many times in one process."""
    code = f"import pytest; print([int(pytest.main([*{QUICK}, '-x'])) for _ in range(2)])"
    done = run(sys.executable, "-c", code, cwd=broken_project(tmp_path, *NO_COPY))
    assert done.stdout.endswith("[1, 1]\n"), done.stdout


def test_a_failed_test_of_the_core_is_heard(tmp_path):
    project = broken_project(tmp_path, "kspm/__init__.py", '    "improve",\n', "")
    assert verdict(project, "tests/core/test_package.py")[0]["kspm"] == "broken"


@pytest.mark.parametrize("test", ["guard/test_algorithm.py", "regression/test_history.py"])
def test_a_timeout_gives_no_verdict(test, tmp_path):
    old = "    order = np.arange(len(market))\n"
    new = f"{old}    __import__('time').sleep(0.2)\n"
    project = broken_project(tmp_path, "kspm/rounding.py", old, new)
    report, said = verdict(project, f"proofs_tests/{test}", "--timeout=1", "-x")
    assert report["kspm"] is None
    assert re.search(r"There is no verdict on kspm: \S+ timed out", said)
    assert "deterministic" not in said


@pytest.mark.parametrize("workers", [0, 2])
def test_a_file_that_does_not_load_leaves_its_step_not_run(workers, tmp_path):
    file = "proofs_tests/part3_rounding/test_sorting.py"
    project = broken_project(tmp_path, file, "import pytest\n", "import nowhere\n")
    report, said = verdict(project, "proofs_tests", "--step=sorting", f"-n{workers}")
    assert {step["status"] for step in report["steps"]} == {"not run"}
    assert f"Not all checks ran: {file} could not be collected." in said


def test_a_crashed_worker_leaves_its_step_not_run(tmp_path):
    file, line = "proofs_tests/part3_rounding/test_last_offer.py", "    market, offers = case\n"
    project = broken_project(tmp_path, file, line, "    __import__('os')._exit(1)\n")
    options = "--step=last-offer", "-n2", "--max-worker-restart=0"
    report, said = verdict(project, "proofs_tests", *options)
    assert {step["status"] for step in report["steps"]} == {"not run"}
    assert f"Not all checks ran: a worker crashed in {file}" in said
