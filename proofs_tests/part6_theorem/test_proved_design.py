"""kspm is compared with `design`, which says something only while the theorem holds of that."""

import pytest

from proofs_tests.kernel import prove
from proofs_tests.part6_theorem import theorem_14

pytestmark = pytest.mark.regression


def test_the_design_that_kspm_is_compared_with_has_the_theorems_share(pytestconfig):
    for lemma in (
        theorem_14.design_makes_one_offer_each,
        theorem_14.design_earns_its_share_of_the_lp,
    ):
        assert prove(lemma, pytestconfig.getoption("solver_seed"))
