"""Ways to speed the algorithm up that break it. Each comes with a market that proves it wrong."""

import math
from fractions import Fraction
from random import Random

import numpy as np

from proofs_tests.examples.markets import AGAINST_HIGHER_PRICE, AGAINST_LOWER_PRICE
from proofs_tests.examples.model import Instance, instance, parse_buyer
from tests.algorithms import wrong
from tests.algorithms.parts import best_tau, candidates, highest_first, prices_at, steps, tail
from tests.algorithms.quick import better, repaired

SHORTCUTS, WITNESSES = {}, {}


def refuted_by(market):
    def register(algorithm):
        SHORTCUTS[algorithm.__name__], WITNESSES[algorithm.__name__] = algorithm, market
        return algorithm

    return register


def crowded(K, *runs):
    return Instance([buyer for copies, text in runs for buyer in [parse_buyer(text)] * copies], K)


def behind(market, copies, text="0: 1"):
    return Instance([parse_buyer(text)] * copies + market.buyers, market.K)


def one_buyer(*tails):
    """From (value, chance) pairs; the first value takes the chance that is left."""
    buyer = {Fraction(value): Fraction(chance) for value, chance in tails}
    buyer[Fraction(tails[0][0])] += 1 - sum(buyer.values())
    return Instance([buyer], 1)


def rare(value, zeros):
    return f"0: {1 - Fraction(1, 10**zeros)}, {value}: 1e-{zeros}"


def among(buyers, chosen, units):
    chosen = list(chosen)
    return [(chosen[i], price) for i, price in repaired([buyers[i] for i in chosen], units)]


def with_menus(buyers, units, kept):
    """Each value is rounded down to the nearest that is kept."""

    def thinned(buyer):
        values, menu, level = set(kept(sorted(buyer), buyer)), {}, Fraction(0)
        for value in sorted(buyer):
            level = value if value in values else level
            menu[level] = menu.get(level, 0) + buyer[value]
        return menu

    return repaired(list(map(thinned, buyers)), units)


# Tolerances


@refuted_by(instance(1, "1e-13: 1"))
def ignores_a_gain_below_1e_12(buyers, units):
    return [(i, v) for i, v in repaired(buyers, units) if v * tail(buyers[i], v) >= 1e-12]


@refuted_by(instance(1, rare(1, 25)))
def ignores_a_chance_below_1e_24(buyers, units):
    return repaired([{v: p for v, p in b.items() if p >= 1e-24} for b in buyers], units)


@refuted_by(instance(1, "1e6: 1", rare("1e30", 30)))
def ignores_values_far_below_the_top(buyers, units):
    top = max((max(buyer) for buyer in buyers), default=0)
    return [(i, price) for i, price in repaired(buyers, units) if price * 10**20 >= top]


@refuted_by(instance(1, "1: 999/1000, 1.0000000000001: 1/1000"))
def merges_nearly_equal_values_upwards(buyers, units):
    def highest_twin(buyer, price):
        return max(value for value in buyer if value <= price * (1 + Fraction(1, 10**11)))

    return [(i, highest_twin(buyers[i], price)) for i, price in repaired(buyers, units)]


# Narrow number types


@refuted_by(instance(1, rare(1, 20)))
def takes_tails_as_one_minus_the_rest(buyers, units):
    def rough_tail(buyer, price):
        if max(tail(buyer, price), 0) > 1e-15:
            return tail(buyer, price)
        return max(0, 1 - sum(float(p) for value, p in buyer.items() if value < price))

    return better(buyers, units, candidates(buyers, units, lambda b: steps(b, rough_tail)))


@refuted_by(instance(1, rare("1e-30", 30)))
def keeps_earnings_in_float32(buyers, units):
    return [(i, v) for i, v in repaired(buyers, units) if np.float32(v * tail(buyers[i], v)) > 0]


@refuted_by(instance(1, "1e29: 1"))
def clips_prices_to_96_bits(buyers, units):
    return [(i, min(price, 2**95)) for i, price in repaired(buyers, units)]


