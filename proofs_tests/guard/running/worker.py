"""Runs an algorithm in a process of its own, which can run out of anything and harm nothing.

The process is started afresh, not forked, so threads, pools and compiled code work in it as they do
anywhere. It serves one market after another, and is replaced only when it had to be ended.
"""

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import psutil

from proofs_tests.examples.model import Instance
from proofs_tests.guard.running import trial
from proofs_tests.guard.running.loading import Algorithm, NotLoaded
from proofs_tests.guard.running.trial import Trial

START = f"import sys; sys.path[:] = sys.argv[1:]; import {__package__}.serving as s; s.main()"
WHERE = "where"  # asks a busy worker for its stack
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_TO_SAY_WHERE = 1
SHARE_OF_MEMORY = 4  # a quarter of the machine's


class Stopped(Exception):
    def __init__(self, fault: str, words: str) -> None:
        self.fault, self.words = fault, words


class Worker:
    def __init__(self, name: str, folder: Path) -> None:
        self.name, self.folder = name, folder
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Raises NotLoaded. Loading does not count against the time for a market."""
        self.scratch = tempfile.TemporaryDirectory(
            prefix="kspm-worker-", ignore_cleanup_errors=True
        )
        self.answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        threading.Thread(
            target=_relay, args=(self.process.stdout, self.answers), daemon=True
        ).start()
        try:
            if fault := self._ask((self.name, self.folder, Path(self.scratch.name)), 0):
                raise NotLoaded(fault)
        except BaseException as error:
            self.stop()
            if isinstance(error, Stopped):
                raise NotLoaded(f"while it was imported, it {error.words}") from None
            raise

    def run(self, market: Instance, seconds: float) -> Trial:
        if self.process is None:
            self.start()
        try:
            answer: Trial = self._ask(market, seconds)
            return replace(answer, market=market)
        except Stopped as stop:
            return self._lost(market, stop)
        except BaseException:  # Ctrl-C, or another plugin's time limit
            self.stop()
            raise

    def stop(self) -> None:
        if self.process is not None:
            process, self.process = self.process, None
            end_tree(process.pid)
            process.wait()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()
            self.scratch.cleanup()

    def _lost(self, market: Instance, stop: Stopped) -> Trial:
        detail, printed = f"The algorithm {stop.words}.", ""
        try:
            if stop.fault == trial.TIMED_OUT:
                detail += " If it is only slow, raise --algorithm-timeout or set --max-buyers."
                with suppress(Stopped):  # compiled code may not let it speak
                    if isinstance(answer := self._ask(WHERE, SECONDS_TO_SAY_WHERE), tuple):
                        detail, printed = f"{detail} It was here:\n{answer[0]}", answer[1]
        finally:
            self.stop()
        return Trial(market, (), stop.fault, detail, printed, stop.words * (stop.fault != "exit"))

    def _ask(self, question: Any, seconds: float) -> Any:
        assert self.process is not None
        assert self.process.stdin
        with suppress(OSError):  # if it has ended, that shows below
            pickle.dump(question, self.process.stdin)
            self.process.stdin.flush()
        deadline = time.monotonic() + (seconds or math.inf)
        while (left := deadline - time.monotonic()) > 0:
            status = self.process.poll()
            with suppress(queue.Empty):
                return self.answers.get(timeout=min(left, SECONDS_BETWEEN_LOOKS))
            if status is not None and 0 <= status < 256:  # a crash has a signal, or a Windows code
                raise Stopped("exit", "ended its own process")
            if status is not None:
                raise Stopped("crash", "crashed, as it would for lack of memory or stack")
            if _memory(self.process.pid) > psutil.virtual_memory().total / SHARE_OF_MEMORY:
                raise Stopped("MemoryError", "ran out of memory")
        raise Stopped(trial.TIMED_OUT, f"gave no answer in {seconds:g} s")


def attempt(algorithm: Algorithm | Worker, market: Instance, seconds: float) -> Trial:
    """A plain function runs in this process, and has no time limit."""
    if isinstance(algorithm, Worker):
        return algorithm.run(market, seconds)
    return trial.run(algorithm, market)


def end_tree(pid: int) -> None:
    """Also those children whose own parent has gone, where they share a process group."""
    members = _tree(pid)
    for member in members[::-1]:
        if member.pid != os.getpid():
            with suppress(psutil.Error):
                member.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)


def _tree(pid: int) -> list[psutil.Process]:
    try:
        root = psutil.Process(pid)
        return [root, *root.children(recursive=True)]
    except psutil.Error:
        return []


def _memory(pid: int) -> int:
    """That of its largest process. Forked children share pages, so a sum would count them twice."""
    sizes = [0]
    for member in _tree(pid):
        with suppress(psutil.Error):
            sizes.append(member.memory_info().rss)
    return max(sizes)


def _relay(pipe: IO[bytes], answers: "queue.SimpleQueue[Any]") -> None:
    with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            answers.put(pickle.load(pipe))
