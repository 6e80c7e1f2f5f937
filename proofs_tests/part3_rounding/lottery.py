"""Drawing the mixing buyer's price by lottery, with every buyer kept in its place, earns E[Z′]."""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio_undoes
from proofs_tests.constructions.optimum import best_tau, optimum
from proofs_tests.constructions.rounding import (
    NOBODY,
    cheap_weight,
    draws,
    has_two_prices,
    is_pure,
    mean_price,
    mixed,
    mixer,
    mixer_tickets,
    posted,
    redrawn,
    sorted_variables,
    tickets,
    variables,
)
from proofs_tests.constructions.variables import Variables, are_chances, earned, mean_z_prime, reach
from proofs_tests.kernel import Claim, Int, Proof, Real, all_of, any_of, implies, lemma, unfold
from proofs_tests.part2_structured_solution.choices import low_prices_always_sell
from proofs_tests.part2_structured_solution.structure_fractional import (
    all_simple,
    is_simple,
    is_structured,
    optimum_is_structured,
)
from proofs_tests.part2_structured_solution.structure_one_price import mixers
from proofs_tests.part2_structured_solution.structure_tight import is_tight, sells_its_chance
from proofs_tests.part3_rounding.insertion import sorting_keeps_sums
from proofs_tests.part3_rounding.lp_is_mean import point_is_a_mean
from proofs_tests.part3_rounding.names import (
    an_absent_name,
    are_offers,
    named,
    names_are_distinct,
    offers_in_a_larger_market,
    posted_offers_earn_the_sum,
    redrawing_makes_offers,
    sorting_keeps_names,
    stands_as,
)
from proofs_tests.part4_bernoulli.reach import z_prime_by_reach
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    accepts,
    bought,
    buyer_named,
    fits,
    is_market,
    paid,
    population,
    revenue,
    rises,
    total,
)


def averages(z: Any, u: Any, weight: Any, cheap: Any, dear: Any) -> Any:
    """Two tickets, each a price and a chance, sell and earn on average what z and u do."""
    return all_of(
        u == weight * cheap[1] + (1 - weight) * dear[1],
        z * u == weight * cheap[0] * cheap[1] + (1 - weight) * dear[0] * dear[1],
    )


@lemma
def revenue_is_linear(
    s: Variables,
    name: Int,
    z: Real,
    u: Real,
    w: Real,
    v1: Real,
    q1: Real,
    v2: Real,
    q2: Real,
    K: Int,
) -> Proof:
    """With one variable held in its place, f and Σ f·z·u are linear in its u and z·u."""
    cheap, dear = redrawn(s, name, v1, q1), redrawn(s, name, v2, q2)
    yield Claim(
        given=[
            named(s, name) <= 1,
            stands_as(s, name, z, u),
            averages(z, u, w, (v1, q1), (v2, q2)),
        ],
        shows=[f(s, K) == w * f(cheap, K) + (1 - w) * f(dear, K) for f in (reach, earned)],
        induction=s,
    )
    earlier = [revenue_is_linear(s.rest, name, z, u, w, v1, q1, v2, q2, k) for k in (K - 1, K)]
    yield multiply(earlier[0], s.u), multiply(earlier[1], s.u), multiply(earlier[1], s.z * s.u)
    for (v, q), weight in ((v1, q1), w), ((v2, q2), 1 - w):
        rest = redrawn(s.rest, name, v, q)
        fewer, same = (reach(rest, k) == reach(s.rest, k) for k in (K - 1, K))
        yield an_absent_name(s.rest, name, v, q)
        yield (
            multiply(fewer, weight * q),
            multiply(same, weight * q),
            multiply(same, weight * q * v),
        )
    yield multiply(s.u == w * q1 + (1 - w) * q2, reach(s.rest, K) - reach(s.rest, K - 1))
    yield multiply(s.z * s.u == w * v1 * q1 + (1 - w) * v2 * q2, reach(s.rest, K))


@lemma
def two_tickets(lottery: Lottery, buyer: Buyer, tau: Real) -> Proof:
    """A simple lottery is a draw between its two tickets. With one price, z is that price."""
    cheap, dear = tickets(lottery, buyer)
    z, u, weight = mean_price(lottery), bought(lottery), cheap_weight(lottery)
    yield Claim(
        given=[
            rises(buyer),
            total(buyer) <= 1,
            sells_its_chance(lottery, buyer),
            is_simple(lottery, tau),
        ],
        shows=[
            all_of(between(0, weight, 1), between(0, cheap[1], 1), between(0, dear[1], 1)),
            averages(z, u, weight, cheap, dear),
            any_of(has_two_prices(lottery), cheap[1] == 0, z == cheap[0]),
            implies(is_pure(lottery), any_of(u == 0, u == accepts(buyer, z))),
        ],
    )
    yield unfold(is_simple(lottery, tau), is_pure(lottery), weight, cheap[0], *dear)
    yield low_prices_always_sell(buyer, cheap[0]), low_prices_always_sell(buyer, dear[0])
    for part in lottery, lottery.rest, lottery.rest.rest:
        yield unfold(sells_its_chance(part, buyer), paid(part), bought(part))
    for part, (price, chance), x in (lottery, cheap, weight), (lottery.rest, dear, 1 - weight):
        yield multiply(part.y == chance * x, price), multiply(part.price == price, part.y)
    yield ratio_undoes(paid(lottery), u), multiply(z == cheap[0], u)
    yield multiply(weight == 1, cheap[1])


