"""The total variation distance from a sum of Bernoulli variables to a Poisson variable."""

from typing import Any

from proofs_tests.algebra import between, exp_is_positive, multiply, multiply_chain
from proofs_tests.constructions.masses import Masses, excess, shortfall
from proofs_tests.constructions.variables import Variables, are_chances, demand, reach, size
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    exp,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part4_bernoulli.bernoulli import no_units_no_sales
from proofs_tests.part4_bernoulli.binomial_limit import crowd, crowd_is_binomial
from proofs_tests.part4_bernoulli.smoothing import first_k_are_reached
from proofs_tests.part4_bernoulli.splitting import exactly
from proofs_tests.part5_poisson_limit.poisson_identity import (
    next_poisson_mass,
    poisson_below,
    poisson_is_positive,
    the_constant_is_a_share,
)
from proofs_tests.part5_poisson_limit.poisson_sum import masses_stay_below_one, sales_by_masses
from proofs_tests.part5_poisson_limit.stein_chen import (
    is_steepest,
    squares,
    squares_below,
    the_equation_on_average,
    the_shares_add_up,
)
from proofs_tests.statement import c, poisson


@definition
def side_by_side(j: Int, s: Variables, mean: Real) -> Masses:
    """Pr[Z = i] and Pr[P = i], for each i below j."""
    longer = side_by_side(j - 1, s, mean).plus(j - 1, exactly(s, j - 1), poisson(j - 1, mean))
    return when(j <= 0, Masses.EMPTY, longer)


def distance(s: Any, mean: Any) -> Any:
    """The total variation distance. Z never exceeds n, so it has no excess beyond that."""
    return excess(side_by_side(size(s) + 1, s, mean))


@lemma
def excess_less_shortfall(j: Int, s: Variables, mean: Real) -> Proof:
    """The two differ by Pr[Z < j] − Pr[P < j]."""
    table = side_by_side(j, s, mean)
    yield Claim(
        given=[j >= 0],
        shows=[excess(table) - shortfall(table) == reach(s, j) - poisson_below(j, mean)],
        induction=j,
    )
    yield excess_less_shortfall(j - 1, s, mean), no_units_no_sales(s, j)


@lemma
def longer_tables_differ_more(s: Variables, mean: Real, j: Int, n: Int) -> Proof:
    """Both grow with the table, but the excess stops after Z's largest value."""
    short, long = side_by_side(j, s, mean), side_by_side(n, s, mean)
    yield Claim(
        given=[between(0, j, n), mean > 0],
        shows=[
            all_of(excess(short) <= excess(long), shortfall(short) <= shortfall(long)),
            implies(j > size(s), excess(short) == excess(long)),
        ],
        induction=n,
    )
    yield longer_tables_differ_more(s, mean, j, n - 1), poisson_is_positive(n - 1, mean)
    yield first_k_are_reached(s, n - 1), first_k_are_reached(s, n)


@lemma
def no_event_differs_more(s: Variables, mean: Real, j: Int) -> Proof:
    """`distance` is the total variation distance: no set of counts differs in chance by more."""
    table = side_by_side(j, s, mean)
    yield Claim(
        given=[mean > 0, j >= 0],
        shows=[excess(table) <= distance(s, mean), shortfall(table) <= distance(s, mean)],
    )
    n = j + size(s) + 1
    yield first_k_are_reached(s, n), masses_stay_below_one(n, mean)
    yield [longer_tables_differ_more(s, mean, shorter, n) for shorter in (j, size(s) + 1)]
    yield excess_less_shortfall(n, s, mean)


@lemma
def excess_by_stein(s: Variables, j: Int, rise: Real) -> Proof:
    """Stein's bound, summed over the counts below j."""
    mean = demand(s)
    yield Claim(
        given=[are_chances(s), j >= 0, is_steepest(rise, mean)],
        shows=[excess(side_by_side(j, s, mean)) <= rise * squares_below(s, j)],
        induction=j,
    )
    yield excess_by_stein(s, j - 1, rise), the_equation_on_average(s, 0, j - 1, mean, rise)
    yield the_shares_add_up(s, j)
    yield multiply_chain([0, squares_below(s, j - 1), squares_below(s, j)], rise)


@lemma
def bernoulli_sums_are_nearly_poisson(s: Variables) -> Proof:
    """Barbour and Hall's bound: any independent Bernoulli variables with Σ u = λ > 0 sum to within
    (1 − e^−λ)/λ·Σ u² of Poisson(λ)."""
    mean, n = demand(s), size(s) + 1
    rise = (1 - exp(-mean)) / mean
    yield Claim(given=[are_chances(s), mean > 0], shows=[distance(s, mean) <= rise * squares(s)])
    yield sales_by_masses(1, mean), masses_stay_below_one(1, mean), is_steepest(rise, mean)
    yield first_k_are_reached(s, n), excess_by_stein(s, n, rise), the_shares_add_up(s, n)
    yield multiply(squares_below(s, n) <= squares(s), rise)


@lemma
def moments_of_a_crowd(m: Int, h: Real) -> Proof:
    """Σ u = m·h, and Σ u² = m·h²."""
    s = crowd(m, h)
    yield Claim(given=[m >= 0], shows=[demand(s) == m * h, squares(s) == m * h * h], induction=m)
    yield moments_of_a_crowd(m - 1, h)


@lemma
def binomials_are_nearly_poisson(m: Int, h: Real) -> Proof:
    """Binomial(m, h) is within (1 − e^−mh)·h of Poisson(m·h)."""
    s = crowd(m, h)
    yield Claim(given=[m >= 1, h > 0, h <= 1], shows=[distance(s, m * h) <= (1 - exp(-m * h)) * h])
    rise = (1 - exp(-demand(s))) / demand(s)
    yield crowd_is_binomial(m, h, 0), multiply(moments_of_a_crowd(m, h), h * rise)
    yield bernoulli_sums_are_nearly_poisson(s), multiply(squares(s) == m * h * h, rise)
    yield multiply(rise * demand(s) == 1 - exp(-m * h), h)


@lemma
def the_texts_distance(K: Int, N: Int) -> Proof:
    """Binomial(KN, 1/N) is within (1 − e^−K)/N of Poisson(K)."""
    h, most = 1 / N, 1 - exp(-K)
    yield Claim(given=[K >= 1, N >= 1], shows=[distance(crowd(K * N, h), K) <= most * h])
    yield multiply(N >= 1, h), multiply(h * N == 1, K), binomials_are_nearly_poisson(K * N, h)
    yield multiply(exp(-(K * N) * h) == exp(-K), h), K * N > 0


@lemma
def the_bound_is_met() -> Proof:
    """At K = N = 1 the distance is exactly 1 − e^−1."""
    s = crowd(1, 1)
    yield Claim(given=[], shows=[distance(s, 1) == 1 - exp(-1)])
    single = Variables.EMPTY.plus(0, 1, 1)
    yield unfold(s, crowd(0, 1)), all_of(s == single, size(single) == 1)
    yield unfold(*(side_by_side(j, single, 1) for j in (0, 1, 2)), poisson(0, 1), c(1))
    yield next_poisson_mass(1, 1), exp_is_positive(-1), the_constant_is_a_share(1)
    yield [excess(side_by_side(j, single, 1)) == 0 for j in (0, 1)]
    yield excess(side_by_side(2, single, 1)) == 1 - exp(-1)
