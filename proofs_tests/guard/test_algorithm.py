"""What any SPM algorithm must do. `--algorithm` puts yours in the place of `kspm.design`."""

import pytest

from proofs_tests.guard.verdicts.promise import LP, OPTIMAL_AUCTION

pytestmark = pytest.mark.filterwarnings("ignore")  # an algorithm's warnings break no promise


def test_returns_a_valid_spm(guard):
    """Each offer names a buyer who has had none yet, and a finite price of at least 0."""
    if failure := guard.failure(benchmark=None):
        pytest.fail(failure, pytrace=False)


def test_earns_its_share_of_the_lp(guard):
    """Revenue ≥ c(K)·LP."""
    if failure := guard.failure(LP):
        pytest.fail(failure, pytrace=False)


def test_earns_its_share_of_the_lp_among_many_buyers(guard):
    """The same, with each hard market hidden in a crowd."""
    if failure := guard.failure_among_many(LP):
        pytest.fail(failure, pytrace=False)


def test_earns_its_share_of_the_optimal_auction(guard):
    """Revenue ≥ c(K)·(the optimal auction's revenue)."""
    if failure := guard.failure(OPTIMAL_AUCTION):
        pytest.fail(failure, pytrace=False)
