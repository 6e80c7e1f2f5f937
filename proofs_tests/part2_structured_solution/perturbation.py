"""A tie at τ* is forced on an open set of markets, so no small perturbation removes it."""

from typing import Any

from proofs_tests.algebra import larger, multiply
from proofs_tests.kernel import Claim, Proof, Real, all_of, lemma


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
