"""On stored markets, `design` keeps the contract, and earns no less than it used to."""

from fractions import Fraction

import pytest

import kspm
from proofs_tests.harness.counterexamples import DIFFERS, Refuted, against_kspm
from proofs_tests.markets import corpus
from proofs_tests.markets.printing import as_code
from proofs_tests.regression import contract
from proofs_tests.regression.checking import check_market
from proofs_tests.regression.testcase import case_of
from proofs_tests.regression.verdict import UPDATE_CORPUS

pytestmark = [pytest.mark.regression, pytest.mark.contract]

PARTS = 4
MOST_VALUES = 30  # running the proved algorithm is slow; tests/release goes on to thousands


@pytest.mark.parametrize("part", range(PARTS))
def test_small_markets_beside_the_proved_algorithm(part):
    """The contract, exactly. Other offers than the proved algorithm's are only noted."""
    markets = [stored.market for stored in [*corpus.stored().values()][part::PARTS]]
    small = [market for market in markets if sum(map(len, market.buyers)) <= MOST_VALUES]
    assert small
    for market in small:
        check_market(market, only="design")
        contract.compare_with_the_proved(
            case_of(kspm.Market(market.buyers), market, Fraction), market
        )


def test_lp_stays_and_revenue_does_not_fall():
    """Exactly. Each market that differs is held to every promise, in case one breaks."""
    fallen = []
    for stored in corpus.stored().values():
        assert stored.revenue is not None, f"{stored.name!r} has no figures; run {UPDATE_CORPUS}"
        spm = kspm.design(kspm.Market(stored.market.buyers), stored.market.K)
        if spm.upper_bound != stored.lp or spm.revenue < stored.revenue:
            check_market(stored.market)
            assert spm.upper_bound == stored.lp, f"{stored.name!r} has a wrong LP stored"
            fallen.append((as_code(stored.market), stored, spm.revenue))
    if fallen:
        code, stored, revenue = min(fallen, key=lambda one: len(one[0]))
        words = (
            f"kspm.design earns less than is stored on {len(fallen)} of the corpus's markets. On "
            f"the smallest, {stored.name!r}, it earns {float(revenue):.15g}, where "
            f"{float(stored.revenue):.15g} is stored."
        )
        raise Refuted(against_kspm(DIFFERS, "the corpus", words, code) | {"is_only_stored": True})
