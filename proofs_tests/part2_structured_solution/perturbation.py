"""A tie at τ* is forced on an open set of markets, so no small perturbation removes it."""

from typing import Any

from proofs_tests.algebra import larger, multiply
from proofs_tests.constructions.optimum import best_tau, gain, most_gain, optimum
from proofs_tests.kernel import Claim, Proof, Real, all_of, lemma
from proofs_tests.part2_structured_solution.lagrangian import (
    lagrangian_bounds_the_lp,
    lagrangian_meets_the_lp,
)
from proofs_tests.statement import Buyer, Market, is_market


@lemma
def the_tie_is_forced(b: Real, p: Real, d: Real, r: Real, tie: Real, tau: Real) -> Proof:
    """Let K = 1, one buyer be worth a, or b with chance p, and another 0, or d with chance r. If
    p + r < 1 and the first one's prices tie between 0 and d, then L is larger everywhere else."""
    a = tie + (b - tie) * p

    def bound(at: Any) -> Any:
        return at + larger(0, larger(a - at, (b - at) * p)) + larger(0, (d - at) * r)

    yield Claim(
        given=[all_of(a > 0, a < b, p > 0, r > 0), p + r < 1, all_of(tie > 0, tie < d, tau != tie)],
        shows=[bound(tau) > bound(tie)],
    )
    yield multiply(tie < b, p < 1), multiply(tie < tau, p + r < 1), multiply(tau < tie, r)


def two_buyers(b: Any, p: Any, d: Any, r: Any, tie: Any) -> tuple[Any, Any]:
    """That market, and its first buyer, whose two prices gain alike at `tie`."""
    first = Buyer.EMPTY.plus(b, p).plus(tie + (b - tie) * p, 1 - p)
    return Market.EMPTY.plus(first).plus(Buyer.EMPTY.plus(d, r).plus(0, 1 - r)), first


@lemma
def a_buyer_has_two_best_prices(b: Real, p: Real, d: Real, r: Real, tie: Real) -> Proof:
    """On all such markets, which form an open set, both prices have the best gain at τ*."""
    market, first = two_buyers(b, p, d, r, tie)
    tau = best_tau(market, 1)
    most = most_gain(first, tau)
    yield Claim(
        given=[all_of(p > 0, r > 0), p + r < 1, all_of(tie > 0, tie < b, tie < d)],
        shows=[
            is_market(market),
            most > 0,
            gain(first, tau) == most,
            gain(first.rest, tau) == most,
        ],
    )
    yield multiply(tie < b, p), multiply(tie < b, p < 1), is_market(market)
    yield (
        lagrangian_meets_the_lp(market, 1),
        lagrangian_bounds_the_lp(market, 1, optimum(market, 1), tie),
    )
    yield the_tie_is_forced(b, p, d, r, tie, tau), tau == tie, multiply(tau == tie, p)
