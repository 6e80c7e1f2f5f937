"""Ctrl-C and SIGTERM end the run, so that workers end and temporary folders go."""

import signal
import threading
from collections.abc import Generator
from functools import partial

import pytest


class Interruptions:
    """A KeyboardInterrupt is lost if it meets a destructor, as it often does among z3's terms,
    and ctypes turns it into another error. So it is noted, and raised again as the test ends."""

    def __init__(self, config: pytest.Config) -> None:
        self.has_come = False
        numbers = [signal.SIGTERM]
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            numbers.append(signal.SIGINT)
        for number in numbers if threading.current_thread() is threading.main_thread() else ():
            usual = signal.signal(number, self._interrupt)
            config.add_cleanup(partial(signal.signal, number, usual))  # type: ignore[arg-type]

    def _interrupt(self, number: int, frame: object) -> None:
        self.has_come = True
        if number == signal.SIGTERM:
            signal.signal(number, signal.SIG_IGN)  # a second one would cut the clean-up short
        raise KeyboardInterrupt

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, None, None]:
        try:
            return (yield)
        finally:
            if self.has_come:
                raise KeyboardInterrupt
