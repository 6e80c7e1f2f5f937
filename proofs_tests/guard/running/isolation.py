"""Runs a large trial in a process of its own, which can run out of anything and harm nothing."""

import faulthandler
import multiprocessing
import os
import re
import sys
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from proofs_tests.examples.model import Instance
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import Algorithm
from proofs_tests.guard.running.trial import Trial

LARGEST_SHARED_BULK = 2_500
GRACE_SECONDS = 2
SHARE_OF_MEMORY = 4  # a quarter of the machine's


def run(algorithm: Algorithm, market: Instance, seconds: float) -> Trial:
    n = len(market.buyers)
    bulk = max(sum(map(len, market.buyers)), n * min(n, market.K) / 100)
    if bulk <= LARGEST_SHARED_BULK or sys.platform != "linux":  # forking is unsafe elsewhere
        return trial.run(algorithm, market, seconds)
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(algorithm, market, seconds, theirs))
    child.start()
    theirs.close()
    try:
        # The child's own alarm cannot interrupt compiled code.
        if not ours.poll(seconds + GRACE_SECONDS if seconds else None):
            return _lost(market, trial.TIMED_OUT, f"gave no answer in {seconds:g} s")
        outcome: Trial = ours.recv()
        return replace(outcome, market=market)
    except EOFError:
        child.join()
        if (child.exitcode or 0) >= 0:
            return Trial(market, fault="exit", detail="The algorithm ended its own process.")
        return _lost(market, "crash", "crashed, as it would for lack of memory or stack")
    finally:
        child.kill()
        child.join()
        ours.close()


def _lost(market: Instance, fault: str, words: str) -> Trial:
    return Trial(market, fault=fault, detail=f"The algorithm {words}.", ran_out=words)


def _work(algorithm: Algorithm, market: Instance, seconds: float, parent: Connection) -> None:
    import resource

    faulthandler.disable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    machine = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    used = 1024 * sum(map(int, re.findall(r"VmData:\s*(\d+)", status)))
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if soft == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (used + machine // SHARE_OF_MEMORY, hard))
    parent.send(replace(trial.run(algorithm, market, seconds), market=Instance([], 1)))
