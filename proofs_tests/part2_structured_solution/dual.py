"""With a constraint for each v, the dual's least objective is L(τ), and so the LP's value."""

from fractions import Fraction

from proofs_tests.algebra import larger, multiply
from proofs_tests.constructions.dual import Dual, Zetas
from proofs_tests.constructions.optimum import best_tau, gain, most_gain, optimum, surplus
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part2_structured_solution.choices import best_has_most_gain, chance_of_a_choice
from proofs_tests.part2_structured_solution.lagrangian import (
    gain_of_a_lottery,
    lagrangian_bounds_the_lp,
    lagrangian_meets_the_lp,
)
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    accepts,
    is_feasible,
    is_market,
    objective,
    offered,
    paid,
    rises,
    total,
    within_demand,
)


@definition
def covers(buyer: Buyer, zetas: Zetas, lam: Real, tau: Real) -> Bool:
    """λ ≥ 0, and for each value: ζ ≥ 0, ζ + τ ≥ v and λ ≥ q·ζ."""
    zeta = zetas.zeta
    here = all_of(~zetas.empty, zeta >= 0, zeta + tau >= buyer.value, lam >= total(buyer) * zeta)
    return when(buyer.empty, lam >= 0, all_of(here, covers(buyer.rest, zetas.rest, lam, tau)))


@definition
def is_dual(market: Market, dual: Dual, tau: Real) -> Bool:
    """So it is for each buyer."""
    here = all_of(~dual.empty, covers(market.buyer, dual.zetas, dual.lam, tau))
    return when(market.empty, dual.empty, all_of(here, is_dual(market.rest, dual.rest, tau)))


@definition
def lambdas(dual: Dual) -> Real:
    """Σ λ."""
    return when(dual.empty, 0, dual.lam + lambdas(dual.rest))


@definition
def least_zetas(buyer: Buyer, tau: Real) -> Zetas:
    """ζ = max(v − τ, 0)."""
    longer = least_zetas(buyer.rest, tau).plus(larger(buyer.value - tau, 0))
    return when(buyer.empty, Zetas.EMPTY, longer)


@definition
def least_dual(market: Market, tau: Real) -> Dual:
    """Those ζ, with the best gain for λ."""
    own = most_gain(market.buyer, tau), least_zetas(market.buyer, tau)
    return when(market.empty, Dual.EMPTY, least_dual(market.rest, tau).plus(*own))


@lemma
def least_lambda(buyer: Buyer, zetas: Zetas, lam: Real, tau: Real) -> Proof:
    """Some ζ go with λ exactly if it is at least the best gain."""
    is_enough = lam >= most_gain(buyer, tau)
    yield Claim(
        given=[rises(buyer)],
        shows=[
            implies(covers(buyer, zetas, lam, tau), is_enough),
            implies(is_enough, covers(buyer, least_zetas(buyer, tau), lam, tau)),
        ],
        induction=buyer,
    )
    yield least_lambda(buyer.rest, zetas.rest, lam, tau), unfold(gain(buyer, tau))
    yield chance_of_a_choice(buyer), best_has_most_gain(buyer, tau)
    yield multiply(buyer.value - tau <= zetas.zeta, total(buyer))


@lemma
def least_objective(market: Market, dual: Dual, tau: Real) -> Proof:
    """For a given τ, the least Σ λ is the sum of the best gains."""
    least = least_dual(market, tau)
    yield Claim(
        given=[is_market(market)],
        shows=[
            all_of(is_dual(market, least, tau), lambdas(least) == surplus(market, tau)),
            implies(is_dual(market, dual, tau), lambdas(dual) >= surplus(market, tau)),
        ],
        induction=market,
    )
    yield least_objective(market.rest, dual.rest, tau), unfold(lambdas(dual))
    for lam in dual.lam, most_gain(market.buyer, tau):
        yield least_lambda(market.buyer, dual.zetas, lam, tau)


@lemma
def dual_meets_the_lp(market: Market, K: Int, point: Point, dual: Dual, tau: Real) -> Proof:
    """Every solution of the dual bounds every feasible point, and one of each have equal values."""
    star, top_point = best_tau(market, K), optimum(market, K)
    yield Claim(
        given=[
            all_of(is_market(market), K >= 1, is_feasible(market, point, K)),
            all_of(tau >= 0, is_dual(market, dual, tau)),
        ],
        shows=[
            objective(point) <= K * tau + lambdas(dual),
            all_of(star >= 0, is_dual(market, least_dual(market, star), star)),
            is_feasible(market, top_point, K),
            objective(top_point) == K * star + lambdas(least_dual(market, star)),
        ],
    )
    yield least_objective(market, dual, tau), lagrangian_bounds_the_lp(market, K, point, tau)
    yield least_objective(market, dual, star), lagrangian_meets_the_lp(market, K)


@lemma
def summed_dual_misses(lottery: Lottery, one: Real, two: Real, lam: Real, tau: Real) -> Proof:
    """For K = 1 and a buyer worth 1 or 2, no lottery earns more than 1. With the constraint on λ
    summed over v, no ζ(1) and ζ(2) give an objective below 3/2."""
    half = Fraction(1, 2)
    higher = Buyer.EMPTY.plus(2, half)
    buyer = higher.plus(1, half)
    summed = accepts(buyer, 1) * one + accepts(buyer, 2) * two
    yield Claim(
        given=[
            all_of(within_demand(lottery, buyer), offered(lottery) <= 1),
            all_of(tau >= 0, one >= 0, two >= 0, one + tau >= 1, two + tau >= 2, lam >= summed),
        ],
        shows=[paid(lottery) <= 1, tau + lam >= 3 * half],
    )
    yield gain_of_a_lottery(lottery, buyer, 0)
