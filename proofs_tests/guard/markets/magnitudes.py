"""A hard small market with very large, very small or nearly equal numbers."""

import math
from collections.abc import Callable
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, each_changed, scaled
from proofs_tests.guard.markets.extent import FINEST_HAIR, span_of
from proofs_tests.guard.markets.families import ONE, ZERO
from proofs_tests.oracles.crowds import lp_value

TEN = Fraction(10)

Stretch = Callable[[Random, Instance, int], Instance]  # from chance, a market and the exponent


def decades(number: float | Fraction) -> int:
    """Rounded down."""
    return math.floor(math.log10(number) + 1e-9)


def tiny_values(random: Random, market: Instance, exponent: int) -> Instance:
    return scaled(market, TEN ** (-exponent - decades(span_of(market).lowest_value)))


def huge_values(random: Random, market: Instance, exponent: int) -> Instance:
    return scaled(market, TEN ** (exponent + decades(1 / span_of(market).highest_value)))


def rare_sales(random: Random, market: Instance, exponent: int) -> Instance:
    factor = min(ONE, TEN ** (-exponent - decades(span_of(market).lowest_chance)))

    def thinned(buyer: Buyer) -> Buyer:
        chances = {value: p * factor for value, p in buyer.items() if value}
        return {ZERO: 1 - sum(chances.values(), ZERO), **chances}

    rare = each_changed(market, thinned)
    return tiny_values(random, rare, exponent) if random.random() < 0.5 else rare


def with_rarer_top(buyer: Buyer, factor: Fraction) -> Buyer:
    """The top value multiplied and its chance divided, so that it earns the same."""
    *lower, top = sorted(value for value in buyer if buyer[value])
    below = lower[-1] if lower else ZERO
    rest = {value: buyer[value] for value in lower}
    rest[below] = rest.get(below, ZERO) + buyer[top] * (1 - 1 / factor)
    return {**rest, top * factor: buyer[top] / factor}


def jackpot(random: Random, market: Instance, exponent: int) -> Instance:
    """The best top value becomes as rare as it can, and as high."""
    tops = [(max(v for v in buyer if buyer[v]), buyer) for buyer in market.buyers]
    top, kind = max(tops, key=lambda pair: pair[0] * pair[1][pair[0]])
    if not top:
        return market
    room = min(exponent + decades(kind[top]), exponent + decades(1 / top))
    return changing(market, kind, with_rarer_top(kind, TEN ** max(room, 0)))


def beside_a_giant(random: Random, market: Instance, exponent: int) -> Instance:
    """One more buyer, who matters little but dwarfs every other value."""
    worth = TEN ** (3 - decades(lp_value(*market)))
    giant = {ZERO: 1 - TEN**-exponent, TEN**exponent: TEN**-exponent}
    return Instance([*scaled(market, worth).buyers, giant], market.K)


def beside_dust(random: Random, market: Instance, exponent: int) -> Instance:
    dust = {TEN**-exponent: ONE}
    return Instance([dust, *huge_values(random, market, exponent).buyers], market.K)


def twin_values(random: Random, market: Instance, exponent: int) -> Instance:
    """Each value gets a neighbour a hair above, with a little of its chance."""
    hair, part = TEN ** -min(exponent, FINEST_HAIR), Fraction(1, 1000)

    def twinned(buyer: Buyer) -> Buyer:
        twins = {value * (1 + hair): p * part for value, p in buyer.items() if value}
        rest = {value: p * (1 - part) if value else p for value, p in buyer.items()}
        return buyer if twins.keys() & rest.keys() else rest | twins

    return each_changed(market, twinned)


def squeezed(random: Random, market: Instance, exponent: int) -> Instance:
    """All the prices keep their order, a hair apart."""
    values = sorted({value for buyer in market.buyers for value in buyer} | {ZERO})
    hair = 2 * TEN ** -min(exponent, random.choice([9, 11, FINEST_HAIR]))
    moved = {value: 1 + place * hair if place else ZERO for place, value in enumerate(values)}
    return each_changed(market, lambda buyer: {moved[value]: p for value, p in buyer.items()})


STRETCHES: list[Stretch] = [
    tiny_values,
    jackpot,
    beside_dust,
    rare_sales,
    twin_values,
    beside_a_giant,
    huge_values,
    squeezed,
]
