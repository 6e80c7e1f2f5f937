"""What any SPM algorithm must do. `--algorithm` puts yours in the place of `kspm.design`."""

import pytest

pytestmark = pytest.mark.filterwarnings("ignore")  # an algorithm's warnings break no promise


def test_returns_a_valid_spm(guard):
    """Each offer names a buyer who has had none yet, and finite prices of at least 0."""
    guard.valid()


def test_earns_its_share_of_the_lp(guard):
    """Revenue ≥ c(K)·LP."""
    guard.share("lp")


def test_earns_its_share_of_the_lp_among_many_buyers(guard):
    """The same, with each hard market hidden in a crowd."""
    guard.share("lp", among_many=True)


def test_earns_its_share_of_the_optimal_auction(guard):
    """Revenue ≥ c(K)·(the optimal auction's revenue)."""
    guard.share("auction")


def test_earns_its_share_of_the_optimal_auction_among_many_buyers(guard):
    """Only with `--against=auction`. Otherwise the LP's check covers it."""
    guard.share("auction", among_many=True)
