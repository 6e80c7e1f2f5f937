"""The better rounding of a point earns at least what its lottery does, and so does `design`."""

from typing import Any

from proofs_tests.algebra import between, larger, multiply
from proofs_tests.constructions.optimum import optimum
from proofs_tests.constructions.rounding import (
    NOBODY,
    cheap_weight,
    design,
    draws,
    is_pure,
    mean_price,
    mixed,
    mixer,
    mixer_tickets,
    posted,
    redrawn,
    rounded,
    sorted_variables,
    tickets,
    variables,
)
from proofs_tests.constructions.variables import (
    Outcome,
    Variables,
    are_chances,
    at_least,
    by_price,
    earned,
    falls_to,
    mean_z_prime,
)
from proofs_tests.kernel import (
    Claim,
    Int,
    Proof,
    Real,
    all_of,
    any_of,
    implies,
    lemma,
    unfold,
    when,
)
from proofs_tests.part2_structured_solution.choices import low_prices_always_sell
from proofs_tests.part2_structured_solution.structure_one_price import mixers
from proofs_tests.part2_structured_solution.structure_tight import is_tight
from proofs_tests.part3_rounding.highest_prices import (
    descends,
    highest_first_earns,
    inserted,
    mean_of_highest,
    one_more_buyer_only_adds,
    one_more_price_only_adds,
    redrawing_after_sorting,
    sorted_offers_earn_the_highest,
)
from proofs_tests.part3_rounding.lottery import (
    draws_are_mechanisms,
    finding_the_mixer,
    lottery_earns_z_prime,
    lottery_revenue,
    own_draws,
    own_draws_earn_z_prime,
    own_tickets,
    two_tickets,
)
from proofs_tests.part3_rounding.lp_is_mean import sorted_point_is_a_mean
from proofs_tests.part3_rounding.names import (
    an_absent_name,
    names_are_distinct,
    posted_offers_earn_the_sum,
    sorting_keeps_names,
)
from proofs_tests.part3_rounding.revenue_table import the_table_gives_the_revenue
from proofs_tests.part3_rounding.shape import (
    WAYS,
    can_be_rounded,
    chosen,
    rounding,
    the_optimum_can_be_rounded,
    two_choices_each,
)
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Point,
    accepts,
    bought,
    buyer_named,
    is_market,
    population,
    revenue,
)


def better_rounding(market: Any, point: Any, K: Any) -> Any:
    """What the better of the point's two roundings earns, highest price first."""
    return larger(*(highest_first_earns(rounding(market, point, way), K) for way in WAYS))


def ticket_of(both: Any, way: Any) -> list[Any]:
    """The price and the chance of a sale that this way of rounding gives the mixer."""
    return [when(way == 0, first, second) for first, second in zip(*both, strict=True)]


@lemma
def roundings_have_chances(market: Market, point: Point, way: Int) -> Proof:
    """Each u of a rounding is a probability."""
    yield Claim(
        given=[is_market(market)],
        shows=[are_chances(rounding(market, point, way))],
        induction=market,
    )
    yield roundings_have_chances(market.rest, point.rest, way)
    yield low_prices_always_sell(market.buyer, chosen(point.lottery, way).price)


@lemma
def a_likelier_sale_only_adds(
    s: Variables, other: Variables, others: Outcome, z: Real, u: Real, price: Real, q: Real, K: Int
) -> Proof:
    """A last variable may get a higher chance, and the earlier ones may be replaced by better."""
    cases = inserted(others, price), others
    earlier = [(mean_of_highest(s, own, K), mean_of_highest(other, own, K)) for own in cases]
    before = mean_of_highest(s.plus(0, z, u), others, K)
    after = mean_of_highest(other.plus(0, price, q), others, K)
    yield Claim(
        given=[
            all_of(are_chances(other), descends(others), price >= 0),
            all_of(between(0, u, q, 1), any_of(u == 0, z == price)),
            all_of(*(a <= b for a, b in earlier)),
        ],
        shows=[
            before <= after,
            implies(all_of(u == q, *(a == b for a, b in earlier)), before == after),
        ],
    )
    yield (
        multiply(earlier[0][0] <= earlier[0][1], u),
        multiply(earlier[1][0] <= earlier[1][1], 1 - u),
    )
    yield multiply(one_more_buyer_only_adds(other, others, price, K), u <= q)
    yield multiply(mean_of_highest(s, inserted(others, z), K) == earlier[0][0], u)


@lemma
def the_ticket_is_the_choice(lottery: Lottery, buyer: Buyer, way: Int) -> Proof:
    """A rounding makes the offer of its ticket. A pure lottery has only the first."""
    own = chosen(lottery, way)
    price, q = ticket_of(tickets(lottery, buyer), when(is_pure(lottery), 0, way))
    yield Claim(
        given=[~lottery.empty],
        shows=[when(own.empty, q == 0, all_of(price == own.price, q == accepts(buyer, own.price)))],
    )
    yield unfold(own, *tickets(lottery, buyer)[1], tickets(lottery, buyer)[0][0])


