"""A sweep never lowers revenue, and no search that keeps only gains can lose the guarantee.

With the other offers fixed, an offer of z with chance u adds u·(z·f − cost), and neither f nor the
cost depends on it. So the price with the best gain at τ = cost/f is the best of all.
"""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio, ratio_undoes
from proofs_tests.constructions.optimum import best, gain
from proofs_tests.constructions.rounding import NOBODY, design, posted
from proofs_tests.constructions.sweeps import (
    Proposals,
    after_a_sweep,
    best_offer,
    best_so_far,
    cost_of_a_sale,
    swept,
)
from proofs_tests.constructions.variables import (
    Variables,
    are_chances,
    behind,
    by_price,
    earned,
    last,
    reach,
)
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, implies, lemma, unfold
from proofs_tests.part2_structured_solution.choices import (
    a_name_has_a_chance,
    best_has_most_gain,
    best_is_a_price,
    no_price_gains_more,
)
from proofs_tests.part3_rounding.insertion import sorting_only_adds
from proofs_tests.part3_rounding.names import (
    are_offers,
    is_true_chance,
    named,
    posted_offers_earn_the_sum,
    posting_adds_no_name,
    sorting_keeps_names,
)
from proofs_tests.part4_bernoulli.reach import reach_is_a_chance
from proofs_tests.part6_theorem.theorem_14 import design_earns_its_share_of_the_lp
from proofs_tests.statement import (
    Market,
    Offers,
    Point,
    accepts,
    buyer_named,
    c,
    is_feasible,
    is_market,
    objective,
    offers_to,
    revenue,
    rises,
    total,
)


@lemma
def one_offer_in_between(
    later: Variables, s: Variables, name: Int, z: Real, u: Real, K: Int
) -> Proof:
    """It takes a unit with chance u, and adds u·(z·f − cost) to the revenue."""
    with_it, without = behind(later, s.plus(name, z, u)), behind(later, s)
    yield Claim(
        given=[],
        shows=[
            reach(with_it, K) == u * reach(without, K - 1) + (1 - u) * reach(without, K),
            earned(with_it, K)
            == earned(without, K) + u * (z * reach(s, K) - cost_of_a_sale(later, s, K)),
        ],
        induction=later,
    )
    for k in K - 1, K:
        yield multiply(one_offer_in_between(later.rest, s, name, z, u, k), later.u)
    yield multiply(one_offer_in_between(later.rest, s, name, z, u, K), later.z * later.u)
    yield [multiply(reach(without, k) == reach(s, k), u) for k in (K - 1, K)]


@lemma
def an_unreached_offer_costs_nothing(later: Variables, s: Variables, K: Int) -> Proof:
    """If no unit is left after s, none is left later."""
    whole = behind(later, s)
    yield Claim(
        given=[are_chances(later), are_chances(s), reach(s, K) == 0],
        shows=[are_chances(whole), reach(whole, K) == 0, cost_of_a_sale(later, s, K) == 0],
        induction=later,
    )
    before = behind(later.rest, s)
    yield an_unreached_offer_costs_nothing(later.rest, s, K), reach_is_a_chance(before, K)
    for k in K - 1, K:
        yield multiply(reach(before, k), later.u), multiply(reach(before, k), later.z * later.u)


@lemma
def a_named_buyer_rises(market: Market, name: Int) -> Proof:
    """Its values rise, as each buyer's do."""
    yield Claim(
        given=[is_market(market)], shows=[rises(buyer_named(market, name))], induction=market
    )
    yield a_named_buyer_rises(market.rest, name)


@lemma
def the_best_price_earns_most(
    later: Variables, s: Variables, name: Int, z: Real, u: Real, market: Market, K: Int
) -> Proof:
    """It is a true offer, and no other price or lack of an offer earns more in its place."""
    _, price, chance = own = best_offer(later, s, name, market, K)
    yield Claim(
        given=[
            is_market(market),
            are_chances(later),
            are_chances(s),
            is_true_chance(market, name, z, u),
        ],
        shows=[
            all_of(is_true_chance(market, *own), between(0, chance, 1)),
            earned(behind(later, s.plus(*own)), K) >= earned(behind(later, s.plus(name, z, u)), K),
        ],
    )
    buyer, f, cost = buyer_named(market, name), reach(s, K), cost_of_a_sale(later, s, K)
    tau = ratio(cost, f)
    choice = best(buyer, tau)
    yield a_named_buyer_rises(market, name), best_is_a_price(buyer, tau)
    yield unfold(total(choice), gain(choice, tau)), a_name_has_a_chance(market, name, price)
    yield best_has_most_gain(buyer, tau), no_price_gains_more(buyer, z, tau)
    yield multiply(u == accepts(buyer, z), z - tau), multiply(u, z - tau), multiply(chance, tau)
    yield (price - tau) * chance >= (z - tau) * u
    yield reach_is_a_chance(s, K), multiply((z - tau) * u <= (price - tau) * chance, f)
    yield ratio_undoes(cost, f), an_unreached_offer_costs_nothing(later, s, K), multiply(f, tau)
    yield tau * f == cost, multiply(tau * f == cost, chance), multiply(tau * f == cost, u)
    yield one_offer_in_between(later, s, *own, K), one_offer_in_between(later, s, name, z, u, K)


