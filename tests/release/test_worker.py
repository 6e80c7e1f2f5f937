"""An algorithm in its worker. test_hosting.py runs whole searches with threads, pools and numba."""

import sys
from fractions import Fraction

import psutil
import pytest

from proofs_tests.examples.model import Instance
from proofs_tests.guard.running.worker import Worker
from proofs_tests.guard.search.judge import Judge
from proofs_tests.guard.verdicts.promise import LP, Caught

MODULE = """
import multiprocessing, os, subprocess, sys, time
from concurrent.futures import ThreadPoolExecutor

THREADS = ThreadPoolExecutor(1)
print("a module may print")

def price(units):
    return units

def prices(buyers, units):
    if units == 2:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            return [(0, pool.apply(price, [units]))]
    if units == 3:
        print(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
        time.sleep(600)
    if units == 4:
        os.abort()
    os.write(1, b"so may compiled code")
    return [(0, THREADS.submit(os.getpid).result())]
"""


def market(units):
    return Instance([{Fraction(1): Fraction(1)}] * 3000, units)


@pytest.fixture
def worker(tmp_path):
    (tmp_path / "random.py").write_text(MODULE)  # a name that is taken
    started = Worker("random.py:prices", tmp_path)
    yield started
    started.stop()


def test_it_is_reused_and_has_threads_and_pools_and_ends_whole_at_its_time_limit(worker):
    first = worker.run(market(1), 60)
    assert worker.run(market(2), 60).offers == [(0, 2)]
    assert first.offers == worker.run(market(1), 60).offers == [(0, worker.process.pid)]
    late = worker.run(market(3), 0.5)
    assert late.ran_out == "gave no answer in 0.5 s"
    assert "in prices" in late.detail
    assert "proofs_tests" not in late.detail
    for pid in int(late.printed), int(first.offers[0][1]):
        assert has_ended(pid)


def test_no_answer_on_an_ordinary_market_is_a_failure(worker):
    with pytest.raises(Caught) as caught:
        Judge(worker, LP, seconds=0.5).test(Instance(market(3).buyers[:3], 3))
    assert "gave no answer in 0.5 s" in caught.value.trial.detail


@pytest.mark.skipif(sys.platform == "win32", reason="there an abort looks like an exit")
def test_a_crash_cannot_take_the_run_down(worker):
    assert "crashed" in worker.run(market(4), 60).ran_out
    assert worker.process is None


def has_ended(pid):
    try:
        process = psutil.Process(pid)
        return not psutil.wait_procs([process], 0.2)[1] or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
