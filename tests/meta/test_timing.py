"""The rules by which a cost is derived, each on a definition small enough to count in the head."""

import pytest

from proofs_tests.algebra import enough, larger
from proofs_tests.harness.evidence.evaluation import evaluate
from proofs_tests.kernel import Bool, Int, Real, definition, exp, prove, when
from proofs_tests.oracles.steps_taken import run
from proofs_tests.statement import Buyer, c, total
from proofs_tests.timing import cost, timed


@definition
def shared(x: Real) -> Real:
    return larger(x + 1, x * 2)


@definition
def in_two_branches(x: Real) -> Real:
    return when(x > 0, x * x, 0) + when(x > 1, x * x, 0)


@definition
def doubling(n: Int) -> Real:
    return when(n <= 0, 1, doubling(n - 1) + doubling(n - 2 + 1))


@definition
def constant() -> Real:
    return total(Buyer.EMPTY.plus(1, 1))


@definition
def uses_a_constant(x: Real) -> Real:
    return x + constant()


@definition
def same(one: Buyer, other: Buyer) -> Bool:
    return one == other


@definition
def e() -> Real:
    return exp(1)


@pytest.mark.parametrize(
    ("call", "steps"),
    [
        (shared(3), 5),
        (in_two_branches(2), 8),
        (in_two_branches(0), 6),
        (doubling(10), 10 * 2**10 - 7),
        (uses_a_constant(0), 13),
    ],
)
def test_known_counts(call, steps):
    assert prove(timed(call.op), 0)
    assert evaluate(cost(call)) == run(call).steps == steps


@pytest.mark.parametrize("program", [c, enough, same, e], ids=lambda program: program.name)
def test_what_is_not_one_step_is_refused(program):
    with pytest.raises(TypeError, match="is not one step"):
        prove(timed(program), 0)