@lemma
def a_draw_is_a_rounding(
    market: Market, point: Point, others: Outcome, way: Int, z: Real, u: Real, K: Int
) -> Proof:
    """With the mixer's ticket in place, the variables are a rounding's offers. They sell no more
    often than those do, and just as often if y = q·x."""
    price, q = ticket_of(mixer_tickets(market, point), way)
    name, nobody_mixes = mixer(market, point), mixers(point) == 0
    drawn = mean_of_highest(redrawn(variables(market, point), name, z, u), others, K)
    offered = mean_of_highest(rounding(market, point, way), others, K)
    yield Claim(
        given=[
            all_of(is_market(market), can_be_rounded(market, point), descends(others)),
            any_of(nobody_mixes, all_of(between(0, u, q), any_of(u == 0, z == price))),
        ],
        shows=[
            drawn <= offered,
            implies(
                all_of(is_tight(market, point), any_of(nobody_mixes, u == q)), drawn == offered
            ),
        ],
        induction=market,
    )
    rest, lottery = (market.rest, point.rest), point.lottery
    yield unfold(mixers(point), two_choices_each(point), mixed(point), population(market))
    yield finding_the_mixer(*rest), two_tickets(lottery, market.buyer)
    for absent in population(market.rest), NOBODY:
        yield names_are_distinct(*rest, absent), an_absent_name(variables(*rest), absent, z, u)

    earlier, offers = redrawn(variables(*rest), name, z, u), rounding(*rest, way)
    own = chosen(lottery, way)
    yield a_draw_is_a_rounding(*rest, others, way, z, u, K), roundings_have_chances(*rest, way)
    yield the_ticket_is_the_choice(lottery, market.buyer, way)
    yield unfold(own, is_pure(lottery), bought(lottery))
    for offer in (own.price, accepts(market.buyer, own.price)), (0, 0):  # or no offer
        yield one_more_price_only_adds(others, offer[0], K)
        yield a_draw_is_a_rounding(*rest, inserted(others, offer[0]), way, z, u, K)
        for variable in (z, u), (mean_price(lottery), bought(lottery)):  # the mixer's, or another's
            yield a_likelier_sale_only_adds(earlier, offers, others, *variable, *offer, K)


@lemma
def redrawing_keeps_the_range(s: Variables, name: Int, z: Real, u: Real, least: Real) -> Proof:
    """A ticket brings no negative price, and no u that is not a probability."""
    drawn = redrawn(s, name, z, u)
    yield Claim(
        given=[
            all_of(are_chances(s), falls_to(s, least), least >= 0),
            all_of(z >= 0, between(0, u, 1)),
        ],
        shows=[are_chances(drawn), at_least(drawn, 0)],
        induction=s,
    )
    yield redrawing_keeps_the_range(s.rest, name, z, u, s.z)


@lemma
def sorting_a_draw(market: Market, point: Point, z: Real, u: Real, K: Int) -> Proof:
    """Sorted, a draw earns its K highest prices. In the order of z, it earns no more."""
    name = mixer(market, point)
    draw = redrawn(sorted_variables(market, point), name, z, u)
    highest = highest_first_earns(redrawn(variables(market, point), name, z, u), K)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point), all_of(z >= 0, between(0, u, 1))],
        shows=[earned(by_price(draw), K) == highest, earned(draw, K) <= highest],
    )
    yield sorted_point_is_a_mean(market, point), sorted_offers_earn_the_highest(draw, K)
    yield redrawing_keeps_the_range(sorted_variables(market, point), name, z, u, 0)
    yield redrawing_after_sorting(variables(market, point), Outcome.EMPTY, name, z, u, K)


@lemma
def the_better_rounding_earns_z_prime(market: Market, point: Point, K: Int) -> Proof:
    """At any point that can be rounded, the better rounding earns at least E[Z′]."""
    better, lottery = better_rounding(market, point, K), mixed(point)
    yield Claim(
        given=[is_market(market), can_be_rounded(market, point)],
        shows=[mean_z_prime(sorted_variables(market, point), K) <= better],
    )
    yield own_draws_earn_z_prime(market, point, K), finding_the_mixer(market, point)
    yield two_tickets(lottery, buyer_named(market, mixer(market, point)))
    weights = cheap_weight(lottery), 1 - cheap_weight(lottery)
    for way, ticket, draw in zip(WAYS, own_tickets(lottery), own_draws(market, point), strict=True):
        yield sorting_a_draw(market, point, *ticket, K)
        yield a_draw_is_a_rounding(market, point, Outcome.EMPTY, way, *ticket, K)
        yield multiply(earned(draw, K) <= better, weights[way])


@lemma
def design_earns_the_better_rounding(market: Market, K: Int) -> Proof:
    """`design` compares the optimum's roundings. It skips "no offer", which earns no more."""
    point = optimum(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[better_rounding(market, point, K) <= revenue(design(market, K), market, K)],
    )
    both = mixer_tickets(market, point)
    yield unfold(design(market, K), rounded(market, point, K), both[1][1])
    yield the_optimum_can_be_rounded(market, K), draws_are_mechanisms(market, point)
    yield finding_the_mixer(market, point)
    yield two_tickets(mixed(point), buyer_named(market, mixer(market, point)))
    for way, ticket, draw in zip(WAYS, both, draws(market, point), strict=True):
        yield sorting_a_draw(market, point, *ticket, K)
        yield a_draw_is_a_rounding(market, point, Outcome.EMPTY, way, *ticket, K)
        yield sorting_keeps_names(draw, market, NOBODY, 0, 0)
        yield posted_offers_earn_the_sum(by_price(draw), market, K)
        yield the_table_gives_the_revenue(posted(by_price(draw)), market, K)
    yield a_draw_is_a_rounding(market, point, Outcome.EMPTY, 0, *both[1], K)


@lemma
def design_beats_the_lottery(market: Market, K: Int) -> Proof:
    """`design`, the better of the mechanisms for the mixer's prices, earns at least the lottery."""
    point = optimum(market, K)
    yield Claim(
        given=[is_market(market), K >= 1],
        shows=[lottery_revenue(market, point, K) <= revenue(design(market, K), market, K)],
    )
    yield the_optimum_can_be_rounded(market, K), lottery_earns_z_prime(market, K)
    yield the_better_rounding_earns_z_prime(market, point, K)
    yield design_earns_the_better_rounding(market, K)
