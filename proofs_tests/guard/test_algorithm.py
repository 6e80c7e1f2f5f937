"""What any SPM algorithm must do. `--algorithm` puts yours in the place of `kspm.design`."""

import pytest

from proofs_tests.guard.checking import Checks

pytestmark = pytest.mark.filterwarnings("ignore")  # an algorithm's warnings break no promise


def test_returns_a_valid_spm(guard):
    """Each offer names a buyer who has had none yet, and finite prices of at least 0."""
    guard(Checks.valid)


def test_earns_its_share_of_the_lp(guard):
    """Revenue ≥ c(K)·LP."""
    guard(Checks.share, "lp")


def test_earns_its_share_of_the_lp_among_many_buyers(guard):
    """The same, with each hard market hidden in a crowd."""
    guard(Checks.share, "lp", among_many=True)


def test_earns_its_share_of_the_optimal_auction(guard):
    """Revenue ≥ c(K)·(the optimal auction's revenue)."""
    guard(Checks.share, "auction")


def test_earns_its_share_of_the_optimal_auction_among_many_buyers(guard):
    """Only with `--against=auction`. Otherwise the LP's check covers it."""
    guard(Checks.share, "auction", among_many=True)


def test_earns_its_share_of_the_prophet(guard):
    """Only with `--against=prophet`: welfare ≥ the share due of the K highest values."""
    guard(Checks.share, "prophet")


def test_earns_its_share_of_the_prophet_among_many_buyers(guard):
    """The same, with each hard market hidden in a crowd."""
    guard(Checks.share, "prophet", among_many=True)


def test_worst_share(guard, benchmark_key):
    """Only with `--worst`. It fails only where the algorithm gives no valid answer."""
    guard(Checks.worst, benchmark_key)
