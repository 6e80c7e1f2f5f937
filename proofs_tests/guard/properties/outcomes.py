"""What a property is, and what can come of checking it on one market."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_tests.guard.under_test.trial import Trial

SHORTFALL = "shortfall"


class Score(NamedTuple):
    """Ordered from worst to best."""

    kept: bool
    rank: float  # the share; or where what is due is the user's to say, the margin
    share: float
    due: float
    buyers: int
    units: int


class Passed(NamedTuple):
    trial: Trial
    margin: float = 1.0  # what was earned, in units of what is due
    score: Score | None = None
    is_vacuous: bool = False  # nothing was due, so this shows nothing of the claim
    against_ours: str = ""  # on a stored market: "more", "same" or "less"


class Skipped(NamedTuple):
    """The property says nothing of this market."""

    baseline: Trial | None = None  # if that is because the baseline gave no answer


@dataclass(eq=False)
class Failure(Exception):
    """A property returns it. The tester raises it, to end the search."""

    trial: Trial
    score: Score | None = None
    due: Fraction | None = None  # the share, if the fault is a shortfall
    baseline: Trial | None = None
    can_wait: bool = False  # the search goes on, in case a graver one comes
    verdict: str = ""  # if it is one of kspm's own promises that failed, or its contract
    code: str = ""  # and then the market, as it is to be shown
    varies: str = ""  # who answers the same market in more than one way
    property: Any = None  # with the setting, this is checked again while shrinking
    setting: Any = None
    origin: Any = None  # the case that first showed it, unless a climb or the optimiser did

    def kind(self) -> str:
        """Shrinking keeps this, so that it does not drift to another fault."""
        return self.trial.fault or SHORTFALL


Outcome = Passed | Skipped | Failure
# From a market, a setting that names what is under test, and a limit in seconds or 0.
Property = Callable[[Any, Any, float], Outcome]
