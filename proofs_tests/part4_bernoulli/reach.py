"""E[Z′] = Σ f·z·u, where f depends on u alone and never rises."""

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.variables import (
    Outcome,
    Variables,
    are_chances,
    earned,
    first_k_sum,
    mean_before,
    mean_z_prime,
    reach,
)
from proofs_tests.kernel import (
    Bool,
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    definition,
    implies,
    lemma,
    unfold,
    when,
)


@definition
def then_last(outcome: Outcome, price: Real) -> Outcome:
    """With one more price, after all the others."""
    longer = then_last(outcome.rest, price).plus(outcome.price)
    return when(outcome.empty, Outcome.EMPTY.plus(price), longer)


@definition
def hits(outcome: Outcome) -> Int:
    """How many variables occurred."""
    return when(outcome.empty, 0, 1 + hits(outcome.rest))


@definition
def same_chances(s: Variables, other: Variables) -> Bool:
    """The two have the same u, whatever their z."""
    here = all_of(~other.empty, s.u == other.u, same_chances(s.rest, other.rest))
    return when(s.empty, other.empty, here)


@lemma
def reach_is_a_chance(s: Variables, K: Int) -> Proof:
    """f is a probability that grows with K, and is 0 without units."""
    yield Claim(
        given=[are_chances(s)],
        shows=[between(0, reach(s, K - 1), reach(s, K), 1), implies(K <= 0, reach(s, K) == 0)],
        induction=s,
    )
    for k, weight in (K - 1, s.u), (K, 1 - s.u):
        yield reach_is_a_chance(s.rest, k)
        yield multiply(reach(s.rest, k - 1) <= reach(s.rest, k), weight)
        yield multiply(reach(s.rest, k) <= 1, weight)


@lemma
def reach_never_rises(s: Variables, K: Int) -> Proof:
    """f(i + 1) ≤ f(i)."""
    yield Claim(given=[~s.empty, are_chances(s)], shows=[reach(s, K) <= reach(s.rest, K)])
    yield unfold(are_chances(s), reach(s, K)), reach_is_a_chance(s.rest, K)
    yield multiply(reach(s.rest, K - 1) <= reach(s.rest, K), s.u)


@lemma
def reach_ignores_prices(s: Variables, other: Variables, K: Int) -> Proof:
    """f depends on u alone."""
    yield Claim(given=[same_chances(s, other)], shows=[reach(s, K) == reach(other, K)], induction=s)
    yield unfold(reach(other, K))
    yield [reach_ignores_prices(s.rest, other.rest, k) for k in (K - 1, K)]


@lemma
def last_price_counts(outcome: Outcome, price: Real, K: Int) -> Proof:
    """In one outcome, a last price joins Z′ if fewer than K came before it."""
    added = when(hits(outcome) < K, price, 0)
    yield Claim(
        given=[],
        shows=[
            first_k_sum(then_last(outcome, price), K) == first_k_sum(outcome, K) + added,
            hits(outcome) >= 0,
        ],
        induction=outcome,
    )
    yield last_price_counts(outcome.rest, price, K - 1)


@lemma
def last_price_on_average(s: Variables, later: Outcome, price: Real, K: Int) -> Proof:
    """On average, it joins with the chance that a unit is left for it."""
    added = price * reach(s, K - hits(later))
    yield Claim(
        given=[],
        shows=[mean_before(s, then_last(later, price), K) == mean_before(s, later, K) + added],
        induction=s,
    )
    yield last_price_counts(later, price, K)
    yield multiply(mean_before(s.rest, then_last(later.plus(s.z), price), K), s.u)
    one_fewer = reach(s.rest, K - hits(later.plus(s.z))) == reach(s.rest, K - hits(later) - 1)
    yield multiply(one_fewer, s.u * price)
    yield multiply(last_price_on_average(s.rest, later.plus(s.z), price, K), s.u)
    yield multiply(last_price_on_average(s.rest, later, price, K), 1 - s.u)


@lemma
def z_prime_by_reach(s: Variables, K: Int) -> Proof:
    """E[Z′], averaged over all outcomes, is Σ f·z·u."""
    yield Claim(given=[], shows=[mean_z_prime(s, K) == earned(s, K)], induction=s)
    yield multiply(last_price_on_average(s.rest, Outcome.EMPTY, s.z, K), s.u)
    yield multiply(reach(s.rest, K - hits(Outcome.EMPTY)) == reach(s.rest, K), s.z * s.u)
    yield multiply(mean_before(s.rest, then_last(Outcome.EMPTY, s.z), K), s.u)
    yield z_prime_by_reach(s.rest, K)
