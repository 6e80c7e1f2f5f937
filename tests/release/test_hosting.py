"""An algorithm's threads, pools and compiled code, and the places where people start a run."""

import json
import os
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.release.test_worker import has_ended
from tests.running import ROOT, broken_project, run, run_pytest

DESIGN = "proofs_tests.guard.built_in:design"
START = "from proofs_tests.guard.built_in import design_in_floats as design\n"
THREADS = """
from concurrent.futures import ThreadPoolExecutor
POOL = ThreadPoolExecutor(2)
def prices(buyers, units):
    return POOL.submit(lambda: design(buyers, units) if len(buyers) <= 5000 else []).result()
"""
PROCESSES_AND_NUMBA = """
import multiprocessing, numba
from concurrent.futures import ProcessPoolExecutor
POOL = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
@numba.njit(parallel=True)
def count(n):
    total = 0
    for _ in numba.prange(n):
        total += 1
    return total
def work(buyers, units):
    return design(buyers, units)
def prices(buyers, units):
    return POOL.submit(work, buyers[: count(len(buyers))], units).result()
"""
STALLS = """
import pathlib, subprocess, sys, time
def prices(buyers, units):
    if len(buyers) > 3000:
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        pathlib.Path(__file__).with_suffix(".pid").write_text(str(child.pid))
        time.sleep(600)
    return design(buyers, units)
"""
RECORDS = """
def prices(buyers, units):
    with open(__file__[:-2] + "txt", "a") as file:
        print(buyers, units, file=file)
    return []
"""
ABORTS = """
import os
def prices(buyers, units):
    if len(buyers) > 400:
        print("giving up on", len(buyers))
        os.abort()
    return design(buyers, units)
"""


def options_for(folder, source):
    (folder / "mine.py").write_text(START + source)
    return f"--algorithm={folder / 'mine.py'}:prices", "-k=among_many", "--max-buyers=11000"


def test_a_fault_behind_a_thread_pool_is_caught(tmp_path):
    done = run_pytest(*options_for(tmp_path, THREADS))
    assert done.returncode == 1
    assert "it has 5,001 buyers" in done.stdout


def test_a_process_pool_and_parallel_compiled_code_pass(tmp_path):
    done = run_pytest(*options_for(tmp_path, PROCESSES_AND_NUMBA))
    assert done.returncode == 0, done.stdout
    assert "up to 11,000 buyers" in done.stdout
    assert "not tried" not in done.stdout


def test_the_last_line_says_how_far_a_slow_one_got(tmp_path):
    options = "--algorithm-timeout=5", f"--proof-report={tmp_path}/r.json"
    done = run_pytest(*options_for(tmp_path, STALLS), *options)
    assert "passed up to 1,100 buyers" in done.stdout.splitlines()[-1]
    assert json.loads((tmp_path / "r.json").read_text())["algorithm"]["up_to"] == {"buyers": 1100}
    assert has_ended(int((tmp_path / "mine.pid").read_text()))


def test_an_abort_in_a_large_market_fails_with_its_last_words(tmp_path):
    done = run_pytest(*options_for(tmp_path, ABORTS))
    assert done.returncode == 1
    assert "It printed:\ngiving up on 401\n" in done.stdout
    assert "--max-buyers=400" in done.stdout


def test_a_check_that_tried_nothing_is_skipped(tmp_path):
    options = options_for(tmp_path, "def prices(buyers, units):\n    return []")
    done = run_pytest(*options, "--max-buyers=100", f"--proof-report={tmp_path}/r.json")
    assert "1 skipped" in done.stdout.splitlines()[-1]
    assert "passed" not in done.stdout
    assert json.loads((tmp_path / "r.json").read_text())["algorithm"]["status"] == "not run"


@pytest.mark.parametrize("workers", [0, 2])
def test_a_stuck_kspm_fails_and_shows_where(tmp_path, workers):
    old = "    order = np.arange(len(market))\n"
    project = broken_project(tmp_path, "kspm/rounding.py", old, f"    while True: pass\n{old}")
    done = run_pytest(f"-n{workers}", "--algorithm-timeout=2", cwd=project)
    assert done.returncode == 1
    last_lines = done.stdout.partition(
        "a promise of its docs.\nkspm.design gave no answer in 2 s."
    )[2]
    assert "while True: pass\nThis market shows it:\n\nfrom fractions import" in last_lines


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no way to pin a process")
def test_pinned_to_one_cpu_it_starts_one_worker():
    pin = "import os, sys, pytest; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])"
    start = f"{pin}; sys.exit(pytest.main(['-nauto', 'tests/core/test_improve.py']))"
    assert "created: 1/1 worker" in run(sys.executable, "-c", start).stdout


def test_a_deep_run_prints_a_seed_that_repeats_it(tmp_path):
    def seen(*options):
        (tmp_path / "mine.py").write_text(START + RECORDS)
        (tmp_path / "mine.txt").write_text("")
        test = "proofs_tests/guard/test_algorithm.py::test_algorithm[returns_a_valid_spm-3]"
        options = "--hypothesis-profile=deep", "--max-buyers=3", "-n1", *options
        done = run_pytest(f"--algorithm={tmp_path}/mine.py:prices", test, *options)
        seed = re.search(r"pass (--hypothesis-seed=\d+)", done.stdout)[1]
        return seed, (tmp_path / "mine.txt").read_text()

    seed, markets = seen()
    assert seen(seed) == (seed, markets)
    assert seen("--hypothesis-seed=1")[1] != markets


