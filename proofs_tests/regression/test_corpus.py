"""On stored markets, `design` earns what the proved algorithm does, and no less than it used to."""

from fractions import Fraction

import pytest

import kspm
from proofs_tests.guard.findings import DIFFERS, Finding, Found
from proofs_tests.guard.generators import corpus
from proofs_tests.guard.printing import as_code
from proofs_tests.regression import equality
from proofs_tests.regression.right import use_of
from proofs_tests.regression.trying import broken_promise_on
from proofs_tests.regression.use import Differs

pytestmark = [pytest.mark.regression, pytest.mark.equality]

UPDATE = "python -m proofs_tests.guard.update_corpus"
PARTS = 4
MOST_VALUES = 30  # running the proved algorithm is slow; tests/release goes on to thousands


def compare(stored):
    """Raises Differs."""
    use = use_of(kspm.Market(stored.market.buyers), stored.market, Fraction)
    if use.spm.upper_bound != stored.lp:
        raise Differs("its upper bound is not the stored LP")
    if use.spm.revenue < stored.revenue:
        raise Differs("its revenue fell")
    if len(use.table.values) <= MOST_VALUES:
        equality.design_is_the_proved_one(use, stored.market)


@pytest.mark.parametrize("part", range(PARTS))
def test_lp_stays_and_revenue_does_not_fall(part):
    """Exactly. Each market that differs is held to every promise, in case one breaks."""
    markets, findings = corpus.load()[part::PARTS], []
    assert markets
    for stored in markets:
        assert stored.revenue is not None, f"{stored.name!r} has no figures yet; run {UPDATE}"
        try:
            compare(stored)
        except Differs as difference:
            if broken := broken_promise_on(stored.market):
                raise Found(broken) from None
            words = f"kspm.design on the stored market {stored.name!r}: {difference}."
            findings.append(Finding(verdict=DIFFERS, words=words, market=as_code(stored.market)))
    if findings:
        raise Found(findings[0])
