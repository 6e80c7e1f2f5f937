"""Runs a user's function in a process of its own, which can run out of anything and harm nothing.

The process is started afresh, not forked, so threads, pools and compiled code work in it as they do
anywhere. It serves one market after another, and is replaced only when it had to be ended.
"""

import json
import math
import os
import pickle
import queue
import re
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

from kspm.cli.verify import USERS_ENVIRONMENT
from proofs_tests.examples.model import Instance
from proofs_tests.guard.under_test.loading import NotLoaded
from proofs_tests.guard.under_test.processes import end_tree, memory_of
from proofs_tests.guard.under_test.trial import (
    ALGORITHM,
    BUILT_IN,
    CRASH,
    CRASH_REPORT,
    EXIT,
    FRAMES_SHOWN,
    TIMED_OUT,
    WHERE,
    Trial,
)
from proofs_tests.harness.machine import usable_memory

START = f"import sys; sys.path[:] = sys.argv[1:]; import {__package__}.serving as s; s.main()"
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_TO_SAY_WHERE = 1
PRINTED_BYTES_KEPT = 2_000  # the last ones
# Python cuts a crash's traceback short with "..." past 100 frames. Windows names the cause.
STACK_OVERFLOW = re.compile(r"(Segmentation fault|Bus error).*\n  \.\.\.\n|stack overflow", re.S)
FAILED_ALLOCATION = re.compile(r"std::bad_alloc|memory allocation of \d+ bytes failed")  # C++, Rust


def memory_cap(workers: int) -> int:
    """Returns the bytes that one worker may use. Each may take a quarter of what there is, and
    all of them together half."""
    return usable_memory() // max(4, 2 * workers)


class Stopped(Exception):
    def __init__(self, fault: str, words: str, has_run_out: bool = True) -> None:
        self.fault, self.words, self.has_run_out = fault, words, has_run_out


