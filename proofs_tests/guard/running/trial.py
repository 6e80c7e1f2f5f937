"""Runs an algorithm on one market, and records what came of it."""

import io
import signal
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from kspm.effort.limits import TooLarge
from proofs_tests.examples.model import Instance, Offers
from proofs_tests.guard.running.answers import ADVICE, Malformed, read_offers
from proofs_tests.guard.running.loading import Algorithm

GUARD = Path(__file__).parent
FRAMES_SHOWN = 8
TOO_LONG = "for integer string conversion"  # Python refuses to print a very long exact revenue
TIMED_OUT, MALFORMED = "timed out", "malformed"


@dataclass(frozen=True)
class Trial:
    market: Instance
    offers: Offers = ()
    fault: str = ""  # its kind, which shrinking keeps; empty if the offers are a valid SPM
    detail: str = ""
    printed: str = ""
    ran_out: str = ""  # what happened, if the fault is a lack of time, memory or the like


class OutOfTime(BaseException):
    """No Exception, so that an algorithm's own `except Exception` lets it through."""


def run(algorithm: Algorithm, market: Instance, seconds: float = 0) -> Trial:
    copies = [dict(buyer) for buyer in market.buyers]
    output = io.StringIO()  # thousands of calls are made, and only a failing one is worth reading
    ran_out = ""
    try:
        with _time_limit(seconds), redirect_stdout(output), redirect_stderr(output):
            offers = read_offers(algorithm(copies, market.K), market.buyers)
        return Trial(market, offers, printed=output.getvalue())
    except KeyboardInterrupt:
        raise
    except Malformed as error:
        fault, detail = MALFORMED, f"The answer is not a valid SPM: {error}.\n{ADVICE}"
    except OutOfTime as error:
        fault, ran_out = TIMED_OUT, f"gave no answer in {seconds:g} s"
        detail = (
            f"The algorithm {ran_out}. If it is only slow, raise "
            f"--algorithm-timeout or set --max-buyers. It was here:\n{_own_frames(error)}"
        )
    except BaseException as error:  # sys.exit() and pytest.skip() are faults too
        fault, ran_out = type(error).__name__, _lack(error)
        last_line = "".join(traceback.format_exception_only(error)).rstrip()
        detail = f"The algorithm raised an exception:\n{_own_frames(error)}{last_line}"
    return Trial(market, (), fault, detail, output.getvalue(), ran_out)


def _lack(error: BaseException | None) -> str:
    if error is None:
        return ""
    if isinstance(error, MemoryError | RecursionError):
        return f"ran out of {'memory' if isinstance(error, MemoryError) else 'stack'}"
    if isinstance(error, TooLarge) or (isinstance(error, ValueError) and TOO_LONG in str(error)):
        return f"met a limit: {error}"
    return _lack(error.__cause__)


def _own_frames(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).parent != GUARD]
    return "".join(traceback.format_list(own[-FRAMES_SHOWN:]))


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    def ring(*_: object) -> None:
        raise OutOfTime

    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield  # only a Unix main thread can be interrupted
        return
    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
