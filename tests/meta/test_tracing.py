"""The rules by which a run's numbers are listed, each on a definition small enough to follow."""

from fractions import Fraction

import pytest

from proofs_tests.algebra import ratio
from proofs_tests.harness.evidence.evaluation import evaluate
from proofs_tests.kernel import Int, Real, definition, floor, prove, when
from proofs_tests.oracles.steps_taken import run
from proofs_tests.statement import c
from proofs_tests.tracing import traced
from tests.meta.test_timing import in_two_branches, uses_a_constant


@definition
def squares(n: Int, x: Real) -> Real:
    return when(n <= 0, 0, squares(n - 1, x * x))


@definition
def only_compared(x: Real) -> Real:
    return when(x * x > 5, x, 0)


@definition
def rounded_down(x: Real) -> Int:
    return floor(x)


@pytest.mark.parametrize(
    ("call", "numbers"),
    [
        (squares(3, 3), {2, 9, 1, 81, 0, 6561}),  # though the result is 0
        (only_compared(7), {49}),
        (in_two_branches(3), {9, 18}),
        (in_two_branches(-3), {0}),
        (uses_a_constant(4), {1, 5}),
        (ratio(2, 6), {Fraction(1, 3)}),
        (ratio(2, 0), set()),
    ],
)
def test_known_lists(call, numbers):
    assert prove(traced(call.op), 0)
    listed = {number for (number,) in evaluate(traced(call.op)(*call.args))}
    assert listed == run(call).numbers == numbers


@pytest.mark.parametrize("program", [c, rounded_down], ids=lambda program: program.name)
def test_what_is_no_arithmetic_is_refused(program):
    with pytest.raises(TypeError, match="is no operation on fractions"):
        prove(traced(program), 0)
