"""Runs a user's function on one market, and records what came of it."""

import sys
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from kspm.effort.limits import TooLarge
from proofs_tests.errors import Stuck
from proofs_tests.examples.model import Buyer, Instance
from proofs_tests.guard.under_test.answers import Answer, Malformed, read_offers, read_share
from proofs_tests.guard.under_test.loading import Algorithm
from proofs_tests.guard.under_test.processes import ending_forks

HERE = Path(__file__).parent
FRAMES_SHOWN = 8
BUILT_IN = "proofs_tests.guard.built_in:design"  # by name, so that a worker need not load it
WHERE = "where"  # asks a busy worker for its stack
CRASH_REPORT = "crash.txt"
TIMED_OUT, CRASH, EXIT, MALFORMED = "timed out", "crash", "exit", "malformed"
SLOW_FAULTS = TIMED_OUT, CRASH, EXIT  # each costs a new worker
ALGORITHM, BASELINE, CLAIM = "The algorithm", "The baseline", "The claim"  # a function's role
READERS: dict[str, Callable[[Any, list[Buyer]], Answer]] = {
    ALGORITHM: read_offers,
    BASELINE: read_offers,
    CLAIM: read_share,
}


@dataclass(frozen=True)
class Trial:
    market: Instance
    answer: Answer = Answer()  # noqa: RUF009
    fault: str = ""  # its kind, which shrinking keeps; empty if there is an answer
    detail: str = ""
    printed: str = ""
    ran_out: str = ""  # what happened, if the fault is a lack of time, memory or the like


class UnderTest(Protocol):
    is_built_in: bool

    def run(self, market: Instance, seconds: float = 0) -> Trial:
        """Returns the answer on one market, or the fault."""


class InProcess:
    """Calls the function right here. Only the watchdog limits its time."""

    def __init__(self, function: Algorithm, role: str = ALGORITHM, is_alone: bool = False) -> None:
        self.function, self.role = function, role
        self.interruptions: tuple[Any, ...] = KeyboardInterrupt, Stuck
        # Beside pytest, its Failed is another plugin's time limit. In a worker, it is a fault.
        if not is_alone and "pytest" in sys.modules:
            self.interruptions += (sys.modules["pytest"].fail.Exception,)
        name = (getattr(function, part, "") for part in ("__module__", "__name__"))
        self.is_built_in = ":".join(map(str, name)) == BUILT_IN

    def run(self, market: Instance, seconds: float = 0) -> Trial:
        """Returns the function's answer or fault. It gets copies of the buyers, which it may
        change."""
        copies = [dict(buyer) for buyer in market.buyers]
        try:
            with ending_forks():
                answer = self.function(copies, market.K)
            return Trial(market, READERS[self.role](answer, market.buyers))
        except self.interruptions:
            raise
        except Malformed as error:
            return Trial(market, fault=MALFORMED, detail=str(error))
        except BaseException as error:  # sys.exit() and pytest.skip() are faults too
            last_line = "".join(traceback.format_exception_only(error)).rstrip()
            frames = own_frames(traceback.extract_tb(error.__traceback__))
            detail = f"{self.role} raised an exception:\n{frames}{last_line}"
            return Trial(market, fault=type(error).__name__, detail=detail, ran_out=_lack(error))


def _lack(error: BaseException | None) -> str:
    """Returns what the function ran out of, if that is the error's cause."""
    if error is None:
        return ""
    if isinstance(error, MemoryError | RecursionError):
        return f"ran out of {'memory' if isinstance(error, MemoryError) else 'stack'}"
    return f"met a limit: {error}" if isinstance(error, TooLarge) else _lack(error.__cause__)


def own_frames(frames: Iterable[traceback.FrameSummary]) -> str:
    """Returns the last frames of a traceback, without ours."""
    own = [frame for frame in frames if Path(frame.filename).parent != HERE]
    return "".join(traceback.format_list(own[-FRAMES_SHOWN:]))
