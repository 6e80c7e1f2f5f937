import pytest

import kspm
from proofs_tests.harness.numbers.enclosures import ends, precision
from proofs_tests.harness.numbers.tolerances import GUARANTEE_AGREEMENT
from proofs_tests.oracles.poisson import c


def test_is_right_from_1_to_ten_to_the_18():
    with precision():
        for units in [*range(1, 300), *(m * 10**e for e in range(2, 19) for m in (1, 3))]:
            assert abs(kspm.guarantee(units) - float(ends(c(units))[0])) <= GUARANTEE_AGREEMENT


@pytest.mark.parametrize(
    ("units", "printed"),
    [(1, 0.632121), (2, 0.729329), (3, 0.775958), (4, 0.804633), (5, 0.824533), (10, 0.874890)],
)
def test_published_values(units, printed):
    assert round(kspm.guarantee(units), 6) == printed


def test_units_beyond_the_range_of_floats():
    assert kspm.guarantee(10**400) == 1
