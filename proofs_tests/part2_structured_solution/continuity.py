"""The LP's value is continuous in the data.

Let each price sell at most a little more often than it did when it was a little lower. Then the
Lagrangian, read at a multiplier that is higher by as much, has hardly grown.
"""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import best_tau, gain, most_gain, optimum, surplus
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    lemma,
    unfold,
    when,
)
from proofs_tests.part2_structured_solution.choices import (
    best_has_most_gain,
    chance_of_a_choice,
    no_price_gains_more,
)
from proofs_tests.part2_structured_solution.lagrangian import (
    lagrangian_bounds_the_lp,
    lagrangian_meets_the_lp,
)
from proofs_tests.statement import (
    Buyer,
    Market,
    accepts,
    is_market,
    objective,
    population,
    rises,
    total,
)


@definition
def is_close(moved: Buyer, buyer: Buyer, epsilon: Real, eta: Real, V: Real) -> Bool:
    """No moved value is above V, and each sells at most η more often than that price less ε did."""
    sold_before = accepts(buyer, moved.value - epsilon)
    lowest = all_of(moved.value <= V, total(moved) - sold_before <= eta)
    return any_of(moved.empty, all_of(lowest, is_close(moved.rest, buyer, epsilon, eta, V)))


@definition
def all_close(moved: Market, market: Market, epsilon: Real, eta: Real, V: Real) -> Bool:
    """The two markets have the same buyers, and each has moved only so far."""
    last = is_close(moved.buyer, market.buyer, epsilon, eta, V)
    both = all_of(last, all_close(moved.rest, market.rest, epsilon, eta, V))
    return when(any_of(moved.empty, market.empty), all_of(moved.empty, market.empty), both)


def none_negative(*amounts: Any) -> Any:
    return all_of(*(amount >= 0 for amount in amounts))


@lemma
def a_moved_buyers_gain(
    moved: Buyer, buyer: Buyer, epsilon: Real, eta: Real, V: Real, tau: Real
) -> Proof:
    """Its best gain at τ + ε is at most η·V above the old one at τ."""
    yield Claim(
        given=[
            rises(moved),
            rises(buyer),
            is_close(moved, buyer, epsilon, eta, V),
            none_negative(epsilon, eta, V, tau),
        ],
        shows=[most_gain(moved, tau + epsilon) - most_gain(buyer, tau) <= eta * V],
        induction=moved,
    )
    margin, extra = (
        moved.value - epsilon - tau,
        total(moved) - accepts(buyer, moved.value - epsilon),
    )
    yield a_moved_buyers_gain(moved.rest, buyer, epsilon, eta, V, tau), multiply(eta, V)
    yield best_has_most_gain(buyer, tau), no_price_gains_more(buyer, moved.value - epsilon, tau)
    yield (
        unfold(gain(moved, tau + epsilon)),
        chance_of_a_choice(moved),
        multiply(margin, total(moved)),
    )
    yield multiply(margin, extra <= eta), multiply(margin <= V, eta)


@lemma
def a_moved_markets_surplus(
    moved: Market, market: Market, epsilon: Real, eta: Real, V: Real, tau: Real
) -> Proof:
    """So the surplus is at most n·η·V above the old one."""
    yield Claim(
        given=[
            is_market(moved),
            is_market(market),
            all_close(moved, market, epsilon, eta, V),
            none_negative(epsilon, eta, V, tau),
        ],
        shows=[surplus(moved, tau + epsilon) - surplus(market, tau) <= population(moved) * eta * V],
        induction=moved,
    )
    yield a_moved_markets_surplus(moved.rest, market.rest, epsilon, eta, V, tau)
    yield a_moved_buyers_gain(moved.buyer, market.buyer, epsilon, eta, V, tau)
    yield unfold(surplus(market, tau), is_market(market))


def growth(moved: Any, market: Any, K: Any) -> Any:
    """Of the LP's value."""
    return objective(optimum(moved, K)) - objective(optimum(market, K))


@lemma
def the_lp_is_continuous(
    moved: Market, market: Market, K: Int, epsilon: Real, eta: Real, V: Real
) -> Proof:
    """The LP grows by at most K·ε + n·η·V. With the markets exchanged, that bounds its fall."""
    yield Claim(
        given=[
            is_market(moved),
            is_market(market),
            K >= 1,
            all_close(moved, market, epsilon, eta, V),
            none_negative(epsilon, eta, V),
        ],
        shows=[growth(moved, market, K) <= K * epsilon + population(moved) * eta * V],
    )
    tau = best_tau(market, K)
    yield [lagrangian_meets_the_lp(own, K) for own in (moved, market)]
    yield a_moved_markets_surplus(moved, market, epsilon, eta, V, tau)
    yield lagrangian_bounds_the_lp(moved, K, optimum(moved, K), tau + epsilon)
