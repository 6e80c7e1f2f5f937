"""No larger constant holds for `design`: n buyers are worth 1 + δ with chance h = K/n, else 1.

It asks them all for 1 + δ, and so sells a binomial's share of the stock.
Asking K of them for 1 sells it all, and is a truthful auction that cannot oversell.
"""

from typing import Any

from proofs_tests.algebra import between, multiply, ratio_undoes
from proofs_tests.constructions.optimum import (
    best,
    best_tau,
    final_walk,
    gain,
    line,
    lowering,
    most_gain,
    optimum,
    sales_at,
    surplus,
    walk,
)
from proofs_tests.constructions.rounding import (
    NOBODY,
    design,
    is_pure,
    mean_price,
    mixed,
    mixer,
    mixer_tickets,
    posted,
    redrawn,
    rounded,
    variables,
)
from proofs_tests.constructions.variables import by_price, placed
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
from proofs_tests.part2_structured_solution.search import rank_falls, search_settles
from proofs_tests.part2_structured_solution.walking import last_lottery, lowering_takes_the_room
from proofs_tests.part3_rounding.names import are_offers, posted_offers_earn_the_sum
from proofs_tests.part4_bernoulli.binomial_limit import binomial_sales, crowd, crowd_is_binomial
from proofs_tests.part4_bernoulli.smoothing_limit import level_prices_factor_out, levelled
from proofs_tests.part5_poisson_limit.poisson_identity import the_constant_is_a_share
from proofs_tests.part5_poisson_limit.poisson_sum import the_series_tends_to_its_sum
from proofs_tests.part5_poisson_limit.tv_transfer import binomial_sales_are_nearly_poissons
from proofs_tests.statement import (
    Buyer,
    Lottery,
    Market,
    Offers,
    accepts,
    bought,
    buyer_named,
    c,
    is_market,
    offers_to,
    paid,
    population,
    revenue,
    total,
    unit_left,
)


def rich(h: Any, delta: Any) -> Any:
    """The choice of the price 1 + δ."""
    return Buyer.EMPTY.plus(1 + delta, h)


def member(h: Any, delta: Any) -> Any:
    return rich(h, delta).plus(1, 1 - h)


def is_family(h: Any, delta: Any) -> Any:
    return all_of(h > 0, h < 1, delta > 0)


def all_asked_more(n: Any, h: Any, delta: Any) -> Any:
    return levelled(crowd(n, h), 1 + delta)


@definition
def alike(n: Int, buyer: Buyer) -> Market:
    """n copies of one buyer."""
    return when(n <= 0, Market.EMPTY, alike(n - 1, buyer).plus(buyer))


@definition
def asking_for_one(m: Int) -> Offers:
    """The first m buyers are offered the price 1."""
    return when(m <= 0, Offers.EMPTY, asking_for_one(m - 1).plus(m - 1, 1))


@lemma
def copies_choose_alike(n: Int, buyer: Buyer, at: Real, tau: Real, name: Int) -> Proof:
    """Each name stands for that buyer, and each sum is n times its own term."""
    market, choice = alike(n, buyer), best(buyer, at)
    yield Claim(
        given=[n >= 0],
        shows=[
            population(market) == n,
            implies(between(0, name, n - 1), buyer_named(market, name) == buyer),
            sales_at(market, at) == n * total(choice),
            line(market, at, tau) == n * gain(choice, tau),
            surplus(market, tau) == n * most_gain(buyer, tau),
        ],
        induction=n,
    )
    yield copies_choose_alike(n - 1, buyer, at, tau, name)


@lemma
def the_family_is_a_market(n: Int, h: Real, delta: Real) -> Proof:
    """Each member has a distribution on two rising values."""
    market = alike(n, member(h, delta))
    yield Claim(given=[n >= 0, is_family(h, delta)], shows=[is_market(market)], induction=n)
    yield the_family_is_a_market(n - 1, h, delta)


@lemma
def the_low_price_sells_out(m: Int, n: Int, h: Real, delta: Real, K: Int, name: Int) -> Proof:
    """Each of m ≤ K buyers gets one offer, finds a unit left, and pays 1."""
    buyer, offers = member(h, delta), asking_for_one(m)
    market = alike(n, buyer)
    yield Claim(
        given=[between(0, m, n), m <= K, is_family(h, delta)],
        shows=[
            offers_to(offers, name) == when(between(0, name, m - 1), 1, 0),
            implies(m < K, unit_left(offers, market, K) == 1),
            revenue(offers, market, K) == m,
        ],
        induction=m,
    )
    q = accepts(buyer_named(market, m - 1), 1)
    yield copies_choose_alike(n, buyer, 0, 0, m - 1), unfold(accepts(buyer, 1))
    for k in K - 1, K:
        yield the_low_price_sells_out(m - 1, n, h, delta, k, name)
        yield multiply(q == 1, unit_left(asking_for_one(m - 1), market, k))


@lemma
def the_high_price_fills_the_stock(n: Int, h: Real, delta: Real, K: Int) -> Proof:
    """So the search ends with it at the dear end, and with no room for the walk."""
    buyer = member(h, delta)
    market, low, high, room = final_walk(alike(n, buyer), K)
    yield Claim(
        given=[is_family(h, delta), K >= 1, n * h == K],
        shows=[room == 0, best(buyer, high) == rich(h, delta), low <= high],
    )
    tau = best_tau(market, K)
    yield multiply(h < 1, n), n > K, the_family_is_a_market(n, h, delta), search_settles(market, K)
    for end in low, high:
        yield copies_choose_alike(n, buyer, end, tau, 0)
        yield multiply(gain(best(buyer, end), tau) == most_gain(buyer, tau), n)


