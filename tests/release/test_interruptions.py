"""Ctrl-C during a proof is an interruption, wherever it lands, and leaves no stale report."""

import json
import signal
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest

from proofs_tests.guard.under_test import watchdog
from tests.running import broken_project, run, run_pytest, start, start_pytest

CTRL_C = "__import__('signal').raise_signal(2)"
PLACES = {
    "a destructor, which drops it": f"type('Term', (), {{'__del__': lambda _: {CTRL_C}}})()",
    "a weak reference's callback, which drops it too": (
        f"kept = __import__('weakref').ref(gone := set(), lambda _: {CTRL_C}); del gone"
    ),
    "a conversion by ctypes, which makes it another error": (
        "(call := __import__('ctypes').CDLL(None).abs).__setattr__('argtypes', "
        f"[type('Term', (), {{'from_param': lambda _: {CTRL_C}}})]); call(0)"
    ),
}


@pytest.mark.parametrize("place", PLACES)
def test_it_is_no_failed_lemma(place, tmp_path):
    old = "    script, context = Script(equations), z3.Context()\n"
    new = f"{old}    if 'PYTEST_CURRENT_TEST' in __import__('os').environ: {PLACES[place]}\n"
    project = broken_project(tmp_path, "proofs_tests/kernel/solver.py", old, new)
    done = run_pytest("proofs_tests/part3_rounding/test_last_offer.py", "-m=proved", cwd=project)
    assert done.returncode == pytest.ExitCode.INTERRUPTED, done.stdout
    assert "lemma failed" not in done.stdout


def test_a_program_that_calls_pytest_keeps_its_own_children(tmp_path):
    (tmp_path / "test_stop.py").write_text("def test_stop():\n    raise KeyboardInterrupt\n")
    program = f"""
import subprocess, sys, pytest
child = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
status = pytest.main(["-pproofs_tests.harness.plugin", {str(tmp_path)!r}])
child.communicate(b"\\n")
print("statuses", int(status), child.returncode)
"""
    assert "statuses 2 0" in run(sys.executable, "-c", program).stdout


def test_a_report_outside_the_checkout_misleads_neither_pytest_nor_its_workers(tmp_path):
    for _ in "new", "again":
        done = run_pytest("-n1", "--step=last-offer", f"--proof-report={tmp_path}/r.json")
        assert done.returncode == 0, done.stdout


def test_the_watchdog_reads_no_frames_from_another_thread(monkeypatch):
    """That crashed workers, when the collector ran z3's destructors in the middle."""
    threads = set()
    monkeypatch.setattr(watchdog, "_outermost_call", lambda _: threads.add(threading.get_ident()))
    stop = watchdog.Watchdog(30).start()
    time.sleep(3 * watchdog.SECONDS_BETWEEN_LOOKS)
    stop()
    assert threads <= {threading.get_ident()}
    assert threads or threading.current_thread() is not threading.main_thread()


@pytest.mark.parametrize("pause", [0.005, 0.05, 0.3])
@pytest.mark.parametrize("workers", [0, 2])
def test_a_second_ctrl_c_changes_nothing(workers, pause, tmp_path):
    options = "--algorithm=tests.algorithms.known:lp_lotteries", "--worst", "--against=lp"
    with start_pytest(*options, f"-n{workers}", f"--proof-report={tmp_path}/r.json") as process:
        next(line for line in process.stdout if "least share so far" in line)
        root = psutil.Process(process.pid)
        group = [root, *root.children()[:workers]]  # those that a terminal would signal
        for _ in range(2):
            for member in group:
                with suppress(psutil.Error):
                    member.send_signal(signal.SIGINT)
            time.sleep(pause)
        said = process.stdout.read()
    assert "Traceback" not in said
    assert "worst share of the LP" in said
    assert json.loads((tmp_path / "r.json").read_text())["finished"] is False


def test_a_worker_that_does_not_end_loses_no_result(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import time\ndef pytest_unconfigure(config):\n"
        "    time.sleep(60 * hasattr(config, 'workerinput'))\n"
    )
    options = "--algorithm=tests.algorithms.known:lp_lotteries", "--worst", "--against=lp", "-n1"
    command = sys.executable, "-m", "kspm", "verify", *options, "-pslow"
    with start(*command, PYTHONPATH=str(tmp_path)) as process:
        next(line for line in process.stdout if "least share so far" in line)
        process.terminate()
        assert "worst share of the LP" in process.stdout.read()


@pytest.mark.parametrize("more", [[], ["--worst"]])
def test_a_search_that_tried_nothing_is_no_pass(more):
    done = run_pytest("--algorithm=tests.algorithms.known:nothing", "--search-time=1e-6", *more)
    assert (done.returncode, "no market was tried" in done.stdout) == (1, True)


def test_a_plot_that_cannot_be_written_loses_nothing_else(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os\ndef prices(buyers, units):\n"
        f"    os.makedirs({str(tmp_path / 'p.png')!r}, exist_ok=True)\n    return []\n"
    )
    options = f"--algorithm={tmp_path}/mine.py:prices", "--worst", "--units=1"
    done = run_pytest(*options, f"--plot={tmp_path}/p.png", f"--proof-report={tmp_path}/r.json")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR
    assert all(words in done.stdout for words in ("worst share of the LP", "p.png was not written"))
    assert json.loads((tmp_path / "r.json").read_text())["algorithm"]["worst_shares"]


def test_another_z3_leaves_the_steps_not_run(tmp_path):
    (tmp_path / "z3.py").touch()
    said = run_pytest("--step=stirling", PYTHONPATH=str(tmp_path)).stdout
    assert "0 passed, 0 failed" in said
    assert "is not the z3 of the package z3-solver" in said


def test_a_typo_in_the_corpus_stops_only_what_needs_it(tmp_path):
    project = broken_project(
        tmp_path, "proofs_tests/guard/corpus.json", '"format": 1', '"format" 1'
    )
    assert run_pytest("--step=stirling", cwd=project).returncode == 0
    said = run_pytest("-m=regression", "-k=corpus", cwd=project).stdout
    assert "There is no verdict on kspm: corpus.json: Expecting ':'" in said
