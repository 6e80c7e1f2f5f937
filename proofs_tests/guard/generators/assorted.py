"""A market of any size that is hard in every way at once. Each part earns enough for its loss to
show, so a fault that needs two conditions is met wherever the sizes meet one of them."""

from fractions import Fraction
from functools import cache, partial
from random import Random

from proofs_tests.examples.model import Buyer, Instance, q
from proofs_tests.guard.parts import ONE, ZERO, torn

EDGE, HAIR = Fraction(1, 10**7), Fraction(1, 10**12)
# τ, and the weight of the mixing buyer's lower price. That price earns more only at the low τ.
MIXINGS = {
    "dear_and_likely": (ONE * 9 / 10, EDGE),
    "dear_and_unlikely": (ONE * 9 / 10, 1 - EDGE),
    "cheap_and_likely": (ONE / 10, 1 - EDGE),
    "cheap_and_unlikely": (ONE / 10, EDGE),
}


def assorted(mixing: str, is_crowded: bool, random: Random, n: int, K: int, m: int) -> Instance:
    """A mixer, two long menus, a crowd at prices a hair apart, and unless crowded, idle buyers."""
    (tau, weight), n = MIXINGS[mixing], max(n, 8)
    K = min(K, (n - 3) // 2)
    mixer = torn(tau, ONE * 3 / 2, ONE / 2, ONE / 10)
    plain, plain_price = _long_menu(m, random.choice([ZERO, ONE / 2, ONE]), False)
    jackpot, jackpot_price = _long_menu(m, ZERO, True)
    left = K - (1 + 4 * weight) / 10 - q(plain, plain_price) - q(jackpot, jackpot_price)
    size = n - 3 if is_crowded else min(n - 3, 2 * K + 2)
    crowd = [{ZERO: 1 - left / size, 1 + step * HAIR: left / size} for step in (0, 1, 1000)]
    idle = {ZERO: ONE * 9 / 10, tau * 9 / 10: ONE / 10}
    many = [crowd[3 * at // size] for at in range(size)] + [idle] * (n - 3 - size)
    first, middle, last = random.sample([mixer, plain, jackpot], 3)
    return Instance([first, *many[: n // 2], middle, *many[n // 2 :], last], K)


@cache
def _long_menu(size: int, place: Fraction, is_a_jackpot: bool) -> tuple[Buyer, Fraction]:
    """And its best price: the rare top value, or the one at this place among the others."""
    values = [2 + Fraction(j, 10 * size) for j in range(max(1, size - 2))]
    top, usual = ONE * 10**14, values[int((len(values) - 1) * place)]
    menu = {value: Fraction(1 + j % 3, 10**9) for j, value in enumerate(values)}
    menu |= {usual: ONE / 10, top: (ONE if is_a_jackpot else ONE / 100) / top}
    return {ZERO: 1 - sum(menu.values(), ZERO), **menu}, top if is_a_jackpot else usual


AMONG_IDLE = {f"assorted_{mixing}": partial(assorted, mixing, False) for mixing in MIXINGS}
IN_A_CROWD = {f"assorted_crowd_{mixing}": partial(assorted, mixing, True) for mixing in MIXINGS}
VARIANTS = AMONG_IDLE | IN_A_CROWD
