"""The contract: all that the theorem's share needs of an algorithm."""

from typing import Any

from proofs_tests.algebra import larger, multiply
from proofs_tests.constructions.rounding import sorted_variables
from proofs_tests.constructions.variables import Outcome, falls_to, mean_z
from proofs_tests.kernel import Claim, Int, Proof, all_of, lemma
from proofs_tests.part3_rounding.highest_prices import (
    any_order_keeps_the_highest,
    highest_first_earns,
    the_first_are_the_highest,
)
from proofs_tests.part3_rounding.lp_is_mean import sorted_point_is_a_mean
from proofs_tests.part3_rounding.real_offers import revenue_is_the_sum, with_chances
from proofs_tests.part3_rounding.rounding import better_rounding, the_better_rounding_earns_z_prime
from proofs_tests.part3_rounding.shape import WAYS, can_be_rounded, rounding
from proofs_tests.part3_rounding.sorting import rearranges
from proofs_tests.part4_bernoulli.reach import z_prime_by_reach
from proofs_tests.part5_poisson_limit.poisson_identity import the_constant_is_a_share
from proofs_tests.part6_theorem.lemma_5_2_2 import lemma_5_2_2
from proofs_tests.statement import Market, Offers, Point, c, is_market, objective, revenue, sales


def are_a_rounding(offers: Any, market: Any, point: Any, way: Any) -> Any:
    """They are that rounding's offers, in some order."""
    return rearranges(with_chances(offers, market), rounding(market, point, way))


def come_highest_first(offers: Any, market: Any) -> Any:
    return falls_to(with_chances(offers, market), 0)


@lemma
def ties_go_in_any_order(market: Market, point: Point, way: Int, offers: Offers, K: Int) -> Proof:
    """Highest first, a rounding earns the same however its ties are broken."""
    s, own = with_chances(offers, market), rounding(market, point, way)
    yield Claim(
        given=[
            is_market(market),
            are_a_rounding(offers, market, point, way),
            come_highest_first(offers, market),
        ],
        shows=[revenue(offers, market, K) == highest_first_earns(own, K)],
    )
    yield revenue_is_the_sum(offers, market, K), z_prime_by_reach(s, K)
    yield the_first_are_the_highest(s, Outcome.EMPTY, 0, K)
    yield any_order_keeps_the_highest(s, own, Outcome.EMPTY, K)


@lemma
def the_better_rounding_earns_its_share(market: Market, K: Int, point: Point) -> Proof:
    """It earns E[Z′], and Lemma 5.2.2 does the rest."""
    yield Claim(
        given=[is_market(market), K >= 1, can_be_rounded(market, point), sales(point) <= K],
        shows=[c(K) * objective(point) <= better_rounding(market, point, K)],
    )
    yield the_better_rounding_earns_z_prime(market, point, K), sorted_point_is_a_mean(market, point)
    yield lemma_5_2_2(sorted_variables(market, point), K)
    yield multiply(objective(point) == mean_z(sorted_variables(market, point)), c(K))


@lemma
def contract(market: Market, K: Int, point: Point, first: Offers, second: Offers) -> Proof:
    """Of a feasible point's two roundings, each made highest first, the better earns at least c(K)
    of its objective."""
    both = list(zip((first, second), WAYS, strict=True))
    yield Claim(
        given=[
            all_of(is_market(market), K >= 1),
            all_of(can_be_rounded(market, point), sales(point) <= K),
            all_of(*(are_a_rounding(offers, market, point, way) for offers, way in both)),
            all_of(come_highest_first(first, market), come_highest_first(second, market)),
        ],
        shows=[
            larger(revenue(first, market, K), revenue(second, market, K)) >= c(K) * objective(point)
        ],
    )
    yield [ties_go_in_any_order(market, point, way, offers, K) for offers, way in both]
    yield the_better_rounding_earns_its_share(market, K, point)


@lemma
def keeping_the_contract_gives_the_share(
    market: Market, K: Int, point: Point, offers: Offers, rival: Point
) -> Proof:
    """Any offers that earn as much as the better rounding of such a point earn c(K) of every point
    that is no better: of the whole LP, if it is an optimum."""
    yield Claim(
        given=[
            all_of(is_market(market), K >= 1),
            all_of(can_be_rounded(market, point), sales(point) <= K),
            objective(rival) <= objective(point),
            better_rounding(market, point, K) <= revenue(offers, market, K),
        ],
        shows=[revenue(offers, market, K) >= c(K) * objective(rival)],
    )
    yield the_better_rounding_earns_its_share(market, K, point), the_constant_is_a_share(K)
    yield multiply(c(K), objective(rival) <= objective(point))
