"""Lemma 5.2.2 a second time, by the text's own route.

Claim 3 levels the prices, Claim 4 splits the chances into pieces of 1/N, total variation leads from
that binomial to Poisson, and E[min(P, K)] gives c(K). Three links need more than the text gives:
Claim 3 levels only in the limit (`repeated_moves`), total variation must be carried over to
E[min(·, K)] (`tv_transfer`), and Σ u may be less than K (`slack`).
"""

from proofs_tests.algebra import archimedes, division, enough, multiply, smaller
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    demand,
    earned,
    falls_to,
    last,
    mean_z,
    mean_z_prime,
    reach,
    size,
    sold,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, definition, lemma, unfold, when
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
from proofs_tests.part5_poisson_limit.poisson_identity import the_constant_is_a_share
from proofs_tests.part5_poisson_limit.slack import a_full_stock_is_the_worst
from proofs_tests.part5_poisson_limit.tv_transfer import binomial_sales_are_nearly_poissons
from proofs_tests.part6_theorem.repeated_moves import (
    chances_from,
    finding_a_step,
    moves_come_close,
    potential,
)
from proofs_tests.statement import c


@definition
def possible(s: Variables) -> Variables:
    """Without the variables that never occur, by which Claim 3 would divide."""
    earlier = possible(s.rest)
    return when(s.empty, Variables.EMPTY, when(s.u > 0, earlier.plus(*last(s)), earlier))


@definition
def least_chance(s: Variables) -> Real:
    """The least u above 0."""
    earlier = least_chance(s.rest)
    return when(s.empty, 1, when(s.u > 0, smaller(s.u, earlier), earlier))


@lemma
def the_others_add_nothing(s: Variables, least: Real, rarest: Real, K: Int) -> Proof:
    """Leaving them out keeps the order and every sum."""
    kept = possible(s)
    yield Claim(
        given=[are_chances(s), falls_to(s, least), rarest <= least_chance(s)],
        shows=[
            all_of(least_chance(s) > 0, chances_from(kept, rarest), falls_to(kept, least)),
            all_of(demand(kept) == demand(s), mean_z(kept) == mean_z(s)),
            all_of(reach(kept, K) == reach(s, K), earned(kept, K) == earned(s, K)),
        ],
        induction=s,
    )
    earlier = possible(s.rest)
    yield [the_others_add_nothing(s.rest, s.z, rarest, k) for k in (K - 1, K)]
    yield unfold(falls_to(earlier, s.z), falls_to(earlier, least))
    yield multiply(s.u, reach(s.rest, K - 1)), multiply(s.u, reach(s.rest, K))


@lemma
def split_and_compare(s: Variables, K: Int, N: Int) -> Proof:
    """Split by N, pass from that binomial to Poisson, and lose no more than (n + K)/N."""
    h = 1 / N
    yield Claim(
        given=[are_chances(s), K >= 1, demand(s) <= K, N >= 1],
        shows=[mean_count(s, K) >= c(K) * demand(s) - (size(s) + K) * h],
    )
    m = pieces(s, h)
    yield multiply(N >= 1, h), all_of(h > 0, h <= 1), pieces_cover_the_demand(s, h)
    yield splitting_to_one_chance(s, N, K), capped_mean_by_reach(crowd(m, h), K, 0)
    yield crowd_is_binomial(m, h, K), unfold(binomial_sales(m, h, K))
    yield binomial_sales_are_nearly_poissons(m, h, K), a_full_stock_is_the_worst(m * h, K)
    yield the_constant_is_a_share(K), multiply(c(K) <= 1, m * h <= demand(s)), multiply(c(K), m * h)
    yield multiply(K, h)


@lemma
def prices_of_one_by_poisson(s: Variables, K: Int) -> Proof:
    """Let N grow: E[min(Z, K)] ≥ c(K)·Σ u."""
    yield Claim(
        given=[are_chances(s), K >= 1, demand(s) <= K], shows=[sold(s, K) >= c(K) * demand(s)]
    )
    gap, error = c(K) * demand(s) - sold(s, K), size(s) + K
    N = enough(gap, error, 0)
    yield archimedes(gap, error, 0), split_and_compare(s, K, N), capped_mean_by_reach(s, K, 0)
    yield multiply(gap <= error * (1 / N), N), multiply(division(1, N), error)


@lemma
def lemma_5_2_2_as_in_the_text(s: Variables, K: Int) -> Proof:
    """If Σ u ≤ K, then E[Z′] ≥ c(K)·E[Z]."""
    yield Claim(
        given=[are_chances(s), falls_to(s, 0), K >= 1, demand(s) <= K],
        shows=[mean_z_prime(s, K) >= c(K) * mean_z(s)],
    )
    kept, rarest = possible(s), least_chance(s)
    gap, error = c(K) * mean_z(kept) - mean_z_prime(kept, K), size(kept) * demand(kept)
    n = enough(gap, error, 0)
    d = 1 / n
    limit = rarest * d, 2 * potential(kept), 0
    yield the_others_add_nothing(s, 0, rarest, K), finding_a_step(kept, d, rarest)
    yield z_prime_by_reach(s, K), z_prime_by_reach(kept, K)
    yield prices_of_one_by_poisson(kept, K), the_constant_is_a_share(K)
    yield archimedes(gap, error, 0), archimedes(*limit)
    yield moves_come_close(enough(*limit), kept, d, rarest, c(K), K)
    yield multiply(gap <= error * d, n), multiply(division(1, n), error)
