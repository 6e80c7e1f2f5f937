"""kspm's own algorithm is held to its past results, which is far tighter than the theorem."""

import pytest

from proofs_tests.examples.lottery import design
from proofs_tests.guard.generators import corpus
from proofs_tests.guard.printing import as_code
from proofs_tests.guard.properties.differential import BROKEN, DIFFERS
from proofs_tests.guard.reporting.kspm_verdict import CORPUS_PARTS, Finding, fail_with
from proofs_tests.oracles.crowds import lp_value, spm_revenue
from proofs_tests.oracles.poisson import c_above

UPDATE = "python -m proofs_tests.guard.update_corpus"


def faults(name, market, lp, revenue):
    spm = design(market)
    if spm.upper_bound != lp:
        is_stored_wrongly = spm.upper_bound == lp_value(*market)
        yield DIFFERS if is_stored_wrongly else BROKEN, "The LP's value changed"
    if spm.revenue != spm_revenue(*market, spm.offers):
        yield BROKEN, "Revenue is misstated"
    if spm.revenue < revenue:
        is_kept = spm.revenue >= c_above(market.K) * spm.upper_bound
        yield (DIFFERS, "Revenue fell") if is_kept else (BROKEN, "Revenue fell below the guarantee")


@pytest.mark.parametrize("part", range(CORPUS_PARTS))
def test_lp_stays_and_revenue_does_not_fall(part, request):
    """On each stored market, exactly."""
    stored, findings = corpus.load()[part::CORPUS_PARTS], []
    assert stored
    for entry in stored:
        assert entry.revenue is not None, f"{entry.name!r} has no figures yet; run {UPDATE}"
        for verdict, words in faults(*entry):
            words = f"{words} on the stored market {entry.name!r}."
            market = as_code(entry.market)
            findings.append(Finding(verdict=verdict, words=words, market=market, is_shrunk=False))
    if findings:
        fail_with(min(findings, key=lambda finding: finding["verdict"] != BROKEN), request)
