"""Markets that are hard only when they are large. The arguments are those of families.py."""

from fractions import Fraction
from functools import cache, partial
from random import Random

from proofs_tests.examples.model import Buyer, Instance, q
from proofs_tests.markets import families
from proofs_tests.markets.parts import ONE, ZERO, crowd, fine_step, indifferent, with_tails

MOST_UNLIKE_VALUES = 2_100  # the oracles are quick only for few kinds of buyer
SLOW_SEEDS = 867, 1140, 1637, 1877, 2715  # of the first 3,000; most markets settle in two sweeps

# With many units. Their short fractions keep exact arithmetic quick at any K.


def two_classes(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns two classes of sure buyers. Each class earns half. The poorer one comes first, and
    could take all the stock."""
    rich = K // random.choice([2, 10, 10])
    return Instance([{ONE: ONE}] * K + [{Fraction(K - rich, rich or 1) + 1: ONE}] * rich, K)


def coins(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns twice K buyers at even chances: holding back a little stock already loses too
    much."""
    return Instance(crowd(2 * K, Fraction(K)), K)


def indifferent_coins(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns 2K alike buyers. All are tied at τ*. Their high prices sell too little, and their
    low ones too much."""
    tau = random.choice([ONE / 2, ONE * 9 / 10])
    return Instance([indifferent(tau, ONE, ONE, ONE / 4)] * (2 * K), K)


def one_jackpot(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a jackpot beside sure sales, with one buyer more than units."""
    return families.jackpot_beside_sure_sales(random, K + 1, K, m)


# With many buyers


def plain_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd at one price. Every buyer counts, down to the last."""
    return Instance(crowd(n, Fraction(K)), K)


def faint_mixer(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd and a buyer who mixes. The crowd leaves 1/n of the unit to a mixer's lower
    price, and loses more than its slack without it. So an algorithm that neglects so small a
    weight fails."""
    mixer = with_tails((ONE * 2, ONE / n**2), (1 - ONE / random.choice([100, 1000]), ONE))
    return Instance([mixer, *crowd(n - 1, 1 - ONE / n)], 1)


def rising_crowd(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd whose prices rise, in all by less than a float32 can tell. Asking them in
    the order given still loses more than a float's rounding."""
    prices = (1 + Fraction(i, 20_000_000 * n) for i in range(n))
    return Instance([{ZERO: 1 - ONE / n, price: ONE / n} for price in prices], 1)


def two_crowds(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns two crowds. Either could take the stock. The better one pays just enough more to
    matter."""
    half = max(1, n // 2)
    worse, better = (crowd(half, Fraction(K), 1 + more * Fraction(K, half)) for more in (0, 1))
    return Instance(worse + better, K)


def unlike_buyers(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns buyers who all differ, as far as the oracles can follow, and whose every value may
    matter."""
    parts = 4 * m

    def anyone() -> Buyer:
        prices = sorted(random.sample(range(1, 3000 * m), m), reverse=True)
        chances = [*sorted(random.sample(range(1, parts), m - 1)), parts]
        pairs = zip(prices, chances, strict=True)
        return with_tails(*((Fraction(v), Fraction(q, parts)) for v, q in pairs))

    # With more units, each kind costs the oracles more.
    kinds = [anyone() for _ in range(min(n, MOST_UNLIKE_VALUES // max(3, m, K // 10) or 1))]
    return Instance([kinds[at * len(kinds) // n] for at in range(n)], K)


def slow_to_settle(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a small market. A local search still gains in its fourth sweep here."""
    return unlike_buyers(Random(random.choice(SLOW_SEEDS)), 24, 4, 8)


# With long menus


def close_prices(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd for which only the price 1 will do. Each of its neighbours loses a little."""
    pads, step = m - 2, fine_step(m)
    below, tiny = random.randint(pads // 2, pads * 9 // 10), ONE / (n * m) / 10**4
    menu = {ZERO: 1 - ONE / n - pads * tiny}
    menu |= {1 + j * step: tiny for j in range(-below, pads - below + 1)}
    return Instance([menu | {ONE: ONE / n}] * n, 1)


def tempting_prices(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a crowd for which only the price 1 will do, though every other earns more from a
    lone buyer."""
    low, step = Fraction(3, n + 3), fine_step(m)
    menu = {low * (1 + j * step): (1 - ONE / n) / (m - 2) for j in range(m - 2)}
    return Instance([menu | {ONE: ONE / n}] * n, 1)


def long_tail(random: Random, n: int, K: int, m: int) -> Instance:
    """Returns one buyer with many everyday values. The best price is rare, and dearer ones are
    far too rare."""
    odds, dearer = 10 ** random.randint(3, 6), random.choice([1, 1, m // 4])
    tail = {odds * 100 * (ONE + j): ONE / (odds * 1000 * dearer**2) for j in range(1, dearer + 1)}
    tail[ONE * odds * 100] = ONE / odds
    usual = m - len(tail)
    each = (1 - sum(tail.values(), ZERO)) / usual
    return Instance([{1 + j * fine_step(m): each for j in range(usual)} | tail], 1)


FAMILIES = [
    two_classes,
    coins,
    indifferent_coins,
    one_jackpot,
    plain_crowd,
    faint_mixer,
    rising_crowd,
    two_crowds,
    unlike_buyers,
    slow_to_settle,
    close_prices,
    tempting_prices,
    long_tail,
]


EDGE, TINY_GAP = Fraction(1, 10**7), Fraction(1, 10**12)
# τ, and the weight of the mixing buyer's lower price. That price earns more only at the low τ.
MIXINGS = {
    "dear_and_likely": (ONE * 9 / 10, EDGE),
    "dear_and_unlikely": (ONE * 9 / 10, 1 - EDGE),
    "cheap_and_likely": (ONE / 10, 1 - EDGE),
    "cheap_and_unlikely": (ONE / 10, EDGE),
}


def assorted(mixing: str, is_crowded: bool, random: Random, n: int, K: int, m: int) -> Instance:
    """Returns a mixer, two long menus, a crowd at prices a tiny gap apart, and unless crowded,
    idle buyers."""
    (tau, weight), n = MIXINGS[mixing], max(n, 8)
    K = min(K, (n - 3) // 2)
    mixer = indifferent(tau, ONE * 3 / 2, ONE / 2, ONE / 10)
    plain, plain_price = _long_menu(m, random.choice([ZERO, ONE / 2, ONE]), False)
    jackpot, jackpot_price = _long_menu(m, ZERO, True)
    left = K - (1 + 4 * weight) / 10 - q(plain, plain_price) - q(jackpot, jackpot_price)
    size = n - 3 if is_crowded else min(n - 3, 2 * K + 2)
    crowd = [{ZERO: 1 - left / size, 1 + step * TINY_GAP: left / size} for step in (0, 1, 1000)]
    idle = {ZERO: ONE * 9 / 10, tau * 9 / 10: ONE / 10}
    many = [crowd[3 * at // size] for at in range(size)] + [idle] * (n - 3 - size)
    first, middle, last = random.sample([mixer, plain, jackpot], 3)
    return Instance([first, *many[: n // 2], middle, *many[n // 2 :], last], K)


@cache
def _long_menu(size: int, place: Fraction, is_a_jackpot: bool) -> tuple[Buyer, Fraction]:
    """Returns a buyer and its best price: the rare top value, or the one at this place among the
    others."""
    values = [2 + Fraction(j, 10 * size) for j in range(max(1, size - 2))]
    top, usual = ONE * 10**14, values[int((len(values) - 1) * place)]
    menu = {value: Fraction(1 + j % 3, 10**9) for j, value in enumerate(values)}
    menu |= {usual: ONE / 10, top: (ONE if is_a_jackpot else ONE / 100) / top}
    return {ZERO: 1 - sum(menu.values(), ZERO), **menu}, top if is_a_jackpot else usual


AMONG_IDLE = {f"assorted_{mixing}": partial(assorted, mixing, False) for mixing in MIXINGS}
IN_A_CROWD = {f"assorted_crowd_{mixing}": partial(assorted, mixing, True) for mixing in MIXINGS}
VARIANTS = AMONG_IDLE | IN_A_CROWD