@refuted_by(behind(instance(1, "1: 1"), 2**16))
def keeps_buyers_in_uint16(buyers, units):
    return list({i % 2**16: price for i, price in repaired(buyers, units)}.items())


@refuted_by(crowded(300, (300, "1: 1")))
def keeps_units_in_uint8(buyers, units):
    return repaired(buyers, units if units > len(buyers) else min(units, 255))


# Thinned and merged menus


@refuted_by(one_buyer((1, 0), *((value, "1e-4") for value in range(2, 66))))
def looks_at_the_64_dearest_prices(buyers, units):
    return with_menus(buyers, units, lambda values, _: values[-64:])


@refuted_by(one_buyer((0, 0), (1, "1/2"), *((value, "1e-8") for value in range(2, 600))))
def keeps_every_other_price_of_500(buyers, units):
    return with_menus(buyers, units, lambda values, _: values[:: 1 + (len(values) > 500)])


@refuted_by(one_buyer((0, 0), *((Fraction(j, 10**6), "1/200") for j in range(1, 150)), (9, "1e-3")))
def keeps_the_128_likeliest_prices(buyers, units):
    return with_menus(buyers, units, lambda values, b: sorted(values, key=b.get)[-128:])


@refuted_by(one_buyer((1, 0), *((value, "1e-8") for value in range(2, 1002))))
def uses_an_even_grid_past_1000_values(buyers, units):
    def gridded(values, _):
        cells = {math.ceil(value / values[-1] * 100): value for value in values if value}
        return cells.values() if len(values) > 1000 else values

    return with_menus(buyers, units, gridded)


def thinned_to_quantiles(buyers, units, longest, parts, keeps_the_top=True):
    """Of a long menu, the dearest price that sells with each chance j/parts."""

    def kept(values, buyer):
        if len(values) <= longest:
            return values
        chosen, reached, level = [values[-1]] * keeps_the_top, 0, 1
        for value in reversed(values):
            if (reached := reached + buyer[value]) * parts >= level:
                chosen.append(value)
                level = math.floor(reached * parts) + 1
        return chosen

    return with_menus(buyers, units, kept)


def with_a_long_tail(values):
    usual = [(1 + Fraction(j, 100), Fraction(998, 1000 * values)) for j in range(values)]
    return one_buyer(*usual, (100_000, "9e-4"), (200_000, "1e-6"))


@refuted_by(with_a_long_tail(100))
def keeps_the_percentiles_of_100_prices(buyers, units):
    return thinned_to_quantiles(buyers, units, 100, 100)


@refuted_by(with_a_long_tail(300))
def keeps_256_quantiles_and_no_top(buyers, units):
    return thinned_to_quantiles(buyers, units, 256, 256, keeps_the_top=False)


@refuted_by(with_a_long_tail(1_000))
def keeps_1000_quantiles(buyers, units):
    return thinned_to_quantiles(buyers, units, 1_000, 1_000)


def tight_crowd_with(neighbours):
    """Only the price 1 will do, and each value just below it has a tiny chance."""
    n, tiny = 200, Fraction(1, 10**9)
    menu = {1 - Fraction(j, 1000): tiny for j in range(1, neighbours + 1)}
    menu |= {Fraction(1): Fraction(1, n), Fraction(0): 1 - Fraction(1, n) - neighbours * tiny}
    return Instance([menu] * n, 1)


@refuted_by(tight_crowd_with(100))
def asks_one_percent_less_on_a_long_menu(buyers, units):
    def lowered(buyer, price):
        return min(v for v in buyer if 100 * v >= 99 * price) if len(buyer) > 100 else price

    return [(i, lowered(buyers[i], price)) for i, price in repaired(buyers, units)]


# Two conditions at once


@refuted_by(behind(instance(1, rare(1, 11)), 200))
def ignores_rare_values_in_a_crowd(buyers, units):
    least = 1e-10 if len(buyers) > 200 else 0
    return repaired([{v: p for v, p in b.items() if p >= least} for b in buyers], units)


