"""An algorithm in its worker. test_hosting.py runs whole searches with threads, pools and numba."""

from fractions import Fraction

import psutil
import pytest

from proofs_tests.examples.model import Instance
from proofs_tests.guard.claims import LP
from proofs_tests.guard.outcomes import Failure
from proofs_tests.guard.under_test.worker import Worker
from tests.searching import checker

MEMORY = 400 * 2**20
MODULE = """
import ctypes, functools, multiprocessing, os, signal, subprocess, sys, time
from concurrent.futures import ThreadPoolExecutor

THREADS = ThreadPoolExecutor(1)
print("a module may print")

def price(units):
    return units

@functools.cache
def deep(n):
    sys.setrecursionlimit(10**8)
    return deep(n + 1)

def hoard():
    kept = b"x" * 600 * 2**20
    time.sleep(600)

def hoard_in_four():
    def part():
        kept = b"x" * 150 * 2**20
        time.sleep(600)
    for _ in range(4):
        multiprocessing.get_context("fork").Process(target=part).start()
    time.sleep(600)

FATES = {
    4: os.abort,
    5: lambda: os._exit(0),
    6: lambda: ctypes.string_at(0),
    7: lambda: os.kill(os.getpid(), signal.SIGKILL),
    8: lambda: deep(0),
    9: hoard,
    10: hoard_in_four,
}

def prices(buyers, units):
    if units == 2:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            return [(0, pool.apply(price, [units]))]
    if units == 3:
        print(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
        time.sleep(600)
    if units == 11:
        if not (child := os.fork()):
            sys.exit(3)
        return [(0, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))]
    if units in FATES:
        print("last words")
        FATES[units]()
    os.write(1, b"so may compiled code")
    return [(0, THREADS.submit(os.getpid).result())]
"""


def market(units):
    return Instance([{Fraction(1): Fraction(1)}] * 3000, units)


@pytest.fixture
def worker(tmp_path):
    (tmp_path / "random.py").write_text(MODULE)  # a name that is taken
    started = Worker("random.py:prices", tmp_path, memory=MEMORY)
    yield started
    started.stop()


def test_it_is_reused_and_has_threads_and_pools_and_ends_whole_at_its_time_limit(worker):
    first = worker.run(market(1), 60)
    assert worker.run(market(2), 60).answer.offers == [(0, 2)]
    assert (
        first.answer.offers == worker.run(market(1), 60).answer.offers == [(0, worker.process.pid)]
    )
    assert first.printed == "so may compiled code"
    late = worker.run(market(3), 0.5)
    assert late.ran_out == "gave no answer in 0.5 s"
    assert "in prices" in late.detail
    assert "proofs_tests" not in late.detail
    for pid in int(late.printed), int(first.answer.offers[0][1]):
        assert has_ended(pid)


def test_no_answer_on_a_small_market_is_a_failure(worker):
    with pytest.raises(Failure) as caught:
        checker(worker, LP, seconds=0.5).test(Instance(market(3).buyers[:3], 3))
    assert "gave no answer in 0.5 s" in caught.value.trial.detail


@pytest.mark.parametrize(
    ("units", "words"),
    [
        (4, "crashed (Aborted). It was here:"),
        (5, "ended its own process, with status 0"),
        (6, "crashed (Segmentation fault)"),
        (7, "crashed (Killed)"),
    ],
)
def test_a_crash_or_an_exit_is_a_failure_at_any_size(worker, units, words):
    with pytest.raises(Failure) as caught:
        checker(worker, LP, is_large=True).test(market(units))
    assert words in caught.value.trial.detail
    assert "proofs_tests" not in caught.value.trial.detail
    assert caught.value.trial.printed == "last words\n"
    assert not worker.run(market(1), 60).fault


@pytest.mark.parametrize(("units", "lack"), [(8, "stack"), (9, "memory"), (10, "memory")])
def test_the_stack_and_the_memory_cap_count_as_running_out(worker, units, lack):
    assert worker.run(market(units), 60).ran_out == f"ran out of {lack}"
    assert worker.process is None


def test_a_forked_child_may_exit(worker):
    assert worker.run(market(11), 10).answer.offers == [(0, 3)]


def has_ended(pid):
    try:
        process = psutil.Process(pid)
        return not psutil.wait_procs([process], 0.2)[1] or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