@lemma
def finding_the_mixer(market: Market, point: Point, tau: Real) -> Proof:
    """The mixer's lottery is simple and tight, and its variable has that lottery's z and u."""
    name, lottery = mixer(market, point), mixed(point)
    buyer = buyer_named(market, name)
    yield Claim(
        given=[
            is_market(market),
            fits(market, point),
            is_tight(market, point),
            all_simple(point, tau),
        ],
        shows=[
            all_of(between(NOBODY, name, population(market) - 1), mixers(point) >= 0),
            implies(mixers(point) == 0, name == NOBODY),
            all_of(rises(buyer), total(buyer) <= 1),
            all_of(sells_its_chance(lottery, buyer), is_simple(lottery, tau)),
            stands_as(variables(market, point), name, mean_price(lottery), bought(lottery)),
        ],
        induction=market,
    )
    yield unfold(lottery, mixers(point), all_simple(point, tau))
    yield finding_the_mixer(market.rest, point.rest, tau)
    yield names_are_distinct(market.rest, point.rest, name)
    earlier = variables(market.rest, point.rest)
    yield an_absent_name(earlier, name, mean_price(lottery), bought(lottery))


@lemma
def the_others_are_offers(market: Market, point: Point, tau: Real) -> Proof:
    """Every buyer but the mixer has a real price for z, and its true chance for u."""
    name = mixer(market, point)
    yield Claim(
        given=[is_market(market), is_structured(market, point, tau)],
        shows=[are_offers(variables(market, point), market, name)],
        induction=market,
    )
    others = market.rest, point.rest
    yield unfold(mixers(point), all_simple(point, tau), population(market))
    yield unfold(buyer_named(market, population(market.rest)))
    yield the_others_are_offers(*others, tau), finding_the_mixer(*others, tau)
    yield offers_in_a_larger_market(variables(*others), market, mixer(*others), name)
    yield two_tickets(point.lottery, market.buyer, tau)


def lottery_revenue(market: Any, point: Any, K: Any) -> Any:
    """The two draws' revenues in the market, each with its weight in the LP."""
    cheap, dear = (revenue(posted(draw), market, K) for draw in draws(market, point))
    weight = cheap_weight(mixed(point))
    return weight * cheap + (1 - weight) * dear


@lemma
def draws_are_mechanisms(market: Market, point: Point, tau: Real) -> Proof:
    """Both draws of a structured point are offers with true chances, and they average to Z."""
    s, name, lottery = sorted_variables(market, point), mixer(market, point), mixed(point)
    z, u, weight = mean_price(lottery), bought(lottery), cheap_weight(lottery)
    both = mixer_tickets(market, point)
    yield Claim(
        given=[is_market(market), is_structured(market, point, tau)],
        shows=[
            all_of(named(s, name) <= 1, stands_as(s, name, z, u)),
            all_of(between(0, weight, 1), averages(z, u, weight, *both)),
            all_of(
                both[0][1] >= 0, any_of(has_two_prices(lottery), both[0][1] == 0, z == both[0][0])
            ),
            *(all_of(are_offers(d, market, NOBODY), are_chances(d)) for d in draws(market, point)),
        ],
    )
    unsorted = variables(market, point)
    yield finding_the_mixer(market, point, tau), the_others_are_offers(market, point, tau)
    yield two_tickets(lottery, buyer_named(market, name), tau), unfold(both[1][1])
    yield names_are_distinct(market, point, name), sorting_keeps_names(unsorted, market, name, z, u)
    yield point_is_a_mean(market, point), sorting_keeps_sums(unsorted, 0, 0)
    yield [redrawing_makes_offers(s, market, name, *ticket) for ticket in both]


@lemma
def lottery_earns_z_prime(market: Market, K: Int) -> Proof:
    """In the optimum only the mixer's price is drawn, and the two draws average to E[Z′]."""
    point = optimum(market, K)
    s, lottery = sorted_variables(market, point), mixed(point)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[lottery_revenue(market, point, K) == mean_z_prime(s, K)],
    )
    cheap, dear = mixer_tickets(market, point)
    own = mixer(market, point), mean_price(lottery), bought(lottery)
    yield optimum_is_structured(market, K), draws_are_mechanisms(market, point, best_tau(market, K))
    yield (
        revenue_is_linear(s, *own, cheap_weight(lottery), *cheap, *dear, K),
        z_prime_by_reach(s, K),
    )
    yield [posted_offers_earn_the_sum(draw, market, K) for draw in draws(market, point)]
