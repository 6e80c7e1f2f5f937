"""The dual: minimise Kτ + Σ λ(i) with ζ(i,v) + τ ≥ v and λ(i) ≥ q(i,v)·ζ(i,v) for each v."""

from fractions import Fraction

import pytest

from proofs_tests.examples.inputs import on_markets, on_small_markets, on_solver_markets
from proofs_tests.examples.lottery import solve
from proofs_tests.examples.model import instance, q, support
from proofs_tests.harness import Lemmas, Sharper, counterexample, near_miss
from proofs_tests.oracles.lp import dual_by_highs
from proofs_tests.part2_structured_solution import dual
from proofs_tests.statement import Lottery
from proofs_tests.tolerances import solver_agrees

pytestmark = [pytest.mark.step("dual"), pytest.mark.contract]

test_lemmas = Lemmas(
    [dual],
    whole=[dual.dual_meets_the_lp, dual.summed_dual_misses],
    near_misses={
        dual.summed_dual_misses: [
            Sharper(
                "the summed dual is even at least 2",
                lambda lottery, one, two, lam, tau: tau + lam >= 2,
                witness=[Lottery.EMPTY, 0, 1, Fraction(1, 2), 1],
            )
        ]
    },
)


def dual_objective(buyers, K, tau, combine):
    """Its least value for this τ: each ζ is max(v − τ, 0), and λ combines the q·ζ."""
    return K * tau + sum(combine(q(b, v) * max(v - tau, 0) for v in support(b)) for b in buyers)


@counterexample
def test_printed_dual_misses_the_lp():
    """With the constraint summed over v, one buyer worth 1 or 2 gives 3/2, and the LP 1.

    Nothing smaller will do, since a sum over one value is that value's own constraint.
    """
    market = instance(1, "1: 1/2, 2: 1/2")
    kinks = [0, 1, 2]  # the objective is convex and linear in between
    assert min(dual_objective(*market, tau, sum) for tau in kinks) == Fraction(3, 2)
    assert solve(market).value == 1


@on_small_markets
@on_markets
@near_miss("the constraint is summed over v, as printed", combine=sum)
def test_strong_duality(market, combine=max):
    """kspm's τ extends to a solution of the dual with the LP's value."""
    lp = solve(market)
    assert lp.tau >= 0
    assert dual_objective(*market, lp.tau, combine) == lp.value


@on_solver_markets
@near_miss("the constraint is summed over v, as printed", summed=True)
def test_dual_by_highs(market, summed=False):
    """HiGHS's minimum of the dual is kspm's value."""
    assert solver_agrees(dual_by_highs(*market, summed), solve(market).value)
