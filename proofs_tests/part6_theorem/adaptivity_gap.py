"""Adapting prices to the answers so far gains little, and less as K grows."""

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.policies import Policy, policy_revenue, start
from proofs_tests.constructions.rounding import design
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma, unfold
from proofs_tests.part1_upper_bound.adaptive import a_policy_is_an_auction, auction_for
from proofs_tests.part5_poisson_limit.poisson_identity import (
    the_constant_is_a_share,
    the_constant_rises,
)
from proofs_tests.part5_poisson_limit.stirling import more_units_lose_less, stirling
from proofs_tests.part6_theorem.theorem_14 import design_earns_its_share_of_any_auction
from proofs_tests.statement import Market, c, is_market, revenue, wallis


@lemma
def design_earns_its_share_of_any_policy(market: Market, K: Int, policy: Policy) -> Proof:
    """`design` earns at least c(K) of every adaptive policy."""
    due = c(K) * policy_revenue(policy, market, K)
    yield Claim(
        given=[is_market(market), K >= 1], shows=[revenue(design(market, K), market, K) >= due]
    )
    auction = auction_for(market, *start(policy, market, K))
    yield a_policy_is_an_auction(market, K, policy)
    yield design_earns_its_share_of_any_auction(market, K, auction)


@lemma
def the_constant_tends_to_one(K: Int, gap: Real) -> Proof:
    """c(K) stays at most 1, and is within any gap of 1 once K ≥ 1/(4·gap²)."""
    yield Claim(given=[K >= 1, gap > 0, 4 * K * gap * gap >= 1], shows=[between(1 - gap, c(K), 1)])
    loss = 1 - c(K)
    yield stirling(K, 0), unfold(wallis(0)), the_constant_is_a_share(K)
    yield multiply(gap < loss, gap + loss, K)


@lemma
def more_units_raise_the_constant(K: Int, more: Int) -> Proof:
    """More units give a strictly larger c."""
    yield Claim(given=[K >= 1, more >= 1], shows=[c(K) < c(K + more)])
    yield the_constant_rises(K), more_units_lose_less(K + 1, more - 1)
