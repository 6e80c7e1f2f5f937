"""Every link of the text's route, on one market."""

from typing import Any

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import proved_revenue, sorted_variables
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    demand,
    mean_z,
    mean_z_prime,
    size,
    sold,
)
from proofs_tests.kernel import Claim, Int, Proof, all_of, implies, lemma
from proofs_tests.part1_upper_bound.upper_bound import lp_bounds_auctions
from proofs_tests.part3_rounding.lottery import lottery_earns_z_prime, lottery_revenue
from proofs_tests.part3_rounding.lp_is_mean import lp_is_mean
from proofs_tests.part3_rounding.revenue_dominates import design_earns_z_prime
from proofs_tests.part4_bernoulli.bernoulli import capped_mean_by_reach, mean_count
from proofs_tests.part4_bernoulli.binomial_limit import (
    binomial_sales,
    crowd,
    crowd_is_binomial,
    pieces,
    pieces_cover_the_demand,
    splitting_to_one_chance,
)
from proofs_tests.part4_bernoulli.reach import z_prime_by_reach
from proofs_tests.part4_bernoulli.smoothing_limit import chebyshev
from proofs_tests.part5_poisson_limit.poisson_sum import poisson_sales
from proofs_tests.part5_poisson_limit.slack import a_full_stock_is_the_worst
from proofs_tests.part5_poisson_limit.tv_transfer import binomial_sales_are_nearly_poissons
from proofs_tests.part6_theorem.texts_route import (
    lemma_5_2_2_as_in_the_text,
    prices_of_one_by_poisson,
)
from proofs_tests.statement import (
    Auction,
    Market,
    all_truthful,
    auction_revenue,
    auction_sales,
    c,
    is_market,
    objective,
)


def links_to_poisson(s: Any, K: Any, N: Any) -> list[Any]:
    """The split into m pieces of chance 1/N, their Poisson limit, and c(K)."""
    h = 1 / N
    m = pieces(s, h)
    binomial, poisson = binomial_sales(m, h, K), poisson_sales(K, m * h)
    return [
        between(demand(s) - size(s) * h, m * h, demand(s)),
        mean_count(s, K) >= binomial,
        implies(m >= 1, all_of(binomial >= poisson - K * h, poisson >= c(K) * (m * h))),
    ]


@lemma
def from_the_split_to_the_constant(s: Variables, K: Int, N: Int) -> Proof:
    """The last links hold for any chances that add up to at most K."""
    yield Claim(
        given=[are_chances(s), K >= 1, demand(s) <= K, N >= 1], shows=links_to_poisson(s, K, N)
    )
    h = 1 / N
    m = pieces(s, h)
    yield multiply(N >= 1, h), all_of(h > 0, h <= 1), pieces_cover_the_demand(s, h)
    yield splitting_to_one_chance(s, N, K), crowd_is_binomial(m, h, K)
    yield capped_mean_by_reach(crowd(m, h), K, 0), binomial_sales_are_nearly_poissons(m, h, K)
    yield multiply(m, h), a_full_stock_is_the_worst(m * h, K)


@lemma
def the_chain_holds(market: Market, K: Int, auction: Auction, N: Int) -> Proof:
    """From any auction up to the LP, and from the algorithm's revenue down to c(K) of it."""
    point = optimum(market, K)
    s = sorted_variables(market, point)
    lottery = lottery_revenue(market, point, K)
    yield Claim(
        given=[
            is_market(market),
            K >= 1,
            N >= 1,
            all_truthful(market, auction),
            auction_sales(market, auction) <= K,
        ],
        shows=[
            auction_revenue(market, auction) <= objective(point),
            all_of(objective(point) == mean_z(s), demand(s) <= K),
            proved_revenue(market, K) >= lottery,
            lottery == mean_z_prime(s, K),
            mean_z_prime(s, K) * demand(s) >= mean_z(s) * mean_count(s, K),
            *links_to_poisson(s, K, N),
            mean_count(s, K) >= c(K) * demand(s),
            mean_z_prime(s, K) >= c(K) * mean_z(s),
        ],
    )
    yield lp_bounds_auctions(market, K, auction), lp_is_mean(market, K)
    yield design_earns_z_prime(market, K), lottery_earns_z_prime(market, K)
    yield chebyshev(s, K, 0), multiply(z_prime_by_reach(s, K), demand(s))
    yield capped_mean_by_reach(s, K, 0), multiply(mean_count(s, K) == sold(s, K), mean_z(s))
    yield from_the_split_to_the_constant(s, K, N), prices_of_one_by_poisson(s, K)
    yield lemma_5_2_2_as_in_the_text(s, K)
