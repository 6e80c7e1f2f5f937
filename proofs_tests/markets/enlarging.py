"""A hard small market with many buyers, units or values, and as hard as before."""

from fractions import Fraction
from functools import partial
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, support
from proofs_tests.markets.parts import ONE, TEN, ZERO, decades, fine_step
from proofs_tests.markets.sizes import Size
from proofs_tests.markets.transforms import Transforms
from proofs_tests.oracles.crowds import lp_value, marginal_price

HIDING, RARE_BUYERS, SURE_BUYERS, PADDING = (Transforms() for _ in range(4))
MOST_PADDED_VALUES = 3_300  # over all the buyers

# Among buyers who deserve no offer, though each may look better than those who do


@HIDING.add
def among_idle_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market filled up with buyers who are worth 0."""
    return _joined_by(market, {ZERO: ONE}, size.buyers)


@HIDING.add
def among_cheap_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market filled up with sure buyers who are too cheap for an offer."""
    return _joined_by(market, {_too_cheap(market): ONE}, size.buyers)


@HIDING.add
def among_cheap_coins(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market filled up with cheap buyers who are worth 0 half of the time."""
    return _joined_by(market, {ZERO: ONE / 2, _too_cheap(market): ONE / 2}, size.buyers)


def _too_cheap(market: Instance) -> Fraction:
    """Returns a short number just below τ*."""
    return Fraction(f"{float(marginal_price(*market)) * 0.94:.1e}") or _typical(market) / 10**6


# Among buyers who all deserve an offer, and hardly ever buy


@RARE_BUYERS.add
def among_dear_rare_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market filled up with buyers who almost never buy, at twice the top price."""
    return _with_rare_buyers(market, 2 * _top(market), size.buyers)


@RARE_BUYERS.add
def among_cheap_rare_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market filled up with rare buyers, at a price that just deserves an offer."""
    return _with_rare_buyers(market, _just_enough(market) or _top(market), size.buyers)


def _with_rare_buyers(market: Instance, price: Fraction, n: int) -> Instance:
    """Returns the market filled up with rare buyers. Together they bring at most a hundredth of
    the LP's value."""
    chance = TEN ** decades(min(lp_value(*market) / price, ONE) / (100 * n))
    return _joined_by(market, {ZERO: 1 - chance, price: chance}, n)


# Beside sure buyers, who take all the units but the market's own


@SURE_BUYERS.add
def beside_cheap_sure_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with more units, for sure buyers who just deserve one."""
    return _with_sure_buyers(market, _just_enough(market) or _typical(market) / size.units, size)


@SURE_BUYERS.add
def beside_typical_sure_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with more units, for sure buyers at about the mean price."""
    return _with_sure_buyers(market, max(_just_enough(market), _typical(market)), size)


@SURE_BUYERS.add
def beside_dear_sure_buyers(random: Random, market: Instance, size: Size) -> Instance:
    """Returns the market with more units, for sure buyers at twice the top price."""
    return _with_sure_buyers(market, 2 * _top(market), size)


def _with_sure_buyers(market: Instance, price: Fraction, size: Size) -> Instance:
    """Returns the market with more sure buyers: one for each added unit, so the others compete
    as before."""
    extra = max(0, size.units - market.K)
    return Instance([*market.buyers, *[{price: ONE}] * extra], market.K + extra)


def _joined_by(market: Instance, other: Buyer, n: int) -> Instance:
    """Returns the market with copies of another buyer, up to n in all."""
    return Instance([*market.buyers, *[other] * (n - len(market.buyers))], market.K)


def _top(market: Instance) -> Fraction:
    """Returns the highest value that can occur."""
    return max(support(kind)[-1] for kind in kinds_of(market))


def _typical(market: Instance) -> Fraction:
    """Returns the LP's value for each unit."""
    return Fraction(lp_value(*market), market.K)


def _just_enough(market: Instance) -> Fraction:
    """Returns a price just above the LP's τ."""
    return marginal_price(*market) * Fraction(101, 100)


# With more values, of which none is worth asking


def _padded(places: list[str], random: Random, market: Instance, size: Size) -> Instance:
    """Lengthens menus, kind by kind, while there is room."""
    room, kinds = MOST_PADDED_VALUES, kinds_of(market)
    for kind in random.sample(kinds, len(kinds)):
        if room > 0 and len(kind) < size.values:
            room -= size.values * market.buyers.count(kind)
            market = changing(market, kind, _with_pads(random, kind, size.values, places))
    return market


def _with_pads(random: Random, buyer: Buyer, size: int, places: list[str]) -> Buyer:
    """Returns one buyer, with more values in each of these places."""
    buyer = {value: buyer[value] for value in support(buyer)}
    values, count, step = list(buyer), (size - len(buyer)) // len(places), fine_step(size)
    positive = [value for value in values if value] or [ONE]
    for place in places:
        at = random.randrange(len(values))
        source, share = values[at], Fraction(1, 10**4)
        if place == "above":
            source, start, gap = values[-1], positive[-1] * 2, positive[-1] * step * 4
        elif place == "below":  # they take the whole chance of a value of 0
            source, start, gap = values[0], positive[0] * step, positive[0] * step
            share = share if source else ONE
        elif place == "between":
            gap = ([*values, 2 * positive[-1]][at + 1] - source) * step
            start = source + gap
        else:  # just above one value, with nearly all of its chance or nearly none
            gap = (source or positive[0]) * step / 1000
            start, share = source + gap, 1 - share if place == "smeared" else share
        if count > 0 and source in buyer:
            each = buyer[source] * share / count
            padded = buyer | dict.fromkeys((start + j * gap for j in range(count)), each)
            if len(padded) == len(buyer) + count:  # no pad has fallen on a value
                buyer = padded | {source: buyer[source] * (1 - share)}
    return {value: p for value, p in sorted(buyer.items(), key=lambda pair: pair[0]) if p}


for _places in [
    "above",
    "below",
    "between",
    "smeared",
    "closely",
    "above_below",
    "above_between_below",
]:
    PADDING.add(partial(_padded, _places.split("_")), f"padded_{_places}")