@pytest.mark.parametrize("workers", [0, 2])
def test_ctrl_c_ends_the_whole_tree(tmp_path, workers):
    command = [sys.executable, "-m", "pytest", f"-n{workers}", *options_for(tmp_path, STALLS)]
    note = tmp_path / "mine.pid"
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as started:
        while started.poll() is None and not (note.exists() and note.read_text()):
            time.sleep(0.1)
        tree = psutil.Process(started.pid).children(recursive=True)
        started.send_signal(signal.SIGINT)
    psutil.wait_procs(tree, 5)
    assert int(note.read_text()) in [member.pid for member in tree]
    assert all(has_ended(member.pid) for member in tree)


def test_sigterm_ends_kspm_verify_whole_and_leaves_no_folder_or_stale_report(tmp_path):
    (temporary := tmp_path / "tmp").mkdir()
    note, report = tmp_path / "mine.pid", tmp_path / "r.json"
    report.write_text('{"finished": true, "axioms": [], "steps": []}')
    command = [sys.executable, "-m", "kspm", "verify", *options_for(tmp_path, STALLS)]
    with subprocess.Popen(
        [*command, f"--proof-report={report}"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.DEVNULL,
    ) as started:
        while started.poll() is None and not (note.exists() and note.read_text()):
            time.sleep(0.1)
        assert json.loads(report.read_text())["finished"] is False
        tree = psutil.Process(started.pid).children(recursive=True)
        started.terminate()
    assert started.returncode == 128 + signal.SIGTERM
    assert all(has_ended(member.pid) for member in tree)
    assert not list(temporary.iterdir())
    assert json.loads(report.read_text())["finished"] is False


@pytest.mark.parametrize("way", ["Ctrl-C", "timeout", "nohup"])
def test_a_stopped_search_prints_and_writes_what_it_had(tmp_path, way):
    (temporary := tmp_path / "tmp").mkdir()
    algorithm = "--algorithm=tests.algorithms.known:best_prices_in_the_order_given"
    options = "--worst", "--against=lp", "--units=1-2", "--search-time=900"
    command = [sys.executable, "-m", "kspm", "verify", algorithm, *options, "-n2"]
    with subprocess.Popen(
        [*["nohup"] * (way == "nohup"), *command, f"--proof-report={tmp_path}/r.json"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as started:
        lines = (line for line in started.stdout if "the least share so far" in line)
        assert next(lines)
        assert next(lines)
        if way == "nohup":
            os.killpg(started.pid, signal.SIGHUP)
            assert next(lines)
        if way == "Ctrl-C":
            os.killpg(started.pid, signal.SIGINT)
        else:
            started.terminate()
            time.sleep(0.05)
            os.killpg(started.pid, signal.SIGTERM) if way == "timeout" else started.terminate()
        said = started.stdout.read()
    assert started.returncode == (130 if way == "Ctrl-C" else 143)
    for words in "was interrupted", "Least share found", "buyers = [":
        assert words in said, said
    assert "Traceback" not in said
    report = json.loads((tmp_path / "r.json").read_text())
    assert (report["finished"], len(report["algorithm"]["worst_shares"])) == (False, 2)
    assert not list(temporary.iterdir())


def test_the_users_code_sees_the_users_environment(tmp_path):
    (tmp_path / "neighbour.py").write_text("")
    (tmp_path / "script.py").write_text("import neighbour")
    (tmp_path / "mine.py").write_text(
        "import os, subprocess, sys\n"
        "subprocess.run([sys.executable, 'script.py'], check=True)\n"
        "assert os.environ['PYTEST_MINE'] and os.environ.get('TMPDIR') == os.getcwd()\n"
        "def prices(buyers, units):\n    return []\n"
    )
    command = sys.executable, "-m", "kspm", "verify", "--algorithm=mine.py:prices", "-k=valid"
    environment = {"PYTHONPATH": str(ROOT), "PYTEST_MINE": "1", "TMPDIR": str(tmp_path)}
    done = run(*command, "--max-buyers=2", "-p", "no:xdist", cwd=tmp_path, **environment)
    assert done.returncode == 0, done.stdout


def test_without_autoloaded_plugins_and_with_one_cpu_stated():
    environment = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHON_CPU_COUNT": "1"}
    done = run_pytest("-nauto", "tests/core/test_improve.py", **environment)
    assert done.returncode == 0, done.stdout
    assert "created: 1/1 worker" in done.stdout


def test_from_a_subfolder():
    done = run_pytest(f"--algorithm={DESIGN}", "--max-buyers=3", "-k=valid", cwd=ROOT / "docs")
    assert "1 passed" in done.stdout


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_the_table_in_a_narrow_encoding(encoding):
    done = run_pytest("proofs_tests", "--step=theorem-14", "-m=lemma", PYTHONIOENCODING=encoding)
    assert "\nTheorem 14 is proved for every market and K" in done.stdout
    assert "exp(x) >= 1 + x" in done.stdout
    assert "\\u" not in done.stdout


def test_without_assertions_it_refuses_in_one_line():
    done = run(sys.executable, "-OO", "-m", "pytest", "proofs_tests")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR
    assert "Traceback" not in done.stdout


def test_it_only_warns_without_the_internals_of_hypothesis(tmp_path):
    file = "proofs_tests/harness/evidence/profiles.py"
    project = broken_project(tmp_path, file, ".providers", ".moved")
    done = run_pytest("proofs_tests", "--step=reach", cwd=project)
    assert done.returncode == 0, done.stdout
    assert "Hypothesis has changed" in done.stdout
