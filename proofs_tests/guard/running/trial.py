"""Runs an algorithm on one market, and records what came of it."""

import io
import traceback
from collections.abc import Iterable
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from kspm.effort.limits import TooLarge
from proofs_tests.examples.model import Instance, Offers
from proofs_tests.guard.running.answers import ADVICE, Malformed, read_offers
from proofs_tests.guard.running.loading import Algorithm

HERE = Path(__file__).parent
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


def run(algorithm: Algorithm, market: Instance, output: io.StringIO | None = None) -> Trial:
    copies = [dict(buyer) for buyer in market.buyers]
    output = output or io.StringIO()  # of thousands of calls, only a failing one is worth reading
    ran_out = ""
    try:
        with redirect_stdout(output), redirect_stderr(output):
            offers = read_offers(algorithm(copies, market.K), market.buyers)
        return Trial(market, offers, printed=output.getvalue())
    except KeyboardInterrupt:
        raise
    except Malformed as error:
        fault, detail = MALFORMED, f"The answer is not a valid SPM: {error}.\n{ADVICE}"
    except BaseException as error:  # sys.exit() and pytest.skip() are faults too
        fault, ran_out = type(error).__name__, _lack(error)
        last_line = "".join(traceback.format_exception_only(error)).rstrip()
        frames = own_frames(traceback.extract_tb(error.__traceback__))
        detail = f"The algorithm raised an exception:\n{frames}{last_line}"
    return Trial(market, (), fault, detail, output.getvalue(), ran_out)


def _lack(error: BaseException | None) -> str:
    if error is None:
        return ""
    if isinstance(error, MemoryError | RecursionError):
        return f"ran out of {'memory' if isinstance(error, MemoryError) else 'stack'}"
    if isinstance(error, TooLarge) or (isinstance(error, ValueError) and TOO_LONG in str(error)):
        return f"met a limit: {error}"
    return _lack(error.__cause__)


def own_frames(frames: Iterable[traceback.FrameSummary]) -> str:
    own = [frame for frame in frames if Path(frame.filename).parent != HERE]
    return "".join(traceback.format_list(own[-FRAMES_SHOWN:]))
