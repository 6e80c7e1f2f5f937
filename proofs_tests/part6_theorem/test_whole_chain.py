"""One market, walked from the LP down to c(K)."""

import math
from fractions import Fraction

import pytest

from proofs_tests import statement
from proofs_tests.chain import Chain
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import proved_revenue
from proofs_tests.examples.bernoulli import capped_mean
from proofs_tests.examples.encoding import auction_term, market_term
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.lottery import built, draws, prices_of, rounded, solve
from proofs_tests.examples.sequences import level_all, mean_z, mean_z_prime
from proofs_tests.examples.strategies import markets
from proofs_tests.harness import Lemmas, Sharper, near_miss, sampled
from proofs_tests.harness.numbers.enclosures import agree, below, enclose, ends, exp, precision
from proofs_tests.oracles.auction import optimal_auction
from proofs_tests.oracles.poisson import binomial_capped_mean, c, c_above, poisson_capped_mean
from proofs_tests.oracles.posted_prices import revenue_by_profiles
from proofs_tests.part6_theorem import whole_chain
from proofs_tests.tolerances import float_agrees

pytestmark = [pytest.mark.step("whole-chain"), pytest.mark.contract]


def ends_at_the_next_constant(market, K, auction, N):
    return proved_revenue(market, K) >= statement.c(K + 1) * statement.objective(optimum(market, K))


CROWD = [{0: Fraction(3, 4), 1: Fraction(1, 4)}] * 4
test_lemmas = Lemmas(
    [whole_chain],
    whole=[whole_chain.the_chain_holds],
    near_misses={
        whole_chain.the_chain_holds: [
            Sharper(
                "the chain ends at c(K + 1)",
                ends_at_the_next_constant,
                witness=[market_term(CROWD), 1, auction_term([{0: (0, 0), 1: (0, 0)}] * 4), 1],
            )
        ]
    },
)


@sampled([{"market": market} for market in LANDMARKS], market=markets())
@near_miss("the chain ends at c(K + 1)", shift=1)
def test_every_link(market, shift=0):
    """LP, rounding, levelled prices, splitting, Poisson, c(K); the last three by enclosures."""
    z, u, K = prices_of(market)
    lp, mean = solve(market).value, sum(u)
    assert optimal_auction(*market) <= lp == mean_z(z, u)
    if lp == 0:
        return

    lottery = sum(chance * revenue_by_profiles(*market, offers) for chance, offers in draws(market))
    assert rounded(market).revenue >= lottery == mean_z_prime(z, u, K)

    levelled = level_all(z, u)
    assert lottery >= mean_z_prime(levelled, u, K) == lp * capped_mean(u, K) / mean

    chain = Chain(built(market.buyers), K)  # what `kspm explain` prints
    assert (chain.demand, chain.lottery(), chain.levelled()) == (
        mean,
        lottery,
        mean_z_prime(levelled, u, K),
    )
    assert all(rounded(market).revenue >= revenue for _, revenue in chain.roundings())

    # With Σ u near 10^-12 and K = 5, the links below differ from the 70th digit on.
    with precision(250):
        N = 1000 * math.lcm(*(chance.denominator for chance in u))
        binomial = binomial_capped_mean(int(mean * N), N, K)
        assert below(binomial, capped_mean(u, K))

        poisson = poisson_capped_mean(mean, K)
        assert below(abs(binomial - poisson), K * (1 - exp(-enclose(mean))) / N)

        share = poisson / enclose(mean)
        assert float_agrees(chain.poisson(), lp * ends(share)[0])
        assert agree(share, c(K + shift)) if mean == K else below(c(K + shift), share)

    assert rounded(market).revenue >= c_above(K + shift) * lp
