"""Claim 3, corrected: levelling two neighbouring prices does not raise E[Z′]."""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio, ratio_undoes
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    behind,
    earned,
    falls_to,
    mean_z,
    mean_z_prime,
    reach,
    size,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, implies, lemma, unfold
from proofs_tests.part4_bernoulli.reach import (
    reach_ignores_prices,
    reach_never_rises,
    same_chances,
    z_prime_by_reach,
)


def moved(s: Any) -> tuple[Any, Any]:
    """Δ, and the sequence once Δ of E[Z] goes from its last variable but one to its last."""
    first, second = s.rest, s
    delta = (first.z - second.z) * ratio(first.u * second.u, first.u + second.u)
    lowered = first.rest.plus(first.name, first.z - delta / first.u, first.u)
    return delta, lowered.plus(second.name, second.z + delta / second.u, second.u)


def ends_in_a_pair(s: Any) -> Any:
    return all_of(~s.empty, ~s.rest.empty, s.u > 0, s.rest.u > 0)


@lemma
def prices_meet(high: Real, a: Real, low: Real, b: Real) -> Proof:
    """Δ is the text's, is not negative, and makes the two prices equal between their old values."""
    weight = ratio(a * b, a + b)
    delta = (high - low) * weight
    yield Claim(
        given=[a > 0, b > 0, low <= high],
        shows=[
            all_of(delta >= 0, delta * (1 / a + 1 / b) == high - low),
            all_of(high - delta / a == low + delta / b, between(low, low + delta / b, high)),
        ],
    )
    yield multiply(weight * (a + b) == a * b, high - low), ratio_undoes(a * b, a + b)
    for top in delta, 1:
        yield multiply(top / a * a == top, b), multiply(top / b * b == top, a)
    yield multiply(delta / a + delta / b == high - low, a * b)
    yield multiply(1 / a * a == 1, delta, b), multiply(1 / b * b == 1, delta, a)
    yield multiply(delta * (1 / a + 1 / b) == high - low, a * b)


@lemma
def first_k_are_reached(s: Variables, K: Int) -> Proof:
    """f(i) = 1 for i ≤ K."""
    yield Claim(given=[], shows=[size(s) >= 0, implies(size(s) < K, reach(s, K) == 1)], induction=s)
    for k in K - 1, K:
        yield first_k_are_reached(s.rest, k), multiply(reach(s.rest, k) == 1, s.u)


@lemma
def same_chances_as_itself(s: Variables) -> Proof:
    """A sequence has its own chances."""
    yield Claim(given=[], shows=[same_chances(s, s)], induction=s)
    yield same_chances_as_itself(s.rest)


@lemma
def later_terms_stay(later: Variables, s: Variables, other: Variables, K: Int) -> Proof:
    """If only early prices change, the later terms of E[Z] and E[Z′] stay as they are."""
    one, two = behind(later, s), behind(later, other)
    yield Claim(
        given=[same_chances(s, other)],
        shows=[
            same_chances(one, two),
            mean_z(one) - mean_z(two) == mean_z(s) - mean_z(other),
            earned(one, K) - earned(two, K) == earned(s, K) - earned(other, K),
        ],
        induction=later,
    )
    yield later_terms_stay(later.rest, s, other, K)
    yield reach_ignores_prices(behind(later.rest, s), behind(later.rest, other), K)


@lemma
def later_order_stays(later: Variables, s: Variables, other: Variables, least: Real) -> Proof:
    """Early variables that are in order may give way to others in order that end no lower."""
    yield Claim(
        given=[all_of(~s.empty, ~other.empty), falls_to(behind(later, s), least)],
        shows=[
            falls_to(s, s.z),
            implies(falls_to(other, s.z), falls_to(behind(later, other), least)),
        ],
        induction=later,
    )
    yield unfold(*(falls_to(t, p) for t in (s, other) for p in (s.z, least)))
    yield later_order_stays(later.rest, s, other, later.z)


@lemma
def moving_within_a_pair(s: Variables, K: Int) -> Proof:
    """The move on the last two variables of a sequence."""
    delta, level = moved(s)
    fall = reach(s.rest, K) - reach(s.rest.rest, K)
    yield Claim(
        given=[ends_in_a_pair(s), falls_to(s, s.z)],
        shows=[
            all_of(level.z == level.rest.z, falls_to(level, s.z), same_chances(level, s)),
            all_of(delta >= 0, delta * (1 / s.rest.u + 1 / s.u) == s.rest.z - s.z),
            mean_z(level) == mean_z(s),
            earned(level, K) - earned(s, K) == fall * delta,
        ],
    )
    first, before = s.rest, s.rest.rest
    yield prices_meet(first.z, first.u, s.z, s.u), same_chances_as_itself(before)
    yield unfold(falls_to(s, s.z), falls_to(first, s.z), mean_z(s), mean_z(first))
    yield unfold(falls_to(before, first.z), falls_to(before, level.rest.z))
    yield unfold(earned(s, K), earned(first, K), reach(first, K))
    yield multiply(delta / first.u * first.u == delta, reach(before, K))
    yield multiply(delta / s.u * s.u == delta, reach(first, K))


@lemma
def claim_3(s: Variables, later: Variables, K: Int) -> Proof:
    """Let s end with the variables i and i + 1, and any others follow. The move levels the two
    prices, keeps the order and E[Z], and adds (f(i+1) − f(i))·Δ ≤ 0 to E[Z′]: 0 if i < K."""
    delta, level = moved(s)
    before, after = behind(later, s), behind(later, level)
    change = mean_z_prime(after, K) - mean_z_prime(before, K)
    yield Claim(
        given=[ends_in_a_pair(s), are_chances(s), falls_to(before, 0)],
        shows=[
            delta * (1 / s.rest.u + 1 / s.u) == s.rest.z - s.z,
            all_of(level.z == level.rest.z, falls_to(after, 0), mean_z(after) == mean_z(before)),
            change == (reach(s.rest, K) - reach(s.rest.rest, K)) * delta,
            all_of(change <= 0, implies(size(s.rest) < K, change == 0)),
        ],
    )
    yield later_order_stays(later, s, level, 0), moving_within_a_pair(s, K)
    yield later_terms_stay(later, level, s, K)
    yield z_prime_by_reach(before, K), z_prime_by_reach(after, K)
    yield unfold(are_chances(s), size(s.rest)), reach_never_rises(s.rest, K)
    yield first_k_are_reached(s.rest, K), first_k_are_reached(s.rest.rest, K)
