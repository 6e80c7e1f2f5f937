"""What a file of checks needs to declare its evidence."""

from proofs_tests.harness.evidence.checks import (
    counterexample,
    exhaustive,
    interval,
    near_miss,
    proved,
    sampled,
)
from proofs_tests.harness.evidence.formulas import both, follows, implies, maximum, minimum, when
from proofs_tests.harness.evidence.lemmas import Lemmas
from proofs_tests.harness.evidence.variants import Change, Sharper

__all__ = [
    "Change",
    "Lemmas",
    "Sharper",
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
