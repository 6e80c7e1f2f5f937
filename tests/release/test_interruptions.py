"""Ctrl-C during a proof is an interruption, wherever it lands, and leaves no stale report."""

import threading
import time

import pytest

from proofs_tests.guard.under_test import watchdog
from tests.running import broken_project, run_pytest

CTRL_C = "__import__('signal').raise_signal(2)"
PLACES = {
    "a destructor, which drops it": f"type('Term', (), {{'__del__': lambda _: {CTRL_C}}})()",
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


def test_a_report_outside_the_checkout_misleads_neither_pytest_nor_its_workers(tmp_path):
    for _ in "new", "again":
        done = run_pytest("-n1", "--step=last-offer", "--proof-report", tmp_path / "r.json")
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
