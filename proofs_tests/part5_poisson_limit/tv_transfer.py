"""Close in total variation means close in E[min(·, K)], which only the counts below K decide."""

from proofs_tests.algebra import between, exp_is_positive, multiply, multiply_chain
from proofs_tests.constructions.masses import (
    Masses,
    counts_below,
    excess,
    sales_of_one,
    sales_of_other,
    shortfall,
)
from proofs_tests.constructions.variables import Variables, reach, sold
from proofs_tests.kernel import Claim, Int, Proof, Real, exp, lemma
from proofs_tests.part4_bernoulli.bernoulli import no_units_no_sales, one_more_unit
from proofs_tests.part4_bernoulli.binomial_limit import binomial_sales, crowd, crowd_is_binomial
from proofs_tests.part5_poisson_limit.poisson_identity import poisson_below
from proofs_tests.part5_poisson_limit.poisson_sum import poisson_sales
from proofs_tests.part5_poisson_limit.poisson_tv import (
    binomials_are_nearly_poisson,
    distance,
    no_event_differs_more,
    side_by_side,
)


@lemma
def unsold_units_differ_little(masses: Masses, K: Int) -> Proof:
    """A count leaves from 0 to K units unsold."""
    gap = sales_of_one(masses, K) - sales_of_other(masses, K)
    yield Claim(
        given=[counts_below(masses, K)],
        shows=[between(-K * excess(masses), gap, K * shortfall(masses))],
        induction=masses,
    )
    yield unsold_units_differ_little(masses.rest, K)
    yield multiply_chain([0, masses.count, K], masses.one - masses.other)


@lemma
def any_two_distributions(masses: Masses, K: Int, d: Real) -> Proof:
    """List the counts below K of two distributions, finite or not. If no set of these differs in
    chance by more than d, the two values of E[min(·, K)] are within K·d."""
    gap = sales_of_one(masses, K) - sales_of_other(masses, K)
    yield Claim(
        given=[K >= 0, counts_below(masses, K), excess(masses) <= d, shortfall(masses) <= d],
        shows=[between(-K * d, gap, K * d)],
    )
    yield unsold_units_differ_little(masses, K)
    yield multiply(excess(masses) <= d, K), multiply(shortfall(masses) <= d, K)


@lemma
def sales_from_the_table(j: Int, s: Variables, mean: Real, K: Int) -> Proof:
    """At j = K, the table gives E[min(Z, K)] and E[min(P, K)]."""
    table = side_by_side(j, s, mean)
    yield Claim(
        given=[between(0, j, K)],
        shows=[
            counts_below(table, K),
            sales_of_one(table, K) == sold(s, j) + (K - j) * (1 - reach(s, j)),
            sales_of_other(table, K)
            == poisson_sales(j, mean) + (K - j) * (1 - poisson_below(j, mean)),
        ],
        induction=j,
    )
    yield sales_from_the_table(j - 1, s, mean, K), one_more_unit(s, j), no_units_no_sales(s, j)
    yield multiply(K - j, reach(s, j))


@lemma
def sales_are_nearly_poissons(s: Variables, mean: Real, K: Int) -> Proof:
    """E[min(Z, K)] and E[min(P, K)] are within K times the distance from Z to P."""
    d = distance(s, mean)
    yield Claim(
        given=[mean > 0, K >= 0],
        shows=[between(-K * d, sold(s, K) - poisson_sales(K, mean), K * d)],
    )
    yield sales_from_the_table(K, s, mean, K), no_event_differs_more(s, mean, K)
    yield any_two_distributions(side_by_side(K, s, mean), K, d)


@lemma
def binomial_sales_are_nearly_poissons(m: Int, h: Real, K: Int) -> Proof:
    """For Binomial(m, h) they are within K·h."""
    gap, s = binomial_sales(m, h, K) - poisson_sales(K, m * h), crowd(m, h)
    yield Claim(given=[m >= 1, h > 0, h <= 1, K >= 0], shows=[between(-K * h, gap, K * h)])
    yield binomials_are_nearly_poisson(m, h), exp_is_positive(-m * h), crowd_is_binomial(m, h, K)
    yield sales_are_nearly_poissons(s, m * h, K), multiply(exp(-m * h), h)
    yield multiply(distance(s, m * h) <= h, K)
