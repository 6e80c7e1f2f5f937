"""One market with every hardship at once, of any size. Each part earns enough for its loss to show.

A fault that needs two conditions is then met wherever the sizes meet one of them.
"""

from fractions import Fraction
from functools import cache

from proofs_tests.examples.model import Buyer, Instance, q
from proofs_tests.guard.markets.families import ONE, ZERO, torn

EDGE, HAIR = Fraction(1, 10**7), Fraction(1, 10**12)
FEWEST_BUYERS = 8
# At the low τ the mixer's higher price earns more, and at the high τ its lower price.
MIXINGS = [(ONE * 9 / 10, EDGE), (ONE / 10, 1 - EDGE), (ONE / 10, EDGE), (ONE * 9 / 10, 1 - EDGE)]
SCALES = [ONE, ONE / 10**15, ONE * 10**15]


def assorted(n: int, K: int, values: int, is_crowded: bool, turn: int) -> Instance:
    """A mixer, two long menus, a crowd at prices a hair apart, and unless crowded, idle buyers."""
    (tau, weight), scale = MIXINGS[turn % 4], SCALES[turn % 3]
    K = min(K, max(1, (n - 3) // 2))
    mixer = torn(tau, ONE * 3 / 2, ONE / 2, ONE / 10)
    plain, plain_price = _long_menu(values, turn % 3, False)
    jackpot, jackpot_price = _long_menu(values, turn % 3, True)
    left = K - (1 + 4 * weight) / 10 - q(plain, plain_price) - q(jackpot, jackpot_price)
    size = n - 3 if is_crowded else min(n - 3, 2 * K + 2)
    crowd = [{ZERO: 1 - left / size, 1 + step * HAIR: left / size} for step in (0, 1, 1000)]
    idle = {ZERO: ONE * 9 / 10, tau * 9 / 10: ONE / 10}
    kinds = [mixer, plain, jackpot, idle, *crowd]
    mixer, plain, jackpot, idle, *crowd = ({v * scale: p for v, p in one.items()} for one in kinds)
    many = [crowd[3 * at // size] for at in range(size)] + [idle] * (n - 3 - size)
    many = many[::-1] if turn // 2 % 2 else many
    first, middle, last = ([mixer, plain, jackpot] * 2)[turn // 2 % 3 :][:3]
    return Instance([first, *many[: n // 2], middle, *many[n // 2 :], last], K)


@cache
def _long_menu(size: int, place: int, is_a_jackpot: bool) -> tuple[Buyer, Fraction]:
    """And its best price: the rare top value, or one at the bottom, middle or end of the others."""
    values = [2 + Fraction(j, 10 * size) for j in range(max(1, size - 2))]
    top, usual = ONE * 10**14, values[(len(values) - 1) * place // 2]
    menu = {value: Fraction(1 + j % 3, 10**9) for j, value in enumerate(values)}
    menu |= {usual: ONE / 10, top: (ONE if is_a_jackpot else ONE / 100) / top}
    return {ZERO: 1 - sum(menu.values(), ZERO), **menu}, top if is_a_jackpot else usual