@refuted_by(behind(WITNESSES["looks_at_the_64_dearest_prices"], 200))
def looks_at_the_dearest_prices_in_a_crowd(buyers, units):
    return (looks_at_the_64_dearest_prices if len(buyers) > 200 else repaired)(buyers, units)


# Samples and shortlists of buyers


@refuted_by(behind(instance(1, "1: 1"), 20_000))
def reads_the_first_20000_buyers(buyers, units):
    return repaired(buyers[:20_000], units)


@refuted_by(behind(instance(1, "1: 1", "0: 1/2, 10: 1/2"), 6_000, "1/2: 1"))
def solves_a_sample_of_5000(buyers, units):
    if len(buyers) <= 5_000:
        return repaired(buyers, units)
    return among(buyers, Random(2).sample(range(len(buyers) - 1), 5_000), units)


@refuted_by(crowded(1, (2_000, "1: 1"), (20, "0: 99/100, 50: 1/100")))
def shortlists_2000_by_their_own_revenue(buyers, units):
    def alone(i):
        return -max(float(value) * float(tail(buyers[i], value)) for value in buyers[i])

    return among(buyers, sorted(range(len(buyers)), key=alone)[:2_000], units)


@refuted_by(behind(instance(1, "1: 1"), 3_000, rare(2, 6)))
def shortlists_3000_by_their_top_value(buyers, units):
    ranked = sorted(range(len(buyers)), key=lambda i: -float(max(buyers[i])))
    return among(buyers, ranked[:3_000], units)


@refuted_by(crowded(1, (20_000, "0: 19999/20000, 1: 1/20000")))
def makes_at_most_10000_offers(buyers, units):
    return repaired(buyers, units)[:10_000]


@refuted_by(crowded(1, (3_000, "0: 2999/3000, 1: 1/3000")))
def drops_one_in_a_hundred_of_2000_offers(buyers, units):
    offers = repaired(buyers, units)
    is_long = len(offers) > 2_000 and units == 1
    return offers[:100] + offers[100 + len(offers) // 100 :] if is_long else offers


@refuted_by(crowded(120, (12_000, "0: 99/100, 1: 1/100")))
def plans_offers_for_less_stock_in_a_crowd(buyers, units):
    return repaired(buyers, units * 98 // 100 if 100 < units < len(buyers) // 20 else units)


# Another method past some size


@refuted_by(behind(AGAINST_LOWER_PRICE, 1_000))
def lower_price_past_1000_buyers(buyers, units):
    return (wrong.rounds_to_the_lower_price if len(buyers) > 1_000 else repaired)(buyers, units)


@refuted_by(behind(AGAINST_HIGHER_PRICE, 50_000))
def higher_price_past_50000_buyers(buyers, units):
    return (wrong.rounds_to_the_higher_price if len(buyers) > 50_000 else repaired)(buyers, units)


@refuted_by(behind(instance(1, "1: 1", "0: 9/10, 12: 1/10"), 30_000))
def unsorted_past_30000_buyers(buyers, units):
    offers = repaired(buyers, units)
    return sorted(offers) if len(buyers) > 30_000 else offers


@refuted_by(behind(instance(1, "1: 9/10, 2: 1/10", "0: 1/2, 1: 1/2"), 15_000))
def likelier_price_past_15000_buyers(buyers, units):
    return (wrong.rounds_to_the_likelier_price if len(buyers) > 15_000 else repaired)(buyers, units)


@refuted_by(crowded(600, (1_200, "1: 3/4, 5/2: 1/4")))
def no_tie_breaking_past_500_units(buyers, units):
    if min(units, len(buyers)) > 500:
        return highest_first(prices_at(buyers, best_tau(buyers, units)))
    return repaired(buyers, units)


@refuted_by(crowded(200, (400, "0: 1/2, 1: 1/2")))
def holds_back_stock_past_100_units(buyers, units):
    return repaired(buyers, units * 95 // 100 if 100 < units < len(buyers) else units)
