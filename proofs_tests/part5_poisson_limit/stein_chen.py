"""Stein and Chen's method, for one count k at a time, so that no sets are needed.

Write [j = k] − Pr[P = k] as λ·g(j + 1) − j·g(j), and average at j = Z. What is left is, for each
variable, u² times a mean step of g; and g steps up only at k, by (1 − e^−λ)/λ at most.
"""

from typing import Any

from proofs_tests.algebra import between, exp_is_positive, multiply, multiply_chain
from proofs_tests.constructions.variables import Variables, are_chances, demand, reach
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    definition,
    exp,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance
from proofs_tests.part4_bernoulli.splitting import exactly
from proofs_tests.part5_poisson_limit.poisson_identity import (
    next_poisson_mass,
    poisson_below,
    poisson_is_positive,
    the_sum_telescopes,
)
from proofs_tests.part5_poisson_limit.poisson_sum import (
    poisson_sales,
    sales_by_masses,
    sales_stay_below_the_mean,
)
from proofs_tests.statement import poisson


def indicator(condition: Any) -> Any:
    return when(condition, 1, 0)


def is_steepest(rise: Any, mean: Any) -> Any:
    """`rise` is (1 − e^−λ)/λ or more. An equality here would leave no fraction to sample."""
    return all_of(mean > 0, rise >= 0, rise * mean >= 1 - exp(-mean))


@definition
def solution(j: Int, k: Int, mean: Real) -> Real:
    """g(j)."""
    above = (j - 1) * solution(j - 1, k, mean) + indicator(j - 1 == k) - poisson(k, mean)
    return when(any_of(j <= 0, mean <= 0), 0, above / mean)


@definition
def mean_solution(s: Variables, j: Int, k: Int, mean: Real) -> Real:
    """E[g(j + Z)], where Z counts the variables that occur."""
    occurs, fails = mean_solution(s.rest, j + 1, k, mean), mean_solution(s.rest, j, k, mean)
    return when(s.empty, solution(j, k, mean), s.u * occurs + (1 - s.u) * fails)


@definition
def squares(s: Variables) -> Real:
    """Σ u²."""
    return when(s.empty, 0, squares(s.rest) + s.u * s.u)


@definition
def squares_below(s: Variables, k: Int) -> Real:
    """Σ u², each term weighted by the chance that Z would be below k if that variable occurred."""
    earlier = s.u * squares_below(s.rest, k - 1) + (1 - s.u) * squares_below(s.rest, k)
    return when(s.empty, 0, earlier + s.u * s.u * reach(s.rest, k - 1))


@lemma
def steins_equation(j: Int, k: Int, mean: Real) -> Proof:
    """λ·g(j + 1) − j·g(j) = [j = k] − Pr[P = k]."""
    here, above = solution(j, k, mean), solution(j + 1, k, mean)
    yield Claim(
        given=[j >= 0, mean > 0],
        shows=[mean * above - j * here == indicator(j == k) - poisson(k, mean)],
    )
    yield unfold(above)


@lemma
def the_solution_in_closed_form(j: Int, k: Int, mean: Real) -> Proof:
    """j·Pr[P = j]·g(j) = Pr[P = k]·([k < j] − Pr[P < j])."""
    g, ahead = solution(j, k, mean), indicator(k < j) - poisson_below(j, mean)
    yield Claim(
        given=[j >= 0, k >= 0, mean > 0],
        shows=[j * poisson(j, mean) * g == poisson(k, mean) * ahead],
        induction=j,
    )
    yield multiply(steins_equation(j - 1, k, mean), poisson(j - 1, mean))
    yield multiply(next_poisson_mass(j, mean), g), the_solution_in_closed_form(j - 1, k, mean)


@lemma
def a_step_in_closed_form(j: Int, k: Int, mean: Real) -> Proof:
    """λ·j·Pr[P = j]·(g(j + 1) − g(j)) = Pr[P = k]·(E[min(P, j)] − λ·[k < j] − j·[k > j])."""
    step = solution(j + 1, k, mean) - solution(j, k, mean)
    rate = poisson_sales(j, mean) - mean * indicator(k < j) - j * indicator(k > j)
    yield Claim(
        given=[j >= 1, k >= 0, mean > 0],
        shows=[mean * j * poisson(j, mean) * step == poisson(k, mean) * rate],
    )
    yield multiply(steins_equation(j, k, mean), j * poisson(j, mean))
    yield multiply(the_solution_in_closed_form(j, k, mean), j - mean)
    yield multiply(sales_by_masses(j, mean), poisson(k, mean))
    yield multiply(the_sum_telescopes(j, mean), poisson(k, mean))
    yield multiply(poisson(j, mean) == poisson(k, mean), j)


