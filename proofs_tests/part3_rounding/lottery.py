"""Drawing the mixing buyer's price by lottery, with every buyer kept in its place, earns E[Z′]."""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio, ratio_undoes
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import (
    NOBODY,
    cheap_price,
    cheap_weight,
    dear_price,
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
from proofs_tests.kernel import (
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
from proofs_tests.part2_structured_solution.choices import low_prices_always_sell
from proofs_tests.part2_structured_solution.structure_one_price import mixers
from proofs_tests.part2_structured_solution.structure_tight import is_tight, sells_its_chance
from proofs_tests.part3_rounding.lp_is_mean import sorted_point_is_a_mean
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
from proofs_tests.part3_rounding.shape import (
    can_be_rounded,
    has_two_choices,
    the_optimum_can_be_rounded,
    two_choices_each,
)
from proofs_tests.part4_bernoulli.reach import z_prime_by_reach
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    bought,
    buyer_named,
    fits,
    is_market,
    offered,
    paid,
    population,
    revenue,
    rises,
    total,
    within_demand,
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


@definition
def take_up(lottery: Lottery) -> Real:
    """y/x at the price in front: how often it sells when it is drawn. That is q, or less."""
    return when(lottery.empty, 0, ratio(lottery.y, lottery.x))


def own_tickets(lottery: Any) -> tuple[tuple[Any, Any], tuple[Any, Any]]:
    """As `tickets`, but each sells only as often as the point says."""
    second = when(has_two_prices(lottery), take_up(lottery.rest), 0)
    return (cheap_price(lottery), take_up(lottery)), (dear_price(lottery), second)


def own_draws(market: Any, point: Any) -> list[Any]:
    """The two sequences that the point's lottery can draw, in the order of z."""
    s, name = sorted_variables(market, point), mixer(market, point)
    return [redrawn(s, name, *ticket) for ticket in own_tickets(mixed(point))]


def is_own_lottery(lottery: Any, buyer: Any) -> Any:
    is_a_buyer = all_of(rises(buyer), total(buyer) <= 1)
    return all_of(
        is_a_buyer, within_demand(lottery, buyer), offered(lottery) <= 1, has_two_choices(lottery)
    )


@lemma
def two_tickets(lottery: Lottery, buyer: Buyer) -> Proof:
    """A lottery with two choices is a draw between its two tickets. If y = q·x, those that can be
    drawn sell as often as their prices do. With one price, z is that price."""
    own, true = own_tickets(lottery), tickets(lottery, buyer)
    z, u, weight = mean_price(lottery), bought(lottery), cheap_weight(lottery)
    is_exact = sells_its_chance(lottery, buyer)
    yield Claim(
        given=[is_own_lottery(lottery, buyer)],
        shows=[
            all_of(between(0, weight, 1), own[0][0] >= 0, own[1][0] >= 0),
            all_of(*(between(0, a[1], b[1], 1) for a, b in zip(own, true, strict=True))),
            averages(z, u, weight, *own),
            implies(is_exact, averages(z, u, weight, *true)),
            implies(
                is_pure(lottery), all_of(between(0, u, true[0][1]), any_of(u == 0, z == true[0][0]))
            ),
            implies(all_of(is_pure(lottery), ~lottery.empty, is_exact), u == true[0][1]),
        ],
    )
    yield unfold(has_two_choices(lottery), is_pure(lottery), weight, true[0][0], *true[1])
    yield low_prices_always_sell(buyer, true[0][0]), low_prices_always_sell(buyer, true[1][0])
    for part in lottery, lottery.rest, lottery.rest.rest:
        yield unfold(sells_its_chance(part, buyer), within_demand(part, buyer))
        yield unfold(paid(part), bought(part), offered(part))
    for part, (price, chance), x in (lottery, true[0], weight), (lottery.rest, true[1], 1 - weight):
        yield unfold(take_up(part)), ratio_undoes(part.y, part.x)
        yield multiply(take_up(part) <= chance, x), multiply(take_up(part), x)
        yield multiply(part.y == take_up(part) * x, price), multiply(part.y == chance * x, price)
        yield multiply(part.price == price, part.y)
    yield ratio_undoes(paid(lottery), u), multiply(z == true[0][0], u)
    yield multiply(weight == 1, true[0][1])


@lemma
def finding_the_mixer(market: Market, point: Point) -> Proof:
    """The mixer's lottery is its own, and its variable has that lottery's z and u."""
    name, lottery = mixer(market, point), mixed(point)
    buyer = buyer_named(market, name)
    yield Claim(
        given=[is_market(market), fits(market, point), two_choices_each(point)],
        shows=[
            all_of(between(NOBODY, name, population(market) - 1), mixers(point) >= 0),
            implies(mixers(point) == 0, name == NOBODY),
            is_own_lottery(lottery, buyer),
            implies(is_tight(market, point), sells_its_chance(lottery, buyer)),
            stands_as(variables(market, point), name, mean_price(lottery), bought(lottery)),
        ],
        induction=market,
    )
    yield unfold(lottery, mixers(point), two_choices_each(point))
    yield finding_the_mixer(market.rest, point.rest)
    yield names_are_distinct(market.rest, point.rest, name)
    earlier = variables(market.rest, point.rest)
    yield an_absent_name(earlier, name, mean_price(lottery), bought(lottery))


@lemma
def the_mixers_place(market: Market, point: Point) -> Proof:
    """Among the sorted variables too, the mixer has one, with its lottery's z and u."""
    s, name, lottery = sorted_variables(market, point), mixer(market, point), mixed(point)
    own = name, mean_price(lottery), bought(lottery)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point)],
        shows=[named(s, name) <= 1, stands_as(s, *own)],
    )
    yield finding_the_mixer(market, point), names_are_distinct(market, point, name)
    yield sorting_keeps_names(variables(market, point), market, *own)


