"""Collected only after a run that failed, and then run first."""

import pytest

from proofs_tests.harness.counterexamples import REPLAYED, recalled
from proofs_tests.markets.recipe import Recipe
from proofs_tests.markets.sizes import Size
from proofs_tests.regression.calls import Calls
from proofs_tests.regression.checking import check

pytestmark = [pytest.mark.regression, pytest.mark.promise, pytest.mark.independent]

MOST_REPLAYED = 5


def test_the_last_counterexamples(request):
    """The cases in which the last run failed, whatever its seed was."""
    request.node.user_properties.append((REPLAYED, True))
    cases = []
    for (generator, transforms, size, *rest), calls in recalled(request.config, "case"):
        cases.append((Recipe(generator, tuple(transforms), Size(*size), *rest), Calls(*calls)))
    check(cases[:MOST_REPLAYED])
