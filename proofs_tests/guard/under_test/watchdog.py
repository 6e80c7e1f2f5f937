"""Ends a call into kspm that does not return. The clock can fail a run, and never thins one."""

import _thread
import signal
import threading
import time
import traceback
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from types import FrameType

import kspm
from proofs_tests.errors import Stuck
from proofs_tests.examples.model import Instance

PACKAGE = str(Path(kspm.__file__).parent / "_")[:-1]  # with the separator
SIGNAL = getattr(signal, "SIGUSR1", None) or signal.Signals["SIGBREAK"]
SECONDS_BETWEEN_LOOKS = 0.5
FRAMES_SHOWN = 8
DEBUGGERS = ("bdb", "pdb", "pydevd", "_pydevd")


def start_looking(look: Callable[[FrameType | None], None]) -> Callable[[], None]:
    """Has the main thread call `look` with its frame, twice a second. Returns what stops that.

    Another thread only sends the signal. If it read this one's frames itself, the collector could
    run in the middle, and they could be gone by the time that it went on.
    """
    if threading.current_thread() is not threading.main_thread():
        return lambda: None
    usual, finished = signal.signal(SIGNAL, lambda _, frame: look(frame)), threading.Event()

    def send(thread: int) -> None:
        while not finished.wait(SECONDS_BETWEEN_LOOKS):
            if hasattr(signal, "pthread_kill"):  # this also wakes it from a wait
                signal.pthread_kill(thread, SIGNAL)
            else:
                _thread.interrupt_main(SIGNAL)

    sender = threading.Thread(target=send, args=[threading.get_ident()], daemon=True)
    sender.start()

    def stop() -> None:
        finished.set()
        sender.join()
        signal.signal(SIGNAL, usual)

    return stop


class Watchdog:
    def __init__(self, seconds: float) -> None:
        self.seconds, self.since = seconds, 0.0
        self.watched: FrameType | None = None

    def start(self) -> Callable[[], None]:
        """Starts to watch the main thread, and returns the function that stops that."""
        return start_looking(self._look) if self.seconds else lambda: None

    def _look(self, frame: FrameType | None) -> None:
        """Raises if one call of kspm has lasted too long."""
        call = _outermost_call(frame)
        if call is not self.watched:
            self.watched, self.since = call, time.monotonic()
        if call is None or time.monotonic() - self.since <= self.seconds:
            return
        own = [one for one in traceback.extract_stack(frame) if one.filename.startswith(PACKAGE)]
        where = "".join(traceback.format_list(own[-FRAMES_SHOWN:])).rstrip()
        raise Stuck(
            f"kspm.{call.f_code.co_qualname} gave no answer in {self.seconds:g} s. "
            f"If it is only slow, raise --algorithm-timeout. It was here:\n{where}",
            _market_in(call),
        )


def _outermost_call(frame: FrameType | None) -> FrameType | None:
    """Returns the frame in which kspm was called, or None, also while a debugger holds it."""
    frames = [one for one, _ in traceback.walk_stack(frame)] if frame else []
    if any(one.f_globals.get("__name__", "").startswith(DEBUGGERS) for one in frames):
        return None
    own = (one for one in reversed(frames) if one.f_code.co_filename.startswith(PACKAGE))
    return next(own, None)


def _market_in(call: FrameType) -> Instance | None:
    """Returns the market that was passed to kspm, or else the one that a caller was building."""
    market, units = call.f_locals.get("market"), call.f_locals.get("units")
    if isinstance(market, kspm.Market) and units is not None:
        buyers = [{Fraction(str(v)): Fraction(str(p)) for v, p in one.items()} for one in market]
        return Instance(buyers, int(units))
    callers = (frame.f_locals.get("market") for frame, _ in traceback.walk_stack(call))
    return next((market for market in callers if isinstance(market, Instance)), None)
