"""What a property is, and what can come of checking it on one market."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from proofs_tests.examples.model import Instance
from proofs_tests.guard.cases import Case
from proofs_tests.guard.scope import Scope
from proofs_tests.guard.under_test.trial import Trial

SHORTFALL = "shortfall"


class Passed(NamedTuple):
    trial: Trial
    margin: float = 1.0  # what was earned, in units of what is due
    is_vacuous: bool = False  # nothing was due, so this shows nothing of the claim


@dataclass(eq=False)
class Failure(Exception):
    property: "Property"  # to be checked again while shrinking
    trial: Trial
    due: Fraction | None = None  # the share, if the fault is a shortfall
    baseline: Trial | None = None
    case: Case | None = None  # that first showed it, unless a climb did
    varies: str = ""  # who answers the same market in more than one way

    def kind(self) -> str:
        """Shrinking keeps this, so that it does not drift to another fault."""
        return self.trial.fault or SHORTFALL


class RanOut(Exception):
    """Something other than the subject ran out of time, memory or the like."""


class Property:
    scope = Scope()  # each market is first built into this class
    is_steered = False  # whether a search can follow its margin
    follows_margin_only = False  # true where the built-in algorithm is no guide to what is hard

    def check(self, market: Instance, seconds: float = 0) -> Passed | None:
        """None where it says nothing. Raises Failure, or RanOut."""
        raise NotImplementedError

    def who_varies(self, failure: Failure, seconds: float) -> str:
        """The role of a subject that answers the failing market differently when asked again."""
        return ""

    def finish(self) -> None:
        """Raises a Failure that was put off, in case a graver one came."""

    def loss(self, passed: Passed) -> float:
        """The part of the built-in algorithm's revenue that the subject misses, if that matters."""
        return 0
