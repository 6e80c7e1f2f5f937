"""Ctrl-C and SIGTERM end the run, so that workers end and temporary folders go."""

import _thread
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import partial
from types import FrameType
from typing import Any

import psutil
import pytest

SECONDS_TO_TRY_AGAIN = 0.002
SECONDS_TO_END = 10  # after which another Ctrl-C is heeded, in case the first was swallowed
# xdist prints nothing until its workers have ended, and `kspm verify` waits only 7 s for all that.
SECONDS_FOR_WORKERS = 3


class Interruptions:
    """Raises KeyboardInterrupt once, and sends the signal again wherever Python loses it."""

    def __init__(self, config: pytest.Config) -> None:
        self.config, self.has_come, self.came = config, False, 0.0
        self.others = psutil.Process().children()  # of a program that calls `pytest.main`
        numbers = [signal.SIGTERM]
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            numbers.append(signal.SIGINT)
        for number in numbers if threading.current_thread() is threading.main_thread() else ():
            usual = signal.signal(number, self._interrupt)
            config.add_cleanup(partial(signal.signal, number, usual))  # type: ignore[arg-type]

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        is_overdue = number == signal.SIGINT and time.monotonic() > self.came + SECONDS_TO_END
        if self.has_come and not is_overdue:
            return  # a second one would cut the clean-up short
        if any(one.f_globals.get("__package__") == "z3" for one, _ in traceback.walk_stack(frame)):
            self._try_again()  # ctypes would turn it into another error
            return
        self.has_come, self.came = True, time.monotonic()
        raise KeyboardInterrupt

    def _try_again(self) -> None:
        self.has_come = False
        threading.Timer(SECONDS_TO_TRY_AGAIN, _thread.interrupt_main, [signal.SIGTERM]).start()

    def pytest_sessionstart(self) -> None:
        """Watches for an interruption that a destructor or another callback has dropped."""
        usual = sys.unraisablehook

        def hook(dropped: Any) -> None:
            if dropped.exc_type is KeyboardInterrupt and self.has_come:
                self._try_again()
            else:
                usual(dropped)

        sys.unraisablehook = hook
        self.config.add_cleanup(partial(setattr, sys, "unraisablehook", usual))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, None, None]:
        """Raises the interruption again, since the code under test may have caught it."""
        try:
            return (yield)
        finally:
            if self.has_come:
                raise KeyboardInterrupt

    def pytest_keyboard_interrupt(self) -> None:
        """Ends xdist's workers, which have not heard a signal that was sent to this process."""
        if hasattr(self.config, "workerinput"):
            return
        workers = [child for child in psutil.Process().children() if child not in self.others]
        descendants = workers.copy()
        for worker in workers:
            with suppress(psutil.Error):
                descendants += worker.children(recursive=True)
        _signal(psutil.Process.terminate, workers)
        timer = threading.Timer(SECONDS_FOR_WORKERS, _signal, [psutil.Process.kill, descendants])
        timer.start()
        self.config.add_cleanup(timer.cancel)


def _signal(send: Callable[[psutil.Process], None], processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            send(process)