@lemma
def joining_keeps_the_offers(later: Variables, s: Variables, market: Market, name: Int) -> Proof:
    """Two lists in a row have the offers and the names of both."""
    whole = behind(later, s)
    yield Claim(
        given=[],
        shows=[
            are_chances(whole) == all_of(are_chances(later), are_chances(s)),
            are_offers(whole, market, NOBODY)
            == all_of(are_offers(later, market, NOBODY), are_offers(s, market, NOBODY)),
            named(whole, name) == named(later, name) + named(s, name),
            implies(s.empty, whole == later),
        ],
        induction=later,
    )
    yield joining_keeps_the_offers(later.rest, s, market, name)
    yield unfold(named(s, name))


@lemma
def an_offer_may_join_either_side(
    later: Variables, s: Variables, name: Int, z: Real, u: Real
) -> Proof:
    """As the last of s, or as the first of the later ones, it stands in the same place."""
    alone = Variables.EMPTY.plus(name, z, u)
    yield Claim(
        given=[],
        shows=[behind(behind(later, alone), s) == behind(later, s.plus(name, z, u))],
        induction=later,
    )
    yield an_offer_may_join_either_side(later.rest, s, name, z, u)


def are_real_offers(s: Any, market: Any) -> Any:
    return all_of(are_chances(s), are_offers(s, market, NOBODY))


@lemma
def sweeping_only_adds(s: Variables, later: Variables, market: Market, K: Int, name: Int) -> Proof:
    """Each buyer's turn earns no less, and the same buyers keep their places."""
    result = swept(s, later, market, K)
    yield Claim(
        given=[is_market(market), are_real_offers(s, market), are_real_offers(later, market)],
        shows=[
            are_real_offers(result, market),
            named(result, name) == named(later, name) + named(s, name),
            earned(result, K) >= earned(behind(later, s), K),
        ],
        induction=s,
    )
    own = best_offer(later, s.rest, s.name, market, K)
    alone = Variables.EMPTY.plus(*own)
    yield the_best_price_earns_most(later, s.rest, *last(s), market, K)
    yield (
        joining_keeps_the_offers(later, alone, market, name),
        joining_keeps_the_offers(later, s, market, name),
    )
    yield sweeping_only_adds(s.rest, behind(later, alone), market, K, name)
    yield an_offer_may_join_either_side(later, s.rest, *own)


@lemma
def a_sweep_never_loses(s: Variables, market: Market, K: Int, name: Int) -> Proof:
    """After best prices and sorting, the offers earn no less, and nobody is asked more often."""
    offers = after_a_sweep(s, market, K)
    yield Claim(
        given=[is_market(market), are_real_offers(s, market)],
        shows=[
            revenue(offers, market, K) >= revenue(posted(s), market, K),
            offers_to(offers, name) <= named(s, name),
        ],
    )
    result = swept(s, Variables.EMPTY, market, K)
    yield sweeping_only_adds(s, Variables.EMPTY, market, K, name), sorting_only_adds(result, K)
    yield [sorting_keeps_names(result, market, one, 0, 0) for one in (name, NOBODY)]
    yield [posted_offers_earn_the_sum(one, market, K) for one in (s, by_price(result))]
    yield posting_adds_no_name(by_price(result), name)


@lemma
def keeping_the_better_never_loses(
    proposals: Proposals, start: Offers, market: Market, K: Int
) -> Proof:
    """Whatever is proposed."""
    kept = best_so_far(proposals, start, market, K)
    yield Claim(
        given=[], shows=[revenue(kept, market, K) >= revenue(start, market, K)], induction=proposals
    )
    yield keeping_the_better_never_loses(proposals.rest, start, market, K)


@lemma
def improving_keeps_the_guarantee(
    proposals: Proposals, market: Market, K: Int, point: Point
) -> Proof:
    """From `design`'s offers, what is kept earns c(K) of every feasible point of the LP."""
    kept = best_so_far(proposals, design(market, K), market, K)
    yield Claim(
        given=[is_market(market), K >= 1, is_feasible(market, point, K)],
        shows=[revenue(kept, market, K) >= c(K) * objective(point)],
    )
    yield design_earns_its_share_of_the_lp(market, K, point)
    yield keeping_the_better_never_loses(proposals, design(market, K), market, K)
