"""L(τ) bounds the LP, and meets it at τ*. `choices`, `search` and `walking` lead up to this."""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import (
    best_tau,
    final_walk,
    lagrangian,
    most_gain,
    optimum,
    surplus,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, any_of, lemma, unfold
from proofs_tests.part2_structured_solution.choices import best_has_most_gain, no_price_gains_more
from proofs_tests.part2_structured_solution.search import search_settles
from proofs_tests.part2_structured_solution.walking import walk_fills_the_room, walk_has_most_gain
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    accepts,
    bought,
    fits,
    is_feasible,
    is_market,
    objective,
    offered,
    paid,
    rises,
    sales,
    within_demand,
)


@lemma
def gain_of_a_lottery(lottery: Lottery, buyer: Buyer, tau: Real) -> Proof:
    """Charged τ a sale, a lottery gains at most the best gain on each offer that it makes."""
    most = most_gain(buyer, tau)
    yield Claim(
        given=[rises(buyer), within_demand(lottery, buyer)],
        shows=[paid(lottery) - tau * bought(lottery) <= most * offered(lottery)],
        induction=lottery,
    )
    price, x, y = lottery.price, lottery.x, lottery.y
    yield gain_of_a_lottery(lottery.rest, buyer, tau), best_has_most_gain(buyer, tau)
    yield multiply(no_price_gains_more(buyer, price, tau), x)
    yield multiply(y <= accepts(buyer, price) * x, tau <= price)
    yield multiply(price <= tau, y), multiply(most, x)


@lemma
def gain_of_a_point(market: Market, point: Point, tau: Real) -> Proof:
    """So Σ v·y − τ·Σ y is at most the sum of the best gains."""
    yield Claim(
        given=[is_market(market), fits(market, point)],
        shows=[objective(point) - tau * sales(point) <= surplus(market, tau)],
        induction=market,
    )
    buyer, lottery = market.buyer, point.lottery
    yield unfold(objective(point), sales(point)), gain_of_a_point(market.rest, point.rest, tau)
    yield gain_of_a_lottery(lottery, buyer, tau), best_has_most_gain(buyer, tau)
    yield multiply(most_gain(buyer, tau), offered(lottery) <= 1)


@lemma
def lagrangian_bounds_the_lp(market: Market, K: Int, point: Point, tau: Real) -> Proof:
    """No feasible point is worth more than L(τ), for any τ ≥ 0."""
    yield Claim(
        given=[is_market(market), is_feasible(market, point, K), tau >= 0],
        shows=[objective(point) <= lagrangian(market, K, tau)],
    )
    yield unfold(is_feasible(market, point, K)), gain_of_a_point(market, point, tau)
    yield multiply(tau, sales(point) <= K)


@lemma
def a_maximiser_is_optimal(market: Market, K: Int, point: Point, rival: Point, tau: Real) -> Proof:
    """A point that maximises Σ v·y − τ·Σ y, with τ = 0 or Σ y = K, is worth L(τ), and so at least
    any feasible rival."""
    yield Claim(
        given=[
            all_of(is_market(market), is_feasible(market, rival, K), tau >= 0),
            objective(point) - tau * sales(point) == surplus(market, tau),
            any_of(tau == 0, sales(point) == K),
        ],
        shows=[
            objective(point) == lagrangian(market, K, tau),
            objective(rival) <= objective(point),
        ],
    )
    yield lagrangian_bounds_the_lp(market, K, rival, tau), multiply(tau, sales(point) == K)


@lemma
def lagrangian_meets_the_lp(market: Market, K: Int) -> Proof:
    """τ* ≥ 0, and the walk ends at a feasible point that is worth L(τ*)."""
    point, tau = optimum(market, K), best_tau(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[
            tau >= 0,
            is_feasible(market, point, K),
            objective(point) == lagrangian(market, K, tau),
        ],
    )
    yield search_settles(market, K), unfold(is_feasible(market, point, K))
    yield walk_fills_the_room(*final_walk(market, K))
    yield walk_has_most_gain(*final_walk(market, K), tau), multiply(tau, sales(point) == K)


def an_optimum(market: Any, K: Any, rival: Any, *properties: Any) -> Claim:
    """`optimum` is feasible, is worth at least any feasible rival, and has these properties."""
    point = optimum(market, K)
    return Claim(
        given=[is_market(market), K >= 1, is_feasible(market, rival, K)],
        shows=[is_feasible(market, point, K), objective(rival) <= objective(point), *properties],
    )


@lemma
def walk_is_optimal(market: Market, K: Int, rival: Point) -> Proof:
    """So that point is an optimum."""
    yield an_optimum(market, K, rival)
    yield lagrangian_meets_the_lp(market, K)
    yield lagrangian_bounds_the_lp(market, K, rival, best_tau(market, K))
