"""Ends a call into kspm that does not return. The clock can fail a run, and never thins one."""

import _thread
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from types import FrameType

import kspm
from proofs_tests.examples.model import Instance

PACKAGE = str(Path(kspm.__file__).parent / "_")[:-1]  # with the separator
SIGNAL = getattr(signal, "SIGUSR1", None) or signal.Signals["SIGBREAK"]
SECONDS_BETWEEN_LOOKS = 0.5
FRAMES_SHOWN = 8
DEBUGGERS = ("bdb", "pdb", "pydevd", "_pydevd")


class Stuck(BaseException):
    """No Exception, so that neither Hypothesis nor a check takes it for an answer."""

    def __init__(self, words: str, market: Instance | None) -> None:
        super().__init__(words)
        self.market = market


class Watchdog:
    def __init__(self, seconds: float) -> None:
        self.seconds, self.finished = seconds, threading.Event()
        self.overdue: FrameType | None = None

    def start(self) -> Callable[[], None]:
        """Returns what stops it. Signals reach the main thread only, so elsewhere it is idle."""
        if not self.seconds or threading.current_thread() is not threading.main_thread():
            return lambda: None
        usual = signal.signal(SIGNAL, self._interrupt)
        watcher = threading.Thread(target=self._watch, args=[threading.get_ident()], daemon=True)
        watcher.start()

        def stop() -> None:
            self.finished.set()
            watcher.join()
            signal.signal(SIGNAL, usual)

        return stop

    def _watch(self, thread: int) -> None:
        """In a thread of its own, looks for one call of kspm that has lasted too long."""
        watched, since = None, 0.0
        while not self.finished.wait(SECONDS_BETWEEN_LOOKS):
            call = _outermost_call(sys._current_frames().get(thread))
            if call is not watched:
                watched, since = call, time.monotonic()
            elif call and time.monotonic() - since > self.seconds:
                self.overdue = call
                if hasattr(signal, "pthread_kill"):  # this also wakes it from a wait
                    signal.pthread_kill(thread, SIGNAL)
                else:
                    _thread.interrupt_main(SIGNAL)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        """Raises in the main thread, unless the call has ended meanwhile."""
        call, self.overdue = self.overdue, None
        if call is None or call is not _outermost_call(frame):
            return
        own = [one for one in traceback.extract_stack(frame) if one.filename.startswith(PACKAGE)]
        where = "".join(traceback.format_list(own[-FRAMES_SHOWN:])).rstrip()
        raise Stuck(
            f"kspm.{call.f_code.co_qualname} gave no answer in {self.seconds:g} s. "
            f"If it is only slow, raise --algorithm-timeout. It was here:\n{where}",
            _market_in(call),
        )


def _outermost_call(frame: FrameType | None) -> FrameType | None:
    """None also while a debugger holds it."""
    frames = [one for one, _ in traceback.walk_stack(frame)] if frame else []
    if any(one.f_globals.get("__name__", "").startswith(DEBUGGERS) for one in frames):
        return None
    own = (one for one in reversed(frames) if one.f_code.co_filename.startswith(PACKAGE))
    return next(own, None)


def _market_in(call: FrameType) -> Instance | None:
    """The one that was passed, or else the one that a caller was building."""
    market, units = call.f_locals.get("market"), call.f_locals.get("units")
    if isinstance(market, kspm.Market) and units is not None:
        buyers = [{Fraction(str(v)): Fraction(str(p)) for v, p in one.items()} for one in market]
        return Instance(buyers, int(units))
    callers = (frame.f_locals.get("market") for frame, _ in traceback.walk_stack(call))
    return next((market for market in callers if isinstance(market, Instance)), None)
