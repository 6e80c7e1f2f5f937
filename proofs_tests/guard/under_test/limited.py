"""A function that runs in this process, within the time and memory that a worker would have."""

import math
import time
from types import FrameType

import psutil

from proofs_tests.examples.model import Instance
from proofs_tests.guard.under_test.loading import Algorithm
from proofs_tests.guard.under_test.trial import TIMED_OUT, InProcess, Trial
from proofs_tests.guard.under_test.worker import memory_cap


class Overdue(BaseException):
    """No Exception, so that the function does not catch it by mistake."""


class Limited(InProcess):
    """`look` must be called now and then. Compiled code is stopped only once it returns."""

    def __init__(self, function: Algorithm, role: str) -> None:
        super().__init__(self._call, role)
        self.limited, self.seconds = function, math.inf
        self.deadline: float | None = None  # while a call is under way
        self.most_memory = psutil.Process().memory_info().rss + memory_cap(1)

    def run(self, market: Instance, seconds: float = 0) -> Trial:
        """Returns the function's answer or fault, which may be that it took over so many
        seconds."""
        self.seconds = seconds or math.inf
        trial = super().run(market)
        if trial.fault != Overdue.__name__:
            return trial
        lack = f"gave no answer in {seconds:g} s"
        detail = f"{self.role} {lack}. If it is only slow, raise algorithm_timeout."
        return Trial(market, fault=TIMED_OUT, detail=detail, ran_out=lack)

    def look(self, frame: FrameType | None) -> None:
        """Raises inside the function, if it has run out of time or memory."""
        if self.deadline is not None and time.monotonic() > self.deadline:
            raise Overdue
        if self.deadline is not None and psutil.Process().memory_info().rss > self.most_memory:
            raise MemoryError

    def _call(self, *market: object) -> object:
        try:
            self.deadline = time.monotonic() + self.seconds
            return self.limited(*market)  # type: ignore[arg-type]
        finally:
            self.deadline = None
