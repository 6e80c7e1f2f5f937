"""The large forms of a hard small market. Each takes its variants in turn, at a given size."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Buyer, Instance, changing, kinds_of, support
from proofs_tests.guard.markets.families import ONE, ZERO
from proofs_tests.guard.markets.magnitudes import STRETCHES, TEN, decades
from proofs_tests.oracles.crowds import lp_value, marginal_price

MOST_PADDED_VALUES = 3  # times the size, over all the buyers


def stretched(random: Random, core: Instance, exponent: int, turn: int) -> Instance:
    return STRETCHES[turn % len(STRETCHES)](random, core, exponent)


def hidden(random: Random, core: Instance, n: int, turn: int) -> Instance:
    """Among buyers who deserve no offer, though each may look better than those who do."""
    nearly = _just_below(marginal_price(*core)) or lp_value(*core) / core.K / 10**6
    bystanders = [*[{nearly: ONE}] * 5, {ZERO: ONE}, {ZERO: ONE / 2, nearly: ONE / 2}]
    return _among(random, core, bystanders[turn % len(bystanders)], n, turn)


def among_browsers(random: Random, core: Instance, n: int, turn: int) -> Instance:
    """Among buyers who all deserve an offer, above or below the others', and hardly ever buy."""
    top = max(max(support(buyer)) for buyer in core.buyers)
    price = 2 * top if turn % 2 else marginal_price(*core) * Fraction(101, 100) or top
    chance = TEN ** decades(min(lp_value(*core) / price, ONE) / (100 * n))
    return _among(random, core, {ZERO: 1 - chance, price: chance}, n, turn // 2)


def beside_sure_buyers(random: Random, core: Instance, K: int, turn: int) -> Instance:
    """They take all the units but the market's own, at a low price, a typical one or a high one."""
    extra, typical = max(0, K - core.K), lp_value(*core) / core.K
    low = marginal_price(*core) * Fraction(101, 100) or typical / K
    price = [low, max(low, typical), 2 * max(map(max, core.buyers))][turn % 3]
    crowded = _among(random, core, {price: ONE}, len(core.buyers) + extra, turn)
    return Instance(crowded.buyers, core.K + extra)


def padded(random: Random, core: Instance, size: int, turn: int) -> Instance:
    """Some kinds of buyer get this many values, of which the new ones are not worth asking."""
    room, kinds = MOST_PADDED_VALUES * max(size, 1000), kinds_of(core)
    for kind in random.sample(kinds, len(kinds)):
        if room > 0 and len(kind) < size:
            room -= size * core.buyers.count(kind)
            core = changing(core, kind, _padded(random, kind, size, PADS[turn % len(PADS)]))
    return core


PADS = ["above below", "above", "below", "smear", "between", "above between below", "hairs"]


def _padded(random: Random, buyer: Buyer, size: int, places: str) -> Buyer:
    buyer = {value: buyer[value] for value in support(buyer)}
    values, count = list(buyer), (size - len(buyer)) // len(places.split())
    positive = [value for value in values if value] or [ONE]
    step = TEN ** decades(Fraction(1, 4 * size))  # so that all the steps together are below 1/4
    for place in places.split():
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
        else:  # a hair above one value, with nearly all of its chance or nearly none
            gap = (source or positive[0]) * step / 1000
            start, share = source + gap, 1 - share if place == "smear" else share
        pads = [start + j * gap for j in range(count)]
        if pads and source in buyer and not buyer.keys() & pads:
            each = buyer[source] * share / count
            buyer = buyer | dict.fromkeys(pads, each) | {source: buyer[source] * (1 - share)}
    return {value: buyer[value] for value in sorted(buyer) if buyer[value]}


def _among(random: Random, core: Instance, other: Buyer, n: int, turn: int) -> Instance:
    """The market's buyers keep their order: last, first, together somewhere, or scattered."""
    others, own = max(0, n - len(core.buyers)), core.buyers
    scattered = sorted(random.randint(0, others) for _ in own)
    places = [[others] * len(own), [0] * len(own), scattered[-1:] * len(own), scattered][turn % 4]
    buyers = [other] * others
    for place, buyer in zip(places[::-1], own[::-1], strict=True):
        buyers.insert(place, buyer)
    return Instance(buyers, core.K)


def _just_below(price: Fraction) -> Fraction:
    return Fraction(f"{float(price) * 0.94:.1e}")
