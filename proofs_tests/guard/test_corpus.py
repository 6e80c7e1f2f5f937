"""kspm's own algorithm is held to its past results, which is far tighter than the theorem."""

import pytest

from proofs_tests.examples.lottery import design
from proofs_tests.guard.markets import corpus
from proofs_tests.guard.markets.printing import as_code
from proofs_tests.oracles.crowds import spm_revenue

PARTS = 4
UPDATE = "python -m proofs_tests.guard.update_corpus"


@pytest.mark.parametrize("part", range(PARTS))
def test_lp_stays_and_revenue_does_not_fall(part):
    """On each stored market, exactly."""
    stored = corpus.load()[part::PARTS]
    assert stored
    for name, market, lp, revenue in stored:
        assert revenue is not None, f"{name!r} has no figures yet; run {UPDATE}"
        spm, where = design(market), f"stored market {name!r}:\n{as_code(market)}"
        assert spm.upper_bound == lp, f"The LP's value changed on {where}"
        assert spm.revenue == spm_revenue(*market, spm.offers), f"Revenue is misstated on {where}"
        assert spm.revenue >= revenue, f"Revenue fell on {where}"
