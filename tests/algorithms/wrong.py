"""Plausible mistakes. The stored market "refutes NAME" proves each one wrong."""

import math
from fractions import Fraction

from tests.algorithms.parts import (
    best_tau,
    better,
    candidates,
    demand,
    highest_first,
    prices_at,
    repaired,
    solve,
    steps,
    tail,
)

WRONG = {}


def wrong(algorithm):
    WRONG[algorithm.__name__] = algorithm
    return algorithm


# Rounding the buyer who mixes


@wrong
def rounds_to_the_higher_price(buyers, units):
    prices, mixer = solve(buyers, units)
    return highest_first({mixer[0]: mixer[1], **prices} if mixer else prices)


@wrong
def rounds_to_the_lower_price(buyers, units):
    return highest_first(candidates(buyers, units)[1])


@wrong
def rounds_to_the_likelier_price(buyers, units):
    prices, mixer = solve(buyers, units)
    if mixer and (mixer[0] not in prices or mixer[2] > Fraction(1, 2)):
        prices[mixer[0]] = mixer[1]
    return highest_first(prices)


@wrong
def rounds_to_the_price_that_sells_more(buyers, units):
    prices, mixer = solve(buyers, units)
    if mixer:
        i, low, weight = mixer
        high_sales = (1 - weight) * tail(buyers[i], prices[i]) if i in prices else 0
        if weight * tail(buyers[i], low) > high_sales:
            prices[i] = low
    return highest_first(prices)


@wrong
def rounds_to_the_price_that_earns_more_in_the_lp(buyers, units):
    prices, mixer = solve(buyers, units)
    if mixer:
        i, low, weight = mixer
        high = prices.get(i, 0)
        if weight * low * tail(buyers[i], low) > (1 - weight) * high * tail(buyers[i], high):
            prices[i] = low
    return highest_first(prices)


@wrong
def rounds_by_the_lp_objective(buyers, units):
    def objective(prices):
        return sum(price * tail(buyers[i], price) for i, price in prices.items())

    return highest_first(max(candidates(buyers, units), key=objective))


@wrong
def averages_the_two_prices(buyers, units):
    prices, mixer = solve(buyers, units)
    if mixer:
        i, low, weight = mixer
        prices[i] = weight * low + (1 - weight) * prices.get(i, low)
    return highest_first(prices)


@wrong
def drops_the_mixer(buyers, units):
    prices, mixer = solve(buyers, units)
    return [offer for offer in highest_first(prices) if not mixer or offer[0] != mixer[0]]


@wrong
def neglects_a_weight_below_one_percent(buyers, units):
    prices, mixer = solve(buyers, units)
    if mixer and mixer[0] in prices and mixer[2] < Fraction(1, 100):
        return highest_first(prices)
    return repaired(buyers, units)


@wrong
def compares_as_if_one_unit(buyers, units):
    return better(buyers, 1, candidates(buyers, units))


# Counting the stock


@wrong
def one_unit_too_many(buyers, units):
    return better(buyers, units, candidates(buyers, units + 1))


@wrong
def one_unit_too_few(buyers, units):
    return better(buyers, units, candidates(buyers, max(1, units - 1)))


@wrong
def monopoly_prices(buyers, units):
    return highest_first(prices_at(buyers, 0))


@wrong
def asks_only_the_top_k(buyers, units):
    return repaired(buyers, units)[:units]


@wrong
def stops_before_demand_reaches_k(buyers, units):
    offers = repaired(buyers, units)
    while len(offers) > 1 and demand(buyers, dict(offers)) >= units:
        offers.pop()
    return offers


@wrong
def caps_the_stock_at_16(buyers, units):
    return better(buyers, units, candidates(buyers, min(units, 16)))


# The order


@wrong
def lowest_price_first(buyers, units):
    return better(buyers, units, candidates(buyers, units), lambda p: highest_first(p)[::-1])


@wrong
def keeps_the_given_order(buyers, units):
    return better(buyers, units, candidates(buyers, units), lambda prices: sorted(prices.items()))


@wrong
def sorts_by_expected_payment(buyers, units):
    def order(prices):
        return sorted(prices.items(), key=lambda o: -o[1] * tail(buyers[o[0]], o[1]))

    return better(buyers, units, candidates(buyers, units), order)


@wrong
def sorts_prices_as_text(buyers, units):
    return sorted(repaired(buyers, units), key=lambda offer: str(offer[1]), reverse=True)


# Ties


@wrong
def breaks_all_ties_high(buyers, units):
    return highest_first(prices_at(buyers, best_tau(buyers, units), max))


@wrong
def breaks_all_ties_low(buyers, units):
    return highest_first(prices_at(buyers, best_tau(buyers, units), min))


@wrong
def breaks_all_ties_alike(buyers, units):
    tau = best_tau(buyers, units)
    return better(buyers, units, [prices_at(buyers, tau, ties) for ties in (min, max)])


@wrong
def forgets_identical_buyers(buyers, units):
    distinct = [buyer if buyer not in buyers[:i] else {0: 1} for i, buyer in enumerate(buyers)]
    return repaired(distinct, units)


# The model


@wrong
def buys_only_above_the_price(buyers, units):
    def strict_steps(buyer):
        return steps(buyer, lambda buyer, price: tail(buyer, price) - buyer[price])

    return better(buyers, units, candidates(buyers, units, strict_steps))


@wrong
def takes_the_values_as_sorted(buyers, units):
    relabelled = [dict(zip(sorted(buyer), buyer.values(), strict=True)) for buyer in buyers]
    return repaired(relabelled, units)


@wrong
def one_price_for_everyone(buyers, units):
    values = {value for prices in candidates(buyers, units) for value in prices.values()}
    return better(buyers, units, [dict.fromkeys(range(len(buyers)), v) for v in values] or [{}])


@wrong
def stops_at_the_first_peak(buyers, units):
    def up_to_the_peak(buyer):
        prices = sorted((value for value in buyer if buyer[value]), reverse=True)
        earnings = [price * tail(buyer, price) for price in prices]
        peak = next((j for j in range(1, len(prices)) if earnings[j] < earnings[j - 1]), None)
        return steps({price: buyer[price] for price in prices[:peak]})

    return better(buyers, units, candidates(buyers, units, up_to_the_peak))


# Precision and size


@wrong
def ignores_rare_values(buyers, units):
    return repaired([{v: p for v, p in b.items() if p >= 1e-5} for b in buyers], units)


@wrong
def rounds_prices_down_to_cents(buyers, units):
    return [(i, Fraction(math.floor(100 * price), 100)) for i, price in repaired(buyers, units)]


@wrong
def bisects_to_a_fixed_tolerance(buyers, units):
    tau = best_tau(buyers, units)
    if tau < Fraction(1, 10**6):
        return highest_first(prices_at(buyers, 0))
    return repaired(buyers, units)


@wrong
def shaves_one_percent(buyers, units):
    return [(i, price * Fraction(99, 100)) for i, price in repaired(buyers, units)]


@wrong
def raises_each_price_slightly(buyers, units):
    return [(i, price + Fraction(1, 10**18)) for i, price in repaired(buyers, units)]


@wrong
def reads_the_first_200_buyers(buyers, units):
    return repaired(buyers[:200], units)


@wrong
def keeps_the_16_highest_values(buyers, units):
    return repaired([dict(sorted(buyer.items())[-16:]) for buyer in buyers], units)
