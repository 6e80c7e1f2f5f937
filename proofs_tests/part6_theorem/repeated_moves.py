"""Claim 3's moves need not finish, but they bring neighbouring prices as close as one likes.

Each move lowers a potential by its Δ, and Δ is not small where two neighbours are far apart.
"""

from typing import Any

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    behind,
    demand,
    earned,
    falls_to,
    last,
    mean_z,
    mean_z_prime,
    size,
    sold,
)
from proofs_tests.kernel import (
    Bool,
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
from proofs_tests.part4_bernoulli.reach import (
    reach_ignores_prices,
    reach_is_a_chance,
    same_chances,
    z_prime_by_reach,
)
from proofs_tests.part4_bernoulli.smoothing import (
    claim_3,
    ends_in_a_pair,
    later_order_stays,
    later_terms_stay,
    moved,
    moving_within_a_pair,
    prices_meet,
)


@definition
def chances_from(s: Variables, rarest: Real) -> Bool:
    """Each u lies between `rarest` and 1."""
    return any_of(s.empty, all_of(between(rarest, s.u, 1), chances_from(s.rest, rarest)))


@definition
def potential(s: Variables) -> Real:
    """The sum, over all i, of what the first i variables add to E[Z]."""
    return when(s.empty, 0, potential(s.rest) + mean_z(s))


def ends_in_a_step(s: Any, d: Any) -> Any:
    return all_of(~s.rest.empty, s.rest.z - s.z >= d)


@definition
def up_to_a_step(s: Variables, d: Real) -> Variables:
    """The variables up to the last two neighbours whose prices differ by d or more; or none."""
    return when(any_of(s.empty, ends_in_a_step(s, d)), s, up_to_a_step(s.rest, d))


@definition
def after_that_step(s: Variables, d: Real) -> Variables:
    """The others."""
    longer = after_that_step(s.rest, d).plus(*last(s))
    return when(any_of(s.empty, ends_in_a_step(s, d)), Variables.EMPTY, longer)


def smoothed(s: Any, d: Any) -> Any:
    """After Claim 3's move at that step."""
    return behind(after_that_step(s, d), moved(up_to_a_step(s, d))[1])


@lemma
def finding_a_step(s: Variables, d: Real, rarest: Real) -> Proof:
    """The two parts make up the sequence, and the first ends in such a step if there is one."""
    head = up_to_a_step(s, d)
    yield Claim(
        given=[rarest > 0, chances_from(s, rarest)],
        shows=[
            behind(after_that_step(s, d), head) == s,
            all_of(are_chances(s), are_chances(head), chances_from(head, rarest)),
            any_of(head.empty, ends_in_a_step(head, d)),
        ],
        induction=s,
    )
    yield finding_a_step(s.rest, d, rarest)


@lemma
def the_same_chances(s: Variables, other: Variables, rarest: Real, K: Int) -> Proof:
    """What depends on u alone is the same for both."""
    yield Claim(
        given=[same_chances(s, other)],
        shows=[
            all_of(
                size(s) == size(other), sold(s, K) == sold(other, K), demand(s) == demand(other)
            ),
            chances_from(s, rarest) == chances_from(other, rarest),
        ],
        induction=s,
    )
    yield unfold(size(other), sold(other, K), demand(other), chances_from(other, rarest))
    yield (
        the_same_chances(s.rest, other.rest, rarest, K),
        reach_ignores_prices(s.rest, other.rest, K),
    )


@lemma
def later_potential_stays(later: Variables, s: Variables, other: Variables) -> Proof:
    """Early variables with the same E[Z] leave the later terms of the potential as they are."""
    one, two = behind(later, s), behind(later, other)
    yield Claim(
        given=[mean_z(s) == mean_z(other)],
        shows=[
            mean_z(one) == mean_z(two),
            potential(one) - potential(two) == potential(s) - potential(other),
        ],
        induction=later,
    )
    yield later_potential_stays(later.rest, s, other)


@lemma
def a_move_lowers_the_potential(s: Variables, d: Real, rarest: Real) -> Proof:
    """It does so by Δ, which is at least half the step times the least chance."""
    delta, level = moved(s)
    yield Claim(
        given=[rarest > 0, d >= 0, chances_from(s, rarest), ~s.empty, ends_in_a_step(s, d)],
        shows=[ends_in_a_pair(s), 2 * (potential(s) - potential(level)) >= rarest * d],
    )
    first = s.rest
    for part in s, first:
        yield unfold(chances_from(part, rarest), potential(part), mean_z(part))
        yield multiply(rarest <= part.u, delta / part.u)
    yield prices_meet(first.z, first.u, s.z, s.u)
    yield multiply(d <= delta / first.u + delta / s.u, rarest)


@lemma
def one_move(s: Variables, d: Real, rarest: Real, K: Int) -> Proof:
    """Claim 3 at a step of d keeps u, the order and E[Z], and lowers E[Z′] and the potential."""
    after = smoothed(s, d)
    yield Claim(
        given=[
            rarest > 0,
            d >= 0,
            chances_from(s, rarest),
            falls_to(s, 0),
            ~up_to_a_step(s, d).empty,
        ],
        shows=[
            ends_in_a_pair(up_to_a_step(s, d)),
            all_of(same_chances(after, s), falls_to(after, 0), mean_z(after) == mean_z(s)),
            mean_z_prime(after, K) <= mean_z_prime(s, K),
            2 * (potential(s) - potential(after)) >= rarest * d,
        ],
    )
    head, later = up_to_a_step(s, d), after_that_step(s, d)
    _, level = moved(head)
    yield finding_a_step(s, d, rarest), a_move_lowers_the_potential(head, d, rarest)
    yield (
        claim_3(head, later, K),
        later_order_stays(later, head, level, 0),
        moving_within_a_pair(head, K),
    )
    yield later_terms_stay(later, level, head, K), later_potential_stays(later, head, level)


@lemma
def nearly_level_prices(s: Variables, d: Real, K: Int) -> Proof:
    """Without a step, each price is between the last one and n·d above it."""
    yield Claim(
        given=[~s.empty, up_to_a_step(s, d).empty, are_chances(s), falls_to(s, s.z), d >= 0],
        shows=[
            all_of(demand(s) >= 0, sold(s, K) >= 0, size(s) >= 0),
            all_of(earned(s, K) >= s.z * sold(s, K), mean_z(s) <= (s.z + size(s) * d) * demand(s)),
        ],
        induction=s,
    )
    others = s.rest
    yield nearly_level_prices(others, d, K), reach_is_a_chance(others, K)
    yield unfold(falls_to(others, s.z), falls_to(others, others.z), up_to_a_step(others, d))
    yield unfold(*(f(others) for f in (demand, size, mean_z)), sold(others, K), earned(others, K))
    yield multiply(s.z <= others.z, sold(others, K)), multiply(others.z <= s.z + d, demand(others))
    yield multiply(size(s), d, s.u)


@lemma
def the_potential_is_not_negative(s: Variables, least: Real) -> Proof:
    """With prices of at least 0, it is at least 0."""
    yield Claim(
        given=[are_chances(s), falls_to(s, least), least >= 0],
        shows=[mean_z(s) >= 0, potential(s) >= 0],
        induction=s,
    )
    yield the_potential_is_not_negative(s.rest, s.z)


@lemma
def moves_come_close(moves: Int, s: Variables, d: Real, rarest: Real, share: Real, K: Int) -> Proof:
    """A share that holds for prices 1 holds for any, up to n·d·Σ u: move while there is a step."""
    yield Claim(
        given=[
            all_of(rarest > 0, d > 0, chances_from(s, rarest), falls_to(s, 0)),
            all_of(between(0, share, 1), sold(s, K) >= share * demand(s)),
            2 * potential(s) < moves * rarest * d,
        ],
        shows=[mean_z_prime(s, K) >= share * mean_z(s) - size(s) * d * demand(s)],
        induction=moves,
    )
    after, slack = smoothed(s, d), size(s) * d * demand(s)
    holds = mean_z_prime(s, K) >= share * mean_z(s) - slack
    yield finding_a_step(s, d, rarest), the_potential_is_not_negative(s, 0), z_prime_by_reach(s, K)
    yield unfold(falls_to(s, 0), falls_to(s, s.z), earned(s, K), mean_z(s), demand(s))
    yield nearly_level_prices(s, d, K), multiply(sold(s, K) >= share * demand(s), s.z)
    yield multiply(mean_z(s) <= s.z * demand(s) + slack, share), multiply(share <= 1, slack)
    yield implies(up_to_a_step(s, d).empty, holds)
    yield one_move(s, d, rarest, K), the_same_chances(after, s, rarest, K)
    yield moves_come_close(moves - 1, after, d, rarest, share, K)