@lemma
def without_room_nobody_moves(market: Market, low: Real, high: Real) -> Proof:
    """The last buyer's weight on its cheap choice is 0."""
    yield Claim(
        given=[~market.empty, is_market(market), low <= high],
        shows=[lowering(market, low, high, 0) == 0],
    )
    yield lowering_takes_the_room(market, low, high, 0), rank_falls(market.rest, low, high, 0)
    yield unfold(is_market(market))


@lemma
def the_lp_asks_all_for_more(n: Int, h: Real, delta: Real, low: Real, high: Real) -> Proof:
    """Nobody mixes, and each variable has the price 1 + δ and the chance h."""
    buyer = member(h, delta)
    market = alike(n, buyer)
    point = walk(market, low, high, 0)
    yield Claim(
        given=[n >= 0, is_family(h, delta), low <= high, best(buyer, high) == rich(h, delta)],
        shows=[
            all_of(mixer(market, point) == NOBODY, mixed(point).empty),
            variables(market, point) == all_asked_more(n, h, delta),
        ],
        induction=n,
    )
    grown, one_price = alike(n - 1, buyer).plus(buyer), Lottery.EMPTY.plus(1 + delta, 1, h)
    own = last_lottery(grown, low, high, 0)
    yield the_lp_asks_all_for_more(n - 1, h, delta, low, high), the_family_is_a_market(n, h, delta)
    yield copies_choose_alike(n - 1, buyer, 0, 0, 0), without_room_nobody_moves(grown, low, high)
    yield unfold(own, is_pure(one_price)), implies(n >= 1, own == one_price)
    yield (
        ratio_undoes(paid(one_price), bought(one_price)),
        multiply(mean_price(one_price) == 1 + delta, h),
    )


@lemma
def those_prices_are_posted(m: Int, n: Int, h: Real, delta: Real, z: Real, u: Real) -> Proof:
    """The first m are in order already, have their true chances, and are not redrawn."""
    s, buyer = all_asked_more(m, h, delta), member(h, delta)
    yield Claim(
        given=[between(0, m, n), is_family(h, delta)],
        shows=[
            all_of(
                redrawn(s, NOBODY, z, u) == s, by_price(s) == s, any_of(s.empty, s.z == 1 + delta)
            ),
            are_offers(s, alike(n, buyer), NOBODY),
        ],
        induction=m,
    )
    yield (
        those_prices_are_posted(m - 1, n, h, delta, z, u),
        copies_choose_alike(n, buyer, 0, 0, m - 1),
    )
    yield unfold(
        accepts(buyer, 1 + delta), placed(all_asked_more(m - 1, h, delta), m - 1, 1 + delta, h)
    )


@lemma
def design_earns_a_binomials_sales(n: Int, h: Real, delta: Real, K: Int) -> Proof:
    """It earns (1 + δ)·E[min(Binomial(n, h), K)]."""
    market, low, high, _ = final_walk(alike(n, member(h, delta)), K)
    offers, point = design(market, K), optimum(market, K)
    yield Claim(
        given=[is_family(h, delta), K >= 1, n * h == K],
        shows=[revenue(offers, market, K) == (1 + delta) * binomial_sales(n, h, K)],
    )
    yield (
        the_high_price_fills_the_stock(n, h, delta, K),
        the_lp_asks_all_for_more(n, h, delta, low, high),
    )
    yield those_prices_are_posted(n, n, h, delta, *mixer_tickets(market, point)[0])
    yield unfold(offers, rounded(market, point, K)), offers == posted(all_asked_more(n, h, delta))
    yield posted_offers_earn_the_sum(all_asked_more(n, h, delta), market, K)
    yield level_prices_factor_out(crowd(n, h), 1 + delta, K), crowd_is_binomial(n, h, K)


@lemma
def the_share_tends_to_the_constant(K: Int, n: Int, delta: Real, name: Int) -> Proof:
    """On the family, `design` earns at most (1 + δ)·(c(K) + K/n) of the K that other posted prices
    earn, with one offer a buyer at most. So it earns no more than that of the optimal auction."""
    h = K / n
    market, rival = alike(n, member(h, delta)), asking_for_one(K)
    yield Claim(
        given=[K >= 1, n > K, delta > 0],
        shows=[
            is_market(market),
            offers_to(rival, name) <= when(between(0, name, n - 1), 1, 0),
            revenue(rival, market, K) == K,
            revenue(design(market, K), market, K) <= (1 + delta) * (c(K) + h) * K,
        ],
    )
    yield multiply(h < 1, n), all_of(is_family(h, delta), n * h == K)
    yield the_family_is_a_market(n, h, delta), the_low_price_sells_out(K, n, h, delta, K, name)
    yield design_earns_a_binomials_sales(n, h, delta, K)
    yield binomial_sales_are_nearly_poissons(n, h, K), the_series_tends_to_its_sum(K, K + 1)
    yield multiply(binomial_sales(n, h, K) <= K * (c(K) + h), 1 + delta)


@lemma
def no_larger_constant_holds(K: Int, n: Int, delta: Real, gap: Real) -> Proof:
    """That share is within any gap of c(K), once both δ and K/n are at most a third of the gap."""
    h = K / n
    market = alike(n, member(h, delta))
    yield Claim(
        given=[K >= 1, n > K, delta > 0, 3 * delta <= gap, 3 * h <= gap],
        shows=[revenue(design(market, K), market, K) <= (c(K) + gap) * K],
    )
    yield the_share_tends_to_the_constant(K, n, delta, 0), the_constant_is_a_share(K)
    yield multiply(h < 1, n), multiply(h <= 1, delta), multiply(c(K) <= 1, delta)
    yield multiply((1 + delta) * (c(K) + h) <= c(K) + gap, K)
