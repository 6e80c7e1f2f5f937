"""A market with very large, very small or nearly equal numbers."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import (
    Buyer,
    Instance,
    changing,
    each_changed,
    kinds_of,
    scaled,
    support,
)
from proofs_tests.markets.parts import ONE, TEN, ZERO, decades, with_demand_times, with_rarer_top
from proofs_tests.markets.sizes import FINEST_GAP, Size, span_of
from proofs_tests.markets.transforms import Transforms
from proofs_tests.oracles.crowds import lp_value

MAGNITUDES = Transforms()


@MAGNITUDES.add
def tiny_values(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market scaled down, until the lowest value is at the size's exponent."""
    return scaled(market, TEN ** (-size.exponent - decades(span_of(market).lowest_value)))


@MAGNITUDES.add
def huge_values(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market scaled up, until the highest value is at the size's exponent."""
    return scaled(market, TEN ** (size.exponent + decades(1 / span_of(market).highest_value)))


@MAGNITUDES.add
def rare_sales(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with demand lowered until its least chance is at the size's exponent."""
    factor = min(ONE, TEN ** (-size.exponent - decades(span_of(market).lowest_chance)))
    return each_changed(market, lambda buyer: with_demand_times(buyer, factor))


@MAGNITUDES.add
def rare_tiny_sales(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with tiny values and tiny chances, whose product is tinier still."""
    return tiny_values(random, rare_sales(random, market, size), size)


@MAGNITUDES.add
def jackpot(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with its best-earning top value made as rare and as high as allowed."""
    tops = [(support(kind)[-1], kind) for kind in kinds_of(market)]
    top, kind = max(tops, key=lambda pair: pair[0] * pair[1][pair[0]])
    room = size.exponent + min(decades(kind[top]), decades(1 / top))
    return changing(market, kind, with_rarer_top(kind, TEN ** max(room, 0)))


@MAGNITUDES.add
def beside_a_giant(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with one more buyer, who matters little but dwarfs every other value."""
    worth, odds = TEN ** (3 - decades(lp_value(*market))), TEN**size.exponent
    return Instance([*scaled(market, worth).buyers, {ZERO: 1 - 1 / odds, odds: 1 / odds}], market.K)


@MAGNITUDES.add
def beside_a_tiny_value(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with huge values, beside one buyer with a tiny one."""
    tiny = {TEN**-size.exponent: ONE}
    return Instance([tiny, *huge_values(random, market, size).buyers], market.K)


@MAGNITUDES.add
def twin_values(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with a rare neighbour just above each value."""
    gap, part = TEN ** -min(size.exponent, FINEST_GAP), Fraction(1, 1000)

    def twinned(buyer: Buyer) -> Buyer:
        twins = {value * (1 + gap): p * part for value, p in buyer.items() if value}
        rest = {value: p * (1 - part) if value else p for value, p in buyer.items()}
        return buyer if twins.keys() & rest.keys() else rest | twins

    return each_changed(market, twinned)


@MAGNITUDES.add
def squeezed(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with all its values a tiny gap apart, in their order."""
    values = sorted({value for kind in kinds_of(market) for value in kind} | {ZERO})
    gap = 2 * TEN ** -min(size.exponent, random.choice([9, 11, FINEST_GAP]))
    moved = {value: 1 + place * gap if place else ZERO for place, value in enumerate(values)}
    return each_changed(market, lambda buyer: {moved[value]: p for value, p in buyer.items()})
