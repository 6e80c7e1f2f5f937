"""The better of the mixing buyer's mechanisms earns at least what the lottery does."""

from proofs_tests.algebra import multiply
from proofs_tests.constructions.optimum import best_tau, optimum
from proofs_tests.constructions.rounding import (
    NOBODY,
    cheap_weight,
    design,
    draws,
    has_two_prices,
    mixed,
    mixer,
    mixer_tickets,
    posted,
    rounded,
    sorted_variables,
    variables,
)
from proofs_tests.constructions.variables import Variables, are_chances, by_price
from proofs_tests.kernel import Claim, Int, Proof, Real, lemma, unfold
from proofs_tests.part2_structured_solution.structure_fractional import (
    is_structured,
    optimum_is_structured,
)
from proofs_tests.part3_rounding.insertion import sorting_keeps_sums, sorting_only_adds
from proofs_tests.part3_rounding.last_offer import offer_in_its_place_only_adds
from proofs_tests.part3_rounding.lottery import (
    draws_are_mechanisms,
    lottery_revenue,
)
from proofs_tests.part3_rounding.lp_is_mean import point_is_a_mean, simple_prices
from proofs_tests.part3_rounding.names import (
    are_offers,
    posted_offers_earn_the_sum,
    sorting_keeps_names,
)
from proofs_tests.part3_rounding.revenue_table import the_table_gives_the_revenue
from proofs_tests.statement import Market, Point, bought, is_market, revenue


@lemma
def sorting_a_draw_only_adds(s: Variables, market: Market, K: Int) -> Proof:
    """Offers with true chances earn no less in the market when the highest price comes first."""
    yield Claim(
        given=[are_offers(s, market, NOBODY), are_chances(s)],
        shows=[revenue(posted(s), market, K) <= revenue(posted(by_price(s)), market, K)],
    )
    yield sorting_only_adds(s, K), sorting_keeps_names(s, market, NOBODY, 0, 0)
    yield (
        posted_offers_earn_the_sum(s, market, K),
        posted_offers_earn_the_sum(by_price(s), market, K),
    )


@lemma
def a_single_price_beats_no_offer(market: Market, point: Point, tau: Real, K: Int) -> Proof:
    """If the mixer has one price, the draw with that price earns no less than the one without."""
    cheap, dear = (revenue(posted(draw), market, K) for draw in draws(market, point))
    lottery = mixed(point)
    yield Claim(
        given=[is_market(market), is_structured(market, point, tau), ~has_two_prices(lottery)],
        shows=[dear <= cheap],
    )
    s, name = sorted_variables(market, point), mixer(market, point)
    (price, chance), nothing = mixer_tickets(market, point)
    yield draws_are_mechanisms(market, point, tau), unfold(*nothing)
    yield point_is_a_mean(market, point), simple_prices(market, point, tau)
    yield sorting_keeps_sums(variables(market, point), 0, K)
    yield offer_in_its_place_only_adds(s, name, price, bought(lottery), chance, 0, K)
    yield [posted_offers_earn_the_sum(draw, market, K) for draw in draws(market, point)]


@lemma
def design_beats_the_lottery(market: Market, K: Int) -> Proof:
    """`design`, the better of the mechanisms for the mixer's prices, earns at least the lottery."""
    point, tau = optimum(market, K), best_tau(market, K)
    kept = revenue(design(market, K), market, K)
    yield Claim(
        given=[is_market(market), K >= 1], shows=[lottery_revenue(market, point, K) <= kept]
    )
    weight = cheap_weight(mixed(point))
    yield unfold(design(market, K), rounded(market, point, K)), optimum_is_structured(market, K)
    yield (
        draws_are_mechanisms(market, point, tau),
        a_single_price_beats_no_offer(market, point, tau, K),
    )
    for draw, chance in zip(draws(market, point), (weight, 1 - weight), strict=True):
        yield sorting_a_draw_only_adds(draw, market, K)
        yield the_table_gives_the_revenue(posted(by_price(draw)), market, K)
        yield multiply(revenue(posted(draw), market, K) <= kept, chance)
