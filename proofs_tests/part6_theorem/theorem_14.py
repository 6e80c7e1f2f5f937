"""Theorem 14, as `statement.py` has it."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import (
    design,
    draws,
    mixer,
    mixer_tickets,
    rounded,
    sorted_variables,
    variables,
)
from proofs_tests.constructions.variables import by_price
from proofs_tests.kernel import Int, Proof, lemma, unfold
from proofs_tests.part1_upper_bound.upper_bound import lp_bounds_auctions
from proofs_tests.part2_structured_solution.lagrangian import (
    lagrangian_meets_the_lp,
    walk_is_optimal,
)
from proofs_tests.part3_rounding.names import (
    names_are_distinct,
    posting_adds_no_name,
    redrawing_keeps_names,
    sorting_keeps_names,
)
from proofs_tests.part3_rounding.rounding import design_earns_the_better_rounding
from proofs_tests.part3_rounding.shape import the_optimum_can_be_rounded
from proofs_tests.part5_poisson_limit.poisson_identity import the_constant_is_a_share
from proofs_tests.part5_poisson_limit.stirling import stirling
from proofs_tests.part6_theorem.contract import keeping_the_contract_gives_the_share
from proofs_tests.part6_theorem.polynomial_time import time_of_design
from proofs_tests.statement import (
    Auction,
    Market,
    Point,
    c,
    one_offer_each,
    polynomial_time,
    share_of_any_auction,
    share_of_the_lp,
    stirlings_form,
)


@lemma
def design_makes_one_offer_each(market: Market, K: Int, name: Int) -> Proof:
    """`design` makes each buyer one offer at most, and none to anyone else."""
    yield one_offer_each(design, market, K, name)
    point = optimum(market, K)
    yield unfold(design(market, K), rounded(market, point, K))
    yield (
        names_are_distinct(market, point, name),
        sorting_keeps_names(variables(market, point), market, name, 0, 0),
    )
    for ticket, draw in zip(mixer_tickets(market, point), draws(market, point), strict=True):
        yield redrawing_keeps_names(
            sorted_variables(market, point), mixer(market, point), *ticket, name
        )
        yield (
            sorting_keeps_names(draw, market, name, 0, 0),
            posting_adds_no_name(by_price(draw), name),
        )


@lemma
def design_earns_its_share_of_the_lp(market: Market, K: Int, point: Point) -> Proof:
    """`design` earns at least c(K) of every feasible point of the LP."""
    yield share_of_the_lp(design, market, K, point)
    top_point = optimum(market, K)
    yield the_optimum_can_be_rounded(market, K), walk_is_optimal(market, K, point)
    yield design_earns_the_better_rounding(market, K)
    yield keeping_the_contract_gives_the_share(market, K, top_point, design(market, K), point)


@lemma
def design_earns_its_share_of_any_auction(market: Market, K: Int, auction: Auction) -> Proof:
    """`design` earns at least c(K) of every truthful, voluntary auction that sells at most K."""
    yield share_of_any_auction(design, market, K, auction)
    yield lagrangian_meets_the_lp(market, K), the_constant_is_a_share(K)
    yield design_earns_its_share_of_the_lp(market, K, optimum(market, K))
    yield multiply(lp_bounds_auctions(market, K, auction), c(K))


@lemma
def the_share_has_stirlings_form(K: Int, m: Int) -> Proof:
    """c(K) ≥ 1 − 1/√(2πK), with Wallis's product for π/2."""
    yield stirlings_form(K, m)
    yield stirling(K, m)


@lemma
def design_makes_its_offers_in_polynomial_time(market: Market, K: Int) -> Proof:
    """`design` takes O(S⁴) steps, where S = 1 + buyers + values."""
    yield polynomial_time(design, market, K)
    yield time_of_design(market, K)