class Worker:
    def __init__(self, name: str, folder: Path, role: str = ALGORITHM, memory: int = 0) -> None:
        self.name, self.folder, self.role = name, folder, role
        self.memory = memory or memory_cap(1)
        self.is_built_in = name == BUILT_IN
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Starts the process and loads the function, or raises NotLoaded. That does not count
        against the time for a market."""
        self.scratch = tempfile.TemporaryDirectory(
            prefix="kspm-worker-", ignore_cleanup_errors=True
        )
        self.output = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self.answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.process = subprocess.Popen(
            [sys.executable, "-PuB" if sys.dont_write_bytecode else "-Pu", "-c", START, *sys.path],
            env=_users_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.output,
            start_new_session=True,
        )
        threading.Thread(
            target=_relay, args=(self.process.stdout, self.answers), daemon=True
        ).start()
        try:
            if fault := self._ask((self.name, self.folder, Path(self.scratch.name), self.role), 0):
                raise NotLoaded(fault)
        except Stopped as stop:
            words = " ".join([stop.words, *self._printed().splitlines()[-1:]])
            self.stop()
            raise NotLoaded(f"while it was imported, it {words}") from None
        except BaseException:
            self.stop()
            raise

    def run(self, market: Instance, seconds: float = 0) -> Trial:
        """Returns the function's answer on one market, starting the process if there is none. A
        crash or a timeout becomes the trial's fault."""
        if self.process is None:
            self.start()
        self.output.seek(0)  # of thousands of calls, only a failing one's output is worth reading
        self.output.truncate()
        try:
            answer: Trial = self._ask(market, seconds)
            return replace(answer, market=market, printed=self._printed())
        except Stopped as stop:
            try:
                return self._lost(market, stop)
            finally:
                self.stop()
        except BaseException:  # Ctrl-C, or another plugin's time limit
            self.stop()
            raise

    def stop(self) -> None:
        """Ends the process with its children, and removes its files."""
        if self.process is not None:
            process, self.process = self.process, None
            end_tree(process.pid)
            process.wait()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()
            self.output.close()
            self.scratch.cleanup()

    def _lost(self, market: Instance, stop: Stopped) -> Trial:
        """Returns the trial of a process that was stopped, with where it was."""
        detail = f"{self.role} {stop.words}."
        frames = re.findall(r"^  File .*\n", self._crash_report(), re.MULTILINE)
        own = [frame for frame in frames if str(Path(__file__).parent) not in frame]
        where = "".join(reversed([one for one in own if "<string>" not in one][:FRAMES_SHOWN]))
        if stop.fault == TIMED_OUT:
            detail += " If it is only slow, raise --algorithm-timeout or set --max-buyers."
            with suppress(Stopped):  # compiled code may not let it speak
                if isinstance(answer := self._ask(WHERE, SECONDS_TO_SAY_WHERE), str):
                    where = answer
        return Trial(
            market,
            fault=stop.fault,
            detail=f"{detail} It was here:\n{where}" if where else detail,
            printed=self._printed(),
            ran_out=stop.words if stop.has_run_out else "",
        )

    def _ask(self, question: Any, seconds: float) -> Any:
        """Waits for the answer, and meanwhile watches the time and the memory."""
        assert self.process is not None
        assert self.process.stdin
        with suppress(OSError):  # if it has ended, that shows below
            pickle.dump(question, self.process.stdin)
            self.process.stdin.flush()
        deadline, size = time.monotonic() + (seconds or math.inf), 0
        while (left := deadline - time.monotonic()) > 0:
            status = self.process.poll()
            with suppress(queue.Empty):
                return self.answers.get(timeout=min(left, SECONDS_BETWEEN_LOOKS))
            if status is not None:
                raise self._why_it_ended(status, size)
            if (size := memory_of(self.process.pid, self.memory) or size) > self.memory:
                raise Stopped("MemoryError", "ran out of memory")
        raise Stopped(TIMED_OUT, f"gave no answer in {seconds:g} s")

    def _why_it_ended(self, status: int, last_size: int) -> Stopped:
        """Returns why the process ended. It has run out of something only if there is a sign of
        that."""
        report = self._crash_report()
        if STACK_OVERFLOW.search(report):
            return Stopped("RecursionError", "ran out of stack")
        was_killed = status == -getattr(signal, "SIGKILL", 9)  # as by a system short of memory
        if (was_killed and last_size > self.memory / 2) or FAILED_ALLOCATION.search(
            self._printed()
        ):
            return Stopped("MemoryError", "ran out of memory")
        if report or status < 0:
            cause = report.partition("\n")[0].rpartition(": ")[2] or signal.strsignal(-status)
            return Stopped(CRASH, f"crashed ({cause})", has_run_out=False)
        return Stopped(EXIT, f"ended its own process, with status {status}", has_run_out=False)

    def _printed(self) -> str:
        """Returns the end of what the algorithm printed on this market."""
        self.output.seek(max(0, os.fstat(self.output.fileno()).st_size - PRINTED_BYTES_KEPT))
        return self.output.read().decode(errors="replace")

    def _crash_report(self) -> str:
        """Returns the worker's stack, as faulthandler wrote it."""
        with suppress(OSError):
            return Path(self.scratch.name, CRASH_REPORT).read_text("utf-8", "replace")
        return ""


def _users_environment() -> dict[str, str]:
    """Returns the environment without what `kspm verify` changed for the suite's own sake."""
    before = json.loads(os.environ.get(USERS_ENVIRONMENT, "{}")) | {USERS_ENVIRONMENT: None}
    return {name: text for name, text in {**os.environ, **before}.items() if text is not None}


def _relay(pipe: IO[bytes], answers: "queue.SimpleQueue[Any]") -> None:
    """Moves answers from the pipe to the queue, in a thread so that the wait can time out."""
    with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            answers.put(pickle.load(pipe))
