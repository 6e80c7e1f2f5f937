"""Highest first, offers earn the K highest prices among those who would buy.

That mean does not mention an order. So it is the same however ties are broken, and it can be
compared between two sets of offers one buyer at a time.
"""

from typing import Any

from proofs_tests.algebra import multiply
from proofs_tests.constructions.rounding import redrawn
from proofs_tests.constructions.variables import (
    Outcome,
    Variables,
    are_chances,
    at_least,
    by_price,
    earned,
    falls_to,
    first_k_sum,
    last,
    mean_before,
    placed,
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
from proofs_tests.part3_rounding.insertion import sorting_keeps_sums, sorting_only_adds
from proofs_tests.part3_rounding.sorting import has, rearranges, without
from proofs_tests.part4_bernoulli.reach import z_prime_by_reach


@definition
def inserted(others: Outcome, price: Real) -> Outcome:
    """With one more price, behind those that are higher."""
    further = inserted(others.rest, price).plus(others.price)
    return when(any_of(others.empty, price >= others.price), others.plus(price), further)


def none_above(others: Any, price: Any) -> Any:
    """The price in front is at most this one."""
    return any_of(others.empty, others.price <= price)


@definition
def descends(others: Outcome) -> Bool:
    """The highest price is in front, and so on down."""
    return any_of(
        others.empty, all_of(none_above(others.rest, others.price), descends(others.rest))
    )


@definition
def mean_of_highest(s: Variables, others: Outcome, K: Int) -> Real:
    """The mean sum of the K highest prices, among the variables that occur and these others."""
    occurs = mean_of_highest(s.rest, inserted(others, s.z), K)
    fails = mean_of_highest(s.rest, others, K)
    return when(s.empty, first_k_sum(others, K), s.u * occurs + (1 - s.u) * fails)


def highest_first_earns(s: Any, K: Any) -> Any:
    return mean_of_highest(s, Outcome.EMPTY, K)


@lemma
def insertions_commute(others: Outcome, a: Real, b: Real) -> Proof:
    """It does not matter which of two prices comes in first."""
    yield Claim(
        given=[],
        shows=[inserted(inserted(others, a), b) == inserted(inserted(others, b), a)],
        induction=others,
    )
    yield insertions_commute(others.rest, a, b)


@lemma
def neighbours_commute(
    s: Variables, others: Outcome, a: Real, p: Real, b: Real, q: Real, K: Int
) -> Proof:
    """So two neighbours may trade places."""
    one, other = s.plus(0, a, p).plus(0, b, q), s.plus(0, b, q).plus(0, a, p)
    yield Claim(
        given=[], shows=[mean_of_highest(one, others, K) == mean_of_highest(other, others, K)]
    )
    both = [inserted(inserted(others, x), y) for x, y in ((a, b), (b, a))]
    yield insertions_commute(others, a, b)
    yield multiply(mean_of_highest(s, both[0], K) == mean_of_highest(s, both[1], K), p * q)


def either_way(cite: Any, others: Any, z: Any, u: Any) -> list[Any]:
    """A lemma about the earlier variables, both where the last one occurs and where it fails."""
    return [multiply(cite(inserted(others, z)), u), multiply(cite(others), 1 - u)]


@lemma
def placing_keeps_the_highest(
    s: Variables, others: Outcome, name: Int, z: Real, u: Real, K: Int
) -> Proof:
    """A variable may be placed anywhere."""
    yield Claim(
        given=[],
        shows=[
            mean_of_highest(placed(s, name, z, u), others, K)
            == mean_of_highest(s.plus(name, z, u), others, K)
        ],
        induction=s,
    )
    yield either_way(
        lambda own: placing_keeps_the_highest(s.rest, own, name, z, u, K), others, s.z, s.u
    )
    yield neighbours_commute(s.rest, others, z, u, s.z, s.u, K)
    yield unfold(mean_of_highest(s, inserted(others, z), K), mean_of_highest(s, others, K))


@lemma
def sorting_keeps_the_highest(s: Variables, others: Outcome, K: Int) -> Proof:
    """So the variables may be sorted."""
    yield Claim(
        given=[],
        shows=[mean_of_highest(by_price(s), others, K) == mean_of_highest(s, others, K)],
        induction=s,
    )
    yield either_way(lambda own: sorting_keeps_the_highest(s.rest, own, K), others, s.z, s.u)
    yield placing_keeps_the_highest(by_price(s.rest), others, *last(s), K)


@lemma
def taking_one_out_keeps_the_highest(
    s: Variables, others: Outcome, name: Int, z: Real, u: Real, K: Int
) -> Proof:
    """A variable may be moved to the end."""
    moved = without(s, name, z, u).plus(name, z, u)
    yield Claim(
        given=[has(s, name, z, u)],
        shows=[mean_of_highest(s, others, K) == mean_of_highest(moved, others, K)],
        induction=s,
    )
    yield either_way(
        lambda own: taking_one_out_keeps_the_highest(s.rest, own, name, z, u, K), others, s.z, s.u
    )
    yield neighbours_commute(without(s.rest, name, z, u), others, z, u, s.z, s.u, K)


@lemma
def any_order_keeps_the_highest(s: Variables, other: Variables, others: Outcome, K: Int) -> Proof:
    """So they may be put in any order."""
    yield Claim(
        given=[rearranges(s, other)],
        shows=[mean_of_highest(s, others, K) == mean_of_highest(other, others, K)],
        induction=s,
    )
    rest = without(other, *last(s))
    yield either_way(
        lambda own: any_order_keeps_the_highest(s.rest, rest, own, K), others, s.z, s.u
    )
    yield taking_one_out_keeps_the_highest(other, others, *last(s), K)


@lemma
def the_first_are_the_highest(s: Variables, others: Outcome, least: Real, K: Int) -> Proof:
    """Where prices fall, the first K that occur are the K highest."""
    yield Claim(
        given=[falls_to(s, least), none_above(others, least)],
        shows=[mean_of_highest(s, others, K) == mean_before(s, others, K)],
        induction=s,
    )
    yield unfold(inserted(others, s.z))
    yield multiply(the_first_are_the_highest(s.rest, others.plus(s.z), s.z, K), s.u)
    yield multiply(the_first_are_the_highest(s.rest, others, s.z, K), 1 - s.u)


@lemma
def sorted_offers_earn_the_highest(s: Variables, K: Int) -> Proof:
    """Sorted by price, offers earn that mean. In the given order they earn no more."""
    yield Claim(
        given=[are_chances(s), at_least(s, 0)],
        shows=[
            earned(by_price(s), K) == highest_first_earns(s, K),
            earned(s, K) <= highest_first_earns(s, K),
        ],
    )
    yield sorting_keeps_sums(s, 0, K), the_first_are_the_highest(by_price(s), Outcome.EMPTY, 0, K)
    yield z_prime_by_reach(by_price(s), K), sorting_keeps_the_highest(s, Outcome.EMPTY, K)
    yield sorting_only_adds(s, K)


@lemma
def the_last_counted_is_the_lowest(others: Outcome, price: Real, K: Int) -> Proof:
    """A price that none exceeds adds no less than the K-th, which it displaces."""
    yield Claim(
        given=[descends(others), none_above(others, price), price >= 0],
        shows=[first_k_sum(others, K) <= price + first_k_sum(others, K - 1)],
        induction=others,
    )
    yield (
        the_last_counted_is_the_lowest(others.rest, price, K - 1),
        unfold(first_k_sum(others.rest, K - 1)),
    )


@lemma
def one_more_price_only_adds(others: Outcome, price: Real, K: Int) -> Proof:
    """The prices still descend, and the K highest are no lower."""
    longer = inserted(others, price)
    yield Claim(
        given=[descends(others)],
        shows=[
            descends(longer),
            implies(price >= 0, first_k_sum(others, K) <= first_k_sum(longer, K)),
        ],
        induction=others,
    )
    yield one_more_price_only_adds(others.rest, price, K - 1), unfold(inserted(others.rest, price))
    yield the_last_counted_is_the_lowest(others, price, K)


@lemma
def one_more_buyer_only_adds(s: Variables, others: Outcome, price: Real, K: Int) -> Proof:
    """So it is on average."""
    yield Claim(
        given=[are_chances(s), descends(others), price >= 0],
        shows=[mean_of_highest(s, others, K) <= mean_of_highest(s, inserted(others, price), K)],
        induction=s,
    )
    yield either_way(lambda own: one_more_buyer_only_adds(s.rest, own, price, K), others, s.z, s.u)
    yield one_more_price_only_adds(others, price, K), one_more_price_only_adds(others, s.z, K)
    both = [inserted(inserted(others, x), y) for x, y in ((price, s.z), (s.z, price))]
    yield insertions_commute(others, price, s.z)
    yield multiply(mean_of_highest(s.rest, both[0], K) == mean_of_highest(s.rest, both[1], K), s.u)


@lemma
def redrawing_after_placing(
    s: Variables, others: Outcome, name: Int, z: Real, u: Real, K: Int, own: Int, v: Real, q: Real
) -> Proof:
    """Where a variable was placed does not matter after a redraw, either."""
    inside, at_the_end = (
        redrawn(one, name, z, u) for one in (placed(s, own, v, q), s.plus(own, v, q))
    )
    yield Claim(
        given=[],
        shows=[mean_of_highest(inside, others, K) == mean_of_highest(at_the_end, others, K)],
        induction=s,
    )
    yield unfold(redrawn(s, name, z, u))
    for price, chance in (z, u), (s.z, s.u):
        yield either_way(
            lambda more: redrawing_after_placing(s.rest, more, name, z, u, K, own, v, q),
            others,
            price,
            chance,
        )
        for ticket in (z, u), (v, q):
            yield neighbours_commute(redrawn(s.rest, name, z, u), others, *ticket, price, chance, K)


@lemma
def redrawing_after_sorting(
    s: Variables, others: Outcome, name: Int, z: Real, u: Real, K: Int
) -> Proof:
    """Nor does it matter that they were sorted."""
    was_sorted, as_given = (redrawn(one, name, z, u) for one in (by_price(s), s))
    yield Claim(
        given=[],
        shows=[mean_of_highest(was_sorted, others, K) == mean_of_highest(as_given, others, K)],
        induction=s,
    )
    for ticket in (z, u), (s.z, s.u):
        yield either_way(
            lambda more: redrawing_after_sorting(s.rest, more, name, z, u, K), others, *ticket
        )
    yield redrawing_after_placing(by_price(s.rest), others, name, z, u, K, *last(s))
