"""The errors that mean that a check came to no verdict."""

from typing import Any


class Undecided(Exception):
    """A check reached no verdict. It is no AssertionError, so it never refutes a near-miss."""


class ToolFault(Exception):
    """Something that a check needs is out of order, so the check was not run."""


class Stuck(BaseException):
    """A call of kspm does not return.

    It is no Exception, so that neither Hypothesis nor a check takes it for an answer.
    """

    def __init__(self, words: str, market: Any) -> None:
        super().__init__(words)
        self.market = market
