"""Ctrl-C and SIGTERM end the run, so that workers end and temporary folders go."""

import _thread
import signal
import threading
import time
import traceback
from collections.abc import Generator
from functools import partial
from types import FrameType

import pytest

SECONDS_TO_TRY_AGAIN = 0.002
SECONDS_TO_END = 10  # after which another Ctrl-C is heeded, in case the first was swallowed


class Interruptions:
    """A KeyboardInterrupt is lost if it meets a destructor, as it often does among z3's terms,
    and ctypes turns it into another error. So there the signal is put off for a moment."""

    def __init__(self, config: pytest.Config) -> None:
        self.has_come, self.came = False, 0.0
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
        for one, _ in traceback.walk_stack(frame):
            if one.f_code.co_name == "__del__" or one.f_globals.get("__package__") == "z3":
                threading.Timer(SECONDS_TO_TRY_AGAIN, _thread.interrupt_main, [number]).start()
                return
        self.has_come, self.came = True, time.monotonic()
        raise KeyboardInterrupt

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, None, None]:
        """The code under test may have caught it."""
        try:
            return (yield)
        finally:
            if self.has_come:
                raise KeyboardInterrupt
