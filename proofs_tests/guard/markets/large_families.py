"""Markets that are tight only when they are large. They have few kinds of buyer."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets import families
from proofs_tests.guard.markets.enlarging import among_browsers
from proofs_tests.guard.markets.families import ONE, ZERO, Family, crowd, torn
from proofs_tests.guard.markets.magnitudes import TEN, decades

BUYERS_PER_UNIT = 92
VALUES_IN_A_CROWD = 12_000


def two_classes(random: Random, n: int, K: int) -> Instance:
    """Each class earns half. The poorer one comes first, and could take all the stock."""
    rich = K // random.choice([2, 10, 10])
    return Instance([{ONE: ONE}] * K + [{Fraction(K - rich, rich or 1) + 1: ONE}] * rich, K)


def coins(random: Random, n: int, K: int) -> Instance:
    """Twice K buyers at even chances: holding back a little stock already loses too much."""
    return Instance(crowd(2 * K, Fraction(K)), K)


def torn_coins(random: Random, n: int, K: int) -> Instance:
    """All are tied at τ*. Their high prices sell too little, and their low ones too much."""
    tau = random.choice([ONE / 2, ONE * 9 / 10])
    return Instance([torn(tau, ONE, ONE, ONE / 4)] * (2 * K), K)


def one_jackpot(random: Random, n: int, K: int) -> Instance:
    return families.jackpot_beside_sure_sales(random, K + 1, K)


def plain_crowd(random: Random, n: int, K: int) -> Instance:
    """Every buyer counts, down to the last."""
    return Instance(crowd(n, Fraction(K)), K)


def two_crowds(random: Random, n: int, K: int) -> Instance:
    """Either could take the stock. The better one pays just enough more to matter."""
    half = max(1, n // 2)
    worse, better = (crowd(half, Fraction(K), 1 + more * Fraction(K, half)) for more in (0, 1))
    return Instance(worse + better, K)


# Their short fractions keep exact arithmetic quick at any K.
COARSE: list[Family] = [two_classes, torn_coins, one_jackpot, coins]
CROWDS: list[Family] = [
    plain_crowd,
    two_crowds,
    families.mixer_beside_a_crowd,
    families.filler_beside_a_crowd,
    families.just_enough_demand,
    families.thin_crowd,
    families.tight_crowd,
]


def many_units(random: Random, core: Instance, K: int, turn: int) -> Instance:
    return COARSE[turn % len(COARSE)](random, K, K)


def crowd_with_long_menus(random: Random, core: Instance, size: int, turn: int) -> Instance:
    """Only the price 1 will do. Its neighbours lose a little, or else look better on their own."""
    n, pads = max(2, VALUES_IN_A_CROWD // size), size - 2
    step = TEN ** decades(Fraction(1, 4 * size))
    if turn % 2:
        low = Fraction(3, n + 3)
        menu = {low * (1 + j * step): (1 - ONE / n) / pads for j in range(pads)}
    else:
        below, sliver = random.randint(pads // 2, pads * 9 // 10), ONE / (n * size) / 10**4
        menu = {ZERO: 1 - ONE / n - pads * sliver}
        menu |= {1 + j * step: sliver for j in range(-below, pads - below + 1)}
    return Instance([menu | {ONE: ONE / n}] * n, 1)


def many_offers(random: Random, core: Instance, n: int, turn: int) -> Instance:
    if turn % 2:
        return among_browsers(random, core, n, 1 + turn // 2)
    return _crowd(random, n, 1 if turn < 8 else random.choice([1, 2, 3]), turn // 2)


def many_offers_and_units(random: Random, core: Instance, n: int, turn: int) -> Instance:
    return _crowd(random, n, max(1, n // BUYERS_PER_UNIT, min(n // 30, 60)), turn)


def _crowd(random: Random, n: int, K: int, turn: int) -> Instance:
    """Of about n buyers, and no more."""
    family, seed = CROWDS[turn % len(CROWDS)], random.random()
    market = family(Random(seed), n, K)
    excess = len(market.buyers) - n
    return family(Random(seed), max(n // 2, n - excess, 1), K) if excess > 0 else market
