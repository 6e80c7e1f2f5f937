"""Many random cases, at every size. The cheap ones come first."""

import pytest

from proofs_tests.regression.calls import drawn
from proofs_tests.regression.checking import check
from proofs_tests.regression.thresholds import SLOPES

pytestmark = [pytest.mark.regression, pytest.mark.promise, pytest.mark.independent]

# The work of a case (see calls.py), the cases of one test, and how many tests.
# Each tier has about four times the work of the last, and gets a like share of the time.
TIERS = [
    (3_000, 100, 4),
    (15_000, 40, 3),
    (70_000, 18, 3),
    (300_000, 6, 3),
    (1_200_000, 3, 1),
    (6_000_000, 1, 1),  # a million buyers fit
]
CASES_WITH_TINY_THRESHOLDS = 70  # in each of two tests for each slope
WORK_WITH_TINY_THRESHOLDS = 1_000, 5_000  # some tens of buyers, and so past every threshold


def tiers(chosen):
    return [pytest.param(w, n, id=f"work {w}, part {j}") for w, n, k in chosen for j in range(k)]


@pytest.mark.parametrize(("work", "count"), tiers(TIERS[:2]))
def test_small_random_cases(work, count, seed):
    """Each promise, on markets and calls with random features."""
    check(drawn(seed, count, work, least=work / 5 if work > TIERS[0][0] else 0))


@pytest.mark.parametrize("part", range(2))
@pytest.mark.parametrize("slope", SLOPES)
def test_a_threshold_changes_no_answer(slope, part, seed):
    """The same, where small markets take the paths that are meant for large ones."""
    least, most = WORK_WITH_TINY_THRESHOLDS
    check(drawn(seed, CASES_WITH_TINY_THRESHOLDS, most, least, slope=slope))


@pytest.mark.parametrize(("work", "count"), tiers(TIERS[2:]))
def test_large_random_cases(work, count, seed):
    """The same, at the real sizes."""
    check(drawn(seed, count, work, least=work / 4))
