"""A binomial's masses lie close to those of a Poisson variable, from either side."""

from typing import Any

from proofs_tests.algebra import between, exp_is_positive, multiply
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    exp,
    exp_of_a_sum,
    exp_tangent,
    implies,
    lemma,
)
from proofs_tests.part4_bernoulli.binomial_limit import binomial_below
from proofs_tests.part5_poisson_limit.binomials import binomial_chances
from proofs_tests.part5_poisson_limit.poisson_identity import next_poisson_mass, poisson_below
from proofs_tests.statement import poisson


def binomial(m: Any, h: Any, k: Any) -> Any:
    """Pr[Binomial(m, h) = k]."""
    return binomial_below(m, h, k + 1) - binomial_below(m, h, k)


@lemma
def next_binomial_mass(m: Int, h: Real, k: Int) -> Proof:
    """k·(1 − h)·Pr[B = k] = (m − k + 1)·h·Pr[B = k − 1]."""
    yield Claim(
        given=[m >= 0],
        shows=[k * (1 - h) * binomial(m, h, k) == (m - k + 1) * h * binomial(m, h, k - 1)],
        induction=m,
    )
    yield multiply(next_binomial_mass(m - 1, h, k), 1 - h)
    yield multiply(next_binomial_mass(m - 1, h, k - 1), h)


@lemma
def nobody_buys(m: Int, h: Real) -> Proof:
    """(1 − h)^m ≤ exp(−m·h)."""
    yield Claim(
        given=[m >= 0, between(0, h, 1)],
        shows=[binomial_below(m, h, 1) <= exp(-m * h)],
        induction=m,
    )
    before = (1 - m) * h
    yield exp_tangent(-m * h), binomial_chances(m - 1, h, 0), multiply(nobody_buys(m - 1, h), 1 - h)
    yield exp_is_positive(before), multiply(exp_tangent(-h), exp(before)), exp_of_a_sum(before, -h)


@lemma
def binomial_is_nearly_poisson(m: Int, h: Real, k: Int) -> Proof:
    """(1 − k·h)·Pr[B = k] is at most the Poisson mass at k, for the same mean."""
    mass, before, mean = binomial(m, h, k), binomial(m, h, k - 1), m * h
    yield Claim(
        given=[m >= 0, k >= 0, between(0, h, 1), k * h <= 1],
        shows=[(1 - k * h) * mass <= poisson(k, mean)],
        induction=k,
    )
    yield binomial_chances(m, h, k), binomial_chances(m, h, k + 1)
    yield nobody_buys(m, h), multiply(k, h * mass)
    yield implies(k == 0, (1 - k * h) * mass <= poisson(k, mean))
    earlier = 1 - (k - 1) * h
    yield multiply(k - 1, h, h, k, mass), multiply(next_binomial_mass(m, h, k), earlier)
    yield (
        multiply(k - 1, h, before, earlier),
        multiply(binomial_is_nearly_poisson(m, h, k - 1), mean),
    )
    yield next_poisson_mass(k, mean), multiply((1 - k * h) * mass <= poisson(k, mean), k)


@lemma
def often_nobody_buys(m: Int, odds: Real) -> Proof:
    """(1 − h)^m ≥ exp(−m·odds), for the chance h that has these odds."""
    h, bound = odds / (1 + odds), exp(-m * odds)
    yield Claim(
        given=[m >= 0, odds > 0],
        shows=[between(0, h, 1), bound <= binomial_below(m, h, 1)],
        induction=m,
    )
    yield multiply(h <= 1, 1 + odds), binomial_chances(m - 1, h, 0), exp_is_positive(-m * odds)
    yield often_nobody_buys(m - 1, odds), exp_of_a_sum(-m * odds, odds)
    yield multiply(exp_tangent(odds), bound)
    yield multiply(bound * (1 + odds) <= binomial_below(m - 1, h, 1), 1 - h)
    yield multiply(h * (1 + odds) == odds, bound)


@lemma
def poisson_is_nearly_binomial(m: Int, odds: Real, k: Int, mean: Real) -> Proof:
    """With h/(1 − h) = odds, and (m − k)·odds ≥ λ, the binomial's masses grow faster up to k. They
    start at (1 − h)^m ≥ exp(−m·odds), so they stay above a fixed share of Poisson's."""
    h, share = odds / (1 + odds), exp(mean - m * odds)
    yield Claim(
        given=[m >= 0, k >= 0, mean > 0, odds > 0, (m - k) * odds >= mean],
        shows=[
            share * poisson(k, mean) <= binomial(m, h, k),
            share * poisson_below(k, mean) <= binomial_below(m, h, k),
        ],
        induction=k,
    )
    mass, before = binomial(m, h, k), binomial(m, h, k - 1)
    yield often_nobody_buys(m, odds), exp_of_a_sum(mean - m * odds, -mean)
    yield binomial_chances(m, h, k), multiply(next_binomial_mass(m, h, k), 1 + odds)
    yield multiply(h * (1 + odds) == odds, k * mass + (m - k + 1) * before)
    yield k * mass == (m - k + 1) * odds * before
    yield multiply(poisson_is_nearly_binomial(m, odds, k - 1, mean), mean)
    yield multiply(next_poisson_mass(k, mean), share), multiply(mean <= (m - k + 1) * odds, before)
    yield multiply(share * poisson(k, mean) <= mass, k)