@lemma
def the_solution_rises_only_at_k(j: Int, k: Int, mean: Real, rise: Real) -> Proof:
    """g(j + 1) − g(j) is at most (1 − e^−λ)/λ at j = k, and at most 0 elsewhere."""
    step = solution(j + 1, k, mean) - solution(j, k, mean)
    yield Claim(
        given=[j >= 1, k >= 0, is_steepest(rise, mean)], shows=[step <= when(j == k, rise, 0)]
    )
    mass, sells = poisson(j, mean), poisson_sales(j, mean)
    yield a_step_in_closed_form(j, k, mean), sales_by_masses(j, mean), exp_is_positive(-mean)
    yield poisson_is_positive(j, mean), poisson_is_positive(k, mean)
    yield sales_stay_below_the_mean(j, mean), multiply(j, exp(-mean))
    yield multiply(sells <= mean, poisson(k, mean)), multiply(sells <= j, poisson(k, mean))
    yield multiply(mean, j, mass, step), implies(j != k, step <= 0)
    yield multiply(1 - exp(-mean) <= rise * mean, j), multiply(sells <= j * rise * mean, mass)
    yield multiply(mass == poisson(k, mean), sells), multiply(mean, j, mass, step <= rise)


@lemma
def the_mean_step(s: Variables, j: Int, k: Int, mean: Real, rise: Real) -> Proof:
    """So its mean step at j + Z is at most that rise times Pr[j + Z = k]."""
    step = mean_solution(s, j + 1, k, mean) - mean_solution(s, j, k, mean)
    yield Claim(
        given=[are_chances(s), j >= 1, k >= 0, is_steepest(rise, mean)],
        shows=[step <= rise * exactly(s, k - j)],
        induction=s,
    )
    yield the_solution_rises_only_at_k(j, k, mean, rise)
    for shift, weight in (j + 1, s.u), (j, 1 - s.u):
        yield multiply(the_mean_step(s.rest, shift, k, mean, rise), weight)


@lemma
def the_equation_on_average(s: Variables, j: Int, k: Int, mean: Real, rise: Real) -> Proof:
    """Stein's equation, averaged at j + Z. The drift is 0 for j = 0 and λ = Σ u."""
    here, above = mean_solution(s, j, k, mean), mean_solution(s, j + 1, k, mean)
    drift = (mean - demand(s)) * above - j * here
    share = squares_below(s, k - j + 1) - squares_below(s, k - j)
    yield Claim(
        given=[are_chances(s), j >= 0, k >= 0, is_steepest(rise, mean)],
        shows=[exactly(s, k - j) - poisson(k, mean) <= drift + rise * share],
        induction=s,
    )
    yield steins_equation(j, k, mean)
    yield multiply(the_mean_step(s.rest, j + 1, k, mean, rise), s.u * s.u)
    for shift, weight in (j + 1, s.u), (j, 1 - s.u):
        yield multiply(the_equation_on_average(s.rest, shift, k, mean, rise), weight)


@lemma
def the_shares_add_up(s: Variables, k: Int) -> Proof:
    """The weighted squares rise with k, from 0 to Σ u² at most."""
    yield Claim(
        given=[are_chances(s)],
        shows=[between(0, squares_below(s, k - 1), squares_below(s, k), squares(s))],
        induction=s,
    )
    for at, weight in (k - 1, s.u), (k, 1 - s.u):
        chain = 0, squares_below(s.rest, at - 1), squares_below(s.rest, at), squares(s.rest)
        yield the_shares_add_up(s.rest, at), multiply_chain(chain, weight)
    chain = 0, reach(s.rest, k - 2), reach(s.rest, k - 1), 1
    yield reach_is_a_chance(s.rest, k - 1), multiply_chain(chain, s.u * s.u)
