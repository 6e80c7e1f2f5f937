"""No order of given offers earns more than highest price first."""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    at_least,
    earned,
    falls_to,
    last,
    reach,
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
    lemma,
    unfold,
    when,
)
from proofs_tests.part3_rounding.real_offers import revenue_is_the_sum, with_chances
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance
from proofs_tests.statement import Market, Offers, is_market, revenue


def is_last(s: Any, name: Any, z: Any, u: Any) -> Any:
    return all_of(s.name == name, s.z == z, s.u == u)


@definition
def has(s: Variables, name: Int, z: Real, u: Real) -> Bool:
    """This offer is among them."""
    return all_of(~s.empty, any_of(is_last(s, name, z, u), has(s.rest, name, z, u)))


@definition
def without(s: Variables, name: Int, z: Real, u: Real) -> Variables:
    """With this offer taken out once."""
    kept = without(s.rest, name, z, u).plus(*last(s))
    return when(s.empty, Variables.EMPTY, when(is_last(s, name, z, u), s.rest, kept))


@definition
def rearranges(s: Variables, other: Variables) -> Bool:
    """The two have the same offers, in any order."""
    here = all_of(has(other, *last(s)), rearranges(s.rest, without(other, *last(s))))
    return when(s.empty, other.empty, here)


@lemma
def exchange(s: Variables, high: Real, a: Real, low: Real, b: Real, K: Int) -> Proof:
    """The order of two neighbours matters only if one unit is left and both would buy."""
    high_first, low_first = s.plus(0, high, a).plus(0, low, b), s.plus(0, low, b).plus(0, high, a)
    yield Claim(
        given=[are_chances(s), a >= 0, b >= 0, low <= high],
        shows=[earned(low_first, K) <= earned(high_first, K)],
    )
    yield reach_is_a_chance(s, K), multiply(a, b, low <= high, reach(s, K - 1) <= reach(s, K))


@lemma
def taking_one_out(s: Variables, name: Int, z: Real, u: Real, least: Real, K: Int) -> Proof:
    """Moving an offer to the end leaves the last f, and the range of z and u, as they are."""
    others = without(s, name, z, u)
    moved_last = others.plus(name, z, u)
    yield Claim(
        given=[has(s, name, z, u)],
        shows=[
            reach(s, K) == reach(moved_last, K),
            are_chances(s) == are_chances(moved_last),
            at_least(s, least) == at_least(moved_last, least),
        ],
        induction=s,
    )
    for k in K - 1, K:
        yield multiply(taking_one_out(s.rest, name, z, u, least, k), s.u)


@lemma
def lowest_price_last(s: Variables, name: Int, z: Real, u: Real, K: Int) -> Proof:
    """Moving the lowest price to the end earns no less."""
    yield Claim(
        given=[has(s, name, z, u), are_chances(s), at_least(s, z)],
        shows=[earned(s, K) <= earned(without(s, name, z, u).plus(name, z, u), K)],
        induction=s,
    )
    yield lowest_price_last(s.rest, name, z, u, K)
    yield multiply(taking_one_out(s.rest, name, z, u, z, K), s.z * s.u)
    yield exchange(without(s.rest, name, z, u), s.z, s.u, z, u, K)


@lemma
def any_order_has_the_same_reach(s: Variables, other: Variables, least: Real, K: Int) -> Proof:
    """Rearranging keeps the last f and the lowest price."""
    yield Claim(
        given=[rearranges(s, other), falls_to(s, least)],
        shows=[reach(other, K) == reach(s, K), at_least(other, least)],
        induction=s,
    )
    yield taking_one_out(other, *last(s), least, K), unfold(reach(other, K), at_least(other, least))
    yield unfold(falls_to(s.rest, s.z), falls_to(s.rest, least))
    for k in K - 1, K:
        yield any_order_has_the_same_reach(s.rest, without(other, *last(s)), least, k)


@lemma
def no_order_beats_highest_first(s: Variables, other: Variables, least: Real, K: Int) -> Proof:
    """If s has falling prices, no other order of its offers earns more."""
    yield Claim(
        given=[rearranges(s, other), falls_to(s, least), are_chances(other)],
        shows=[earned(other, K) <= earned(s, K)],
        induction=s,
    )
    others = without(other, *last(s))
    yield unfold(earned(other, K), falls_to(s, s.z)), any_order_has_the_same_reach(s, other, s.z, K)
    yield lowest_price_last(other, *last(s), K), taking_one_out(other, *last(s), s.z, K)
    yield no_order_beats_highest_first(s.rest, others, s.z, K)
    yield any_order_has_the_same_reach(s.rest, others, s.z, K)


@lemma
def highest_first_earns_most(
    market: Market, offers: Offers, other: Offers, least: Real, K: Int
) -> Proof:
    """In any market, if the offers have falling prices, no other order of them earns more."""
    s, rearranged = with_chances(offers, market), with_chances(other, market)
    yield Claim(
        given=[is_market(market), falls_to(s, least), rearranges(s, rearranged)],
        shows=[revenue(other, market, K) <= revenue(offers, market, K)],
    )
    yield revenue_is_the_sum(offers, market, K), revenue_is_the_sum(other, market, K)
    yield no_order_beats_highest_first(s, rearranged, least, K)
