"""What a file of checks needs to declare its evidence."""

from proofs_tests.harness.evidence.checks import (
    counterexample,
    exhaustive,
    interval,
    near_miss,
    proved,
    sampled,
)
from proofs_tests.harness.evidence.lemmas import Change, Lemmas
from proofs_tests.harness.evidence.smt import both, follows, implies, maximum, minimum, when

__all__ = [
    "Change",
    "Lemmas",
    "both",
    "counterexample",
    "exhaustive",
    "follows",
    "implies",
    "interval",
    "maximum",
    "minimum",
    "near_miss",
    "proved",
    "sampled",
    "when",
]
