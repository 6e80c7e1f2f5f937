"""Splitting into variables of one small chance h only lowers E[min(Z, K)]."""

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.variables import Variables, are_chances, demand, reach, size, sold
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part4_bernoulli.bernoulli import (
    capped_mean_by_reach,
    has_unit,
    mean_count,
    one_more_variable,
)
from proofs_tests.part4_bernoulli.rational import pieces_fit, pieces_of
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance
from proofs_tests.part4_bernoulli.splitting import splitting_the_last_variable


@definition
def crowd(m: Int, h: Real) -> Variables:
    """m variables of price 1 and chance h."""
    return when(m <= 0, Variables.EMPTY, crowd(m - 1, h).plus(m - 1, 1, h))


@definition
def binomial_below(m: Int, h: Real, K: Int) -> Real:
    """Pr[Binomial(m, h) < K]."""
    after = h * binomial_below(m - 1, h, K - 1) + (1 - h) * binomial_below(m - 1, h, K)
    return when(m <= 0, has_unit(K), after)


@definition
def binomial_sales(m: Int, h: Real, K: Int) -> Real:
    """E[min(Binomial(m, h), K)]."""
    return when(m <= 0, 0, binomial_sales(m - 1, h, K) + h * binomial_below(m - 1, h, K))


@definition
def pieces(s: Variables, h: Real) -> Int:
    """How many whole pieces of size h the chances split into."""
    return when(s.empty, 0, pieces(s.rest, h) + pieces_of(s.u, h))


@lemma
def crowd_is_binomial(m: Int, h: Real, K: Int) -> Proof:
    """Those two recursions are the crowd's f and Σ f·u."""
    s = crowd(m, h)
    yield Claim(
        given=[m >= 0, between(0, h, 1)],
        shows=[
            are_chances(s),
            reach(s, K) == binomial_below(m, h, K),
            sold(s, K) == binomial_sales(m, h, K),
        ],
        induction=m,
    )
    yield crowd_is_binomial(m - 1, h, K - 1), crowd_is_binomial(m - 1, h, K)


@lemma
def pieces_cover_the_demand(s: Variables, h: Real) -> Proof:
    """The pieces leave out at most h of each variable."""
    yield Claim(
        given=[are_chances(s), h > 0],
        shows=[
            all_of(pieces(s, h) >= 0, size(s) >= 0),
            between(demand(s) - size(s) * h, pieces(s, h) * h, demand(s)),
        ],
        induction=s,
    )
    yield pieces_fit(s.u, h), pieces_cover_the_demand(s.rest, h)


@lemma
def one_piece_fewer(u: Real, h: Real) -> Proof:
    """Taking h off a chance takes one piece off it, and a chance below h has none."""
    whole, less = pieces_of(u, h), pieces_of(u - h, h)
    yield Claim(given=[u >= 0, h > 0], shows=[when(u >= h, less == whole - 1, whole == 0)])
    yield pieces_fit(u, h), pieces_fit(u - h, h)
    yield multiply(whole - 1, h), multiply(whole - less, h), multiply(whole - less - 2, h)


@lemma
def binomial_sells_least(s: Variables, h: Real, K: Int) -> Proof:
    """Split a piece off the last variable while it has one, by Claim 4; drop the rest."""
    m = pieces(s, h)
    yield Claim(
        given=[are_chances(s), h > 0, h <= 1],
        shows=[binomial_sales(m, h, K) <= sold(s, K)],
        induction=size(s) + m,
    )
    less = s.rest.plus(s.name, s.z, s.u - h)
    fewer = crowd(m - 1, h)
    yield unfold(are_chances(s), size(s), m, sold(s, K), binomial_sales(m, h, K))
    yield pieces_cover_the_demand(s.rest, h), one_piece_fewer(s.u, h), pieces_fit(s.u - h, h)
    yield binomial_sells_least(s.rest, h, K), reach_is_a_chance(s.rest, K)
    yield implies(any_of(s.empty, s.u < h), binomial_sales(m, h, K) <= sold(s, K))
    yield splitting_the_last_variable(s.rest, s.u - h, h, K)
    yield one_more_variable(less, h, K), one_more_variable(fewer, h, K)
    for k, weight in (K - 1, h), (K, 1 - h):
        yield crowd_is_binomial(m - 1, h, k), binomial_sells_least(less, h, k)
        yield multiply(sold(fewer, k) <= sold(less, k), weight)


@lemma
def splitting_to_one_chance(s: Variables, N: Int, K: Int) -> Proof:
    """Put ⌊u·N⌋ variables of chance 1/N in place of each, which is its exact split if u is a
    multiple of 1/N. That does not raise E[min(Z, K)]."""
    h = 1 / N
    split = crowd(pieces(s, h), h)
    yield Claim(
        given=[are_chances(s), N >= 1, K >= 1], shows=[mean_count(split, K) <= mean_count(s, K)]
    )
    yield multiply(h, N >= 1), pieces_cover_the_demand(s, h)
    yield binomial_sells_least(s, h, K), crowd_is_binomial(pieces(s, h), h, K)
    yield capped_mean_by_reach(s, K, 0), capped_mean_by_reach(split, K, 0)
