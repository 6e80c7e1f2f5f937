"""Bookkeeping: each variable keeps its own buyer's name and chance, through sorting and drawing.

So the sums over variables are the revenue of real offers, one to each buyer at most.
"""

from typing import Any

from proofs_tests.algebra import between, multiply
from proofs_tests.constructions.rounding import NOBODY, posted, redrawn, variables
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    by_price,
    earned,
    last,
    placed,
    reach,
    size,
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
from proofs_tests.part4_bernoulli.smoothing import first_k_are_reached
from proofs_tests.statement import (
    Market,
    Point,
    accepts,
    buyer_named,
    offers_to,
    population,
    revenue,
    unit_left,
)


@definition
def named(s: Variables, name: Int) -> Int:
    """How many of the variables have this name."""
    return when(s.empty, 0, when(s.name == name, 1, 0) + named(s.rest, name))


@definition
def stands_as(s: Variables, name: Int, z: Real, u: Real) -> Bool:
    """Any variable with this name has this z and u."""
    here = implies(s.name == name, all_of(s.z == z, s.u == u))
    return any_of(s.empty, all_of(here, stands_as(s.rest, name, z, u)))


def is_true_chance(market: Any, name: Any, z: Any, u: Any) -> Any:
    return any_of(u == 0, u == accepts(buyer_named(market, name), z))


@definition
def are_offers(s: Variables, market: Market, but: Int) -> Bool:
    """Each names a buyer. But for one name, u is 0 or that buyer's chance to accept z."""
    is_buyer = all_of(s.name >= 0, s.name < population(market))
    here = all_of(is_buyer, any_of(s.name == but, is_true_chance(market, *last(s))))
    return any_of(s.empty, all_of(here, are_offers(s.rest, market, but)))


@lemma
def names_are_distinct(market: Market, point: Point, name: Int) -> Proof:
    """Each buyer has one variable at most."""
    is_buyer = all_of(name >= 0, name < population(market))
    yield Claim(
        given=[],
        shows=[
            population(market) >= 0,
            named(variables(market, point), name) <= when(is_buyer, 1, 0),
        ],
        induction=market,
    )
    yield names_are_distinct(market.rest, point.rest, name)


@lemma
def an_absent_name(s: Variables, name: Int, z: Real, u: Real) -> Proof:
    """A name that no variable has stands for anything, and redrawing it changes nothing."""
    unaffected = all_of(stands_as(s, name, z, u), redrawn(s, name, z, u) == s)
    yield Claim(
        given=[], shows=[named(s, name) >= 0, implies(named(s, name) == 0, unaffected)], induction=s
    )
    yield an_absent_name(s.rest, name, z, u)


@lemma
def offers_in_a_larger_market(s: Variables, market: Market, but: Int, wider: Int) -> Proof:
    """One more buyer changes nobody's name."""
    yield Claim(
        given=[~market.empty, are_offers(s, market.rest, but), any_of(but == NOBODY, but == wider)],
        shows=[are_offers(s, market, wider)],
        induction=s,
    )
    yield unfold(population(market), buyer_named(market, s.name))
    yield offers_in_a_larger_market(s.rest, market, but, wider)


def same_names(s: Any, other: Any, market: Any, name: Any, z: Any, u: Any) -> list[Any]:
    return [
        named(s, name) == named(other, name),
        stands_as(s, name, z, u) == stands_as(other, name, z, u),
        are_offers(s, market, name) == are_offers(other, market, name),
    ]


@lemma
def placing_keeps_names(s: Variables, market: Market, name: Int, z: Real, u: Real) -> Proof:
    """Moving the last variable to its price's place changes none of this."""
    yield Claim(
        given=[~s.empty],
        shows=same_names(placed(s.rest, *last(s)), s, market, name, z, u),
        induction=size(s),
    )
    shorter = s.rest.rest.plus(*last(s))
    yield (
        unfold(placed(s.rest, *last(s)), size(s), size(s.rest)),
        first_k_are_reached(s.rest.rest, 0),
    )
    for part in s, s.rest:
        yield unfold(named(part, name), stands_as(part, name, z, u), are_offers(part, market, name))
    yield placing_keeps_names(shorter, market, name, z, u)


@lemma
def sorting_keeps_names(s: Variables, market: Market, name: Int, z: Real, u: Real) -> Proof:
    """Nor does sorting."""
    yield Claim(given=[], shows=same_names(by_price(s), s, market, name, z, u), induction=s)
    yield sorting_keeps_names(s.rest, market, name, z, u)
    yield placing_keeps_names(by_price(s.rest).plus(*last(s)), market, name, z, u)


@lemma
def redrawing_keeps_names(s: Variables, name: Int, z: Real, u: Real, other: Int) -> Proof:
    """Redrawing changes no name."""
    yield Claim(
        given=[], shows=[named(redrawn(s, name, z, u), other) == named(s, other)], induction=s
    )
    yield redrawing_keeps_names(s.rest, name, z, u, other)


@lemma
def redrawing_makes_offers(s: Variables, market: Market, name: Int, z: Real, u: Real) -> Proof:
    """Once the one exception has a true chance, all have."""
    drawn = redrawn(s, name, z, u)
    yield Claim(
        given=[
            all_of(are_offers(s, market, name), are_chances(s)),
            all_of(is_true_chance(market, name, z, u), between(0, u, 1)),
        ],
        shows=[are_offers(drawn, market, NOBODY), are_chances(drawn)],
        induction=s,
    )
    yield redrawing_makes_offers(s.rest, market, name, z, u)


@lemma
def posting_adds_no_name(s: Variables, name: Int) -> Proof:
    """A buyer gets no more offers than it has variables."""
    yield Claim(given=[], shows=[offers_to(posted(s), name) <= named(s, name)], induction=s)
    yield posting_adds_no_name(s.rest, name)


@lemma
def posted_offers_earn_the_sum(s: Variables, market: Market, K: Int) -> Proof:
    """With true chances, the offers' revenue in the market is Σ f·z·u."""
    yield Claim(
        given=[are_offers(s, market, NOBODY)],
        shows=[
            unit_left(posted(s), market, K) == reach(s, K),
            revenue(posted(s), market, K) == earned(s, K),
        ],
        induction=s,
    )
    yield [posted_offers_earn_the_sum(s.rest, market, k) for k in (K - 1, K)]
    yield multiply(s.u, reach(s.rest, K))
