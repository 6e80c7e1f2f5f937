"""The numbers and buyers that generators, transforms and the shrinker make markets of."""

import math
from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, support

ZERO, ONE, TEN = Fraction(0), Fraction(1), Fraction(10)


def decades(number: float | Fraction) -> int:
    """Returns the number's logarithm to base 10, rounded down."""
    return math.floor(math.log10(number) + 1e-9)


def fine_step(count: int) -> Fraction:
    """Returns a power of ten, so small that this many steps stay below 1/4."""
    return TEN ** decades(Fraction(1, 4 * count))


def tiny(random: Random, most_zeros: int = 6) -> Fraction:
    """Returns 1, 2 or 5, over a power of ten."""
    return Fraction(random.choice([1, 2, 5]), 10 ** random.randint(1, most_zeros))


def portion(random: Random) -> Fraction:
    """Returns a number strictly between 0 and 1, and often next to 0, 1/2 or 1."""
    edge = tiny(random, 3) / 2
    near = [edge, 1 - edge, ONE / 2 - edge, ONE / 2 + edge]
    return random.choice(near) if random.random() < 0.6 else Fraction(random.randint(1, 19), 20)


def with_tails(*tails: tuple[Fraction, Fraction]) -> Buyer:
    """Returns the buyer who accepts each price with that chance. Prices fall, and chances rise."""
    masses: Buyer = {}
    reached = ZERO
    for price, chance in [*tails, (ZERO, ONE)]:
        masses[price] = masses.get(price, ZERO) + chance - reached
        reached = chance
    return {value: mass for value, mass in masses.items() if mass}


def crowd(n: int, demand: Fraction, price: Fraction = ONE) -> list[Buyer]:
    """Returns n alike buyers, who together want `demand` units at this price."""
    return [with_tails((price, min(ONE, demand / n)))] * n


def indifferent(tau: Fraction, low: Fraction, often: Fraction, seldom: Fraction) -> Buyer:
    """Returns a buyer with two prices. At τ, the price `low`, accepted `often`, ties with a
    higher one, accepted `seldom`."""
    return with_tails((tau + (low - tau) * often / seldom, seldom), (low, often))


def with_top(buyer: Buyer, value: Fraction, chance: Fraction) -> Buyer:
    """Returns the buyer with its top value moved, and given this chance. The value below makes
    up the difference, or the likeliest one if that has too little. The buyer stays as it is if
    neither can."""
    top = support(buyer)[-1]
    rest = {v: p for v, p in buyer.items() if v < top and p} or {ZERO: ZERO}
    spare = buyer[top] - chance
    for other in max(rest), max(rest, key=rest.__getitem__):
        if rest[other] + spare >= 0 and value > max(rest):
            moved = rest | {other: rest[other] + spare, value: chance}
            return {v: p for v, p in moved.items() if p}
    return buyer


def with_rarer_top(buyer: Buyer, factor: Fraction) -> Buyer:
    """Returns the buyer with the top value multiplied and its chance divided, so that it earns
    the same."""
    top = support(buyer)[-1]
    return with_top(buyer, top * factor, buyer[top] / factor)


def with_demand_times(buyer: Buyer, factor: Fraction) -> Buyer:
    """Returns the buyer with the chance of each positive value multiplied by a factor of at most
    1."""
    chances = {value: p * factor for value, p in buyer.items() if value}
    return {ZERO: 1 - sum(chances.values(), ZERO), **chances} if factor < 1 else buyer