@lemma
def own_draws_earn_z_prime(market: Market, point: Point, K: Int) -> Proof:
    """At any point that can be rounded, the two draws average to E[Z′]."""
    s, name, lottery = sorted_variables(market, point), mixer(market, point), mixed(point)
    first, second = (earned(draw, K) for draw in own_draws(market, point))
    weight = cheap_weight(lottery)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point)],
        shows=[weight * first + (1 - weight) * second == mean_z_prime(s, K)],
    )
    yield finding_the_mixer(market, point), the_mixers_place(market, point)
    yield two_tickets(lottery, buyer_named(market, name)), z_prime_by_reach(s, K)
    cheap, dear = own_tickets(lottery)
    yield revenue_is_linear(s, name, mean_price(lottery), bought(lottery), weight, *cheap, *dear, K)


@lemma
def the_others_are_offers(market: Market, point: Point) -> Proof:
    """If y = q·x, every buyer but the mixer has a real price for z, and its true chance for u."""
    name = mixer(market, point)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point), is_tight(market, point)],
        shows=[are_offers(variables(market, point), market, name)],
        induction=market,
    )
    others = market.rest, point.rest
    yield unfold(mixers(point), two_choices_each(point), population(market))
    yield unfold(buyer_named(market, population(market.rest)))
    yield the_others_are_offers(*others), finding_the_mixer(*others)
    yield offers_in_a_larger_market(variables(*others), market, mixer(*others), name)
    yield two_tickets(point.lottery, market.buyer), unfold(bought(point.lottery))


def lottery_revenue(market: Any, point: Any, K: Any) -> Any:
    """The two draws' revenues in the market, each with its weight in the LP."""
    cheap, dear = (revenue(posted(draw), market, K) for draw in draws(market, point))
    weight = cheap_weight(mixed(point))
    return weight * cheap + (1 - weight) * dear


@lemma
def draws_are_mechanisms(market: Market, point: Point) -> Proof:
    """If y = q·x, both draws are offers with true chances."""
    s, name = sorted_variables(market, point), mixer(market, point)
    both = mixer_tickets(market, point)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point), is_tight(market, point)],
        shows=[all_of(are_offers(d, market, NOBODY), are_chances(d)) for d in draws(market, point)],
    )
    yield finding_the_mixer(market, point), the_others_are_offers(market, point)
    yield two_tickets(mixed(point), buyer_named(market, name)), unfold(both[1][1])
    yield sorting_keeps_names(variables(market, point), market, name, 0, 0)
    yield sorted_point_is_a_mean(market, point)
    yield [redrawing_makes_offers(s, market, name, *ticket) for ticket in both]


@lemma
def lottery_earns_z_prime(market: Market, K: Int) -> Proof:
    """In the optimum only the mixer's price is drawn, and the two draws average to E[Z′]."""
    point = optimum(market, K)
    s, name, lottery = sorted_variables(market, point), mixer(market, point), mixed(point)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[lottery_revenue(market, point, K) == mean_z_prime(s, K)],
    )
    yield the_optimum_can_be_rounded(market, K), draws_are_mechanisms(market, point)
    yield finding_the_mixer(market, point), the_mixers_place(market, point)
    yield two_tickets(lottery, buyer_named(market, name)), z_prime_by_reach(s, K)
    cheap, dear = mixer_tickets(market, point)
    own = name, mean_price(lottery), bought(lottery)
    yield revenue_is_linear(s, *own, cheap_weight(lottery), *cheap, *dear, K)
    yield [posted_offers_earn_the_sum(draw, market, K) for draw in draws(market, point)]
