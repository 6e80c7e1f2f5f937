"""Hard markets at every size, for the battery. Each crosses its size with other hardships."""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from proofs_tests.examples import markets
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets import enlarging, large_families
from proofs_tests.guard.markets.extent import span_of
from proofs_tests.guard.markets.families import ONE, torn, with_tails
from proofs_tests.guard.markets.ranges import PROBES, Form
from proofs_tests.oracles.crowds import lp_value

# For each size, how many markets there are from the size below up to it.
LADDERS = {
    "buyers": {
        **{1: 6, 3: 30, 10: 30, 32: 30, 100: 30, 300: 30, 900: 24, 2_700: 18, 8_000: 12},
        **{21_000: 10, 45_000: 6, 101_000: 8, 330_000: 2, 1_010_000: 2},
    },
    "units": {2: 8, 5: 16, 14: 16, 40: 16, 120: 16, 360: 12, 1_100: 12},
    "values": {2: 4, 5: 12, 14: 12, 40: 15, 120: 15, 360: 12, 1_100: 9},
}
EXPONENTS = 3, 7, 12, 18, 30
MOST_KINDS = 700
MOST_BUYERS_WITH_OFFERS = 101_000
SHOW_A_ROUNDING = markets.AGAINST_LOWER_PRICE, markets.AGAINST_HIGHER_PRICE


def copied(random: Random, core: Instance, n: int, turn: int) -> Instance:
    """The whole market many times over, with as many more units or with its own."""
    copies = max(1, n // len(core.buyers))
    buyers = [buyer for buyer in core.buyers for _ in range(copies)]
    K = core.K * [1, min(copies, 7), min(copies, 300)][turn % 3]
    return Instance(core.buyers * copies if turn % 2 and n <= 1000 else buyers, K)


def copied_with_its_units(random: Random, core: Instance, K: int, turn: int) -> Instance:
    copies = -(-K // core.K)
    return Instance([buyer for buyer in core.buyers for _ in range(copies)], K)


def unlike(random: Random, n: int, K: int, values: int) -> Instance:
    """Buyers who all differ, as far as the oracles can follow, and whose every value may matter."""
    parts, scale = 4 * values, Fraction(10) ** random.choice([-9, -2, 0, 6])

    def anyone() -> dict[Fraction, Fraction]:
        prices = sorted(random.sample(range(1, 3000 * values), values), reverse=True)
        chances = [*sorted(random.sample(range(1, parts), values - 1)), parts]
        return with_tails(
            *((scale * v, Fraction(q, parts)) for v, q in zip(prices, chances, strict=True))
        )

    kinds = [anyone() for _ in range(min(n, MOST_KINDS * 3 // max(3, values, K // 10) or 1))]
    return Instance([kinds[at * len(kinds) // n] for at in range(n)], K)


def unlike_buyers(random: Random, core: Instance, n: int, turn: int) -> Instance:
    K = [1, 3, max(1, min(n // 4, 30)), n + 1][turn % 4]
    return unlike(random, n, K, 3)


def unlike_with_units(random: Random, core: Instance, K: int, turn: int) -> Instance:
    return unlike(random, [K + 1, 2 * K, K + K // 3 + 1][turn % 3], K, 2)


def unlike_menus(random: Random, core: Instance, size: int, turn: int) -> Instance:
    return unlike(random, [2, 3, 1, 6][turn % 4], 1 + turn % 4 // 3, size)


def lopsided(random: Random) -> Instance:
    """One buyer mixes two prices, with a weight next to 0 or 1."""
    edge, seldom = Fraction(1, 10 ** random.randint(2, 7)), Fraction(1, random.choice([2, 10]))
    weight = random.choice([edge, 1 - edge])
    other = with_tails((random.choice([ONE * 3 / 4, ONE * 3]), (1 - weight) * (1 - seldom)))
    return Instance([torn(ONE / 2, ONE, ONE, seldom), other], 1)


FORMS: dict[str, list[Form]] = {
    "buyers": [
        enlarging.hidden,
        enlarging.among_browsers,
        unlike_buyers,
        enlarging.hidden,
        copied,
        large_families.many_offers_and_units,
    ],
    "units": [
        enlarging.beside_sure_buyers,
        copied_with_its_units,
        unlike_with_units,
        large_families.many_units,
    ],
    "values": [enlarging.padded, unlike_menus, enlarging.padded],
}


def at_rung(measure: str, size: int, hard: list[Instance]) -> Iterator[Instance]:
    """They are the same on every machine."""
    ladder, random = LADDERS[measure], Random(f"{measure} {size}")
    below = max((rung for rung in ladder if rung < size), default=size)
    forms = FORMS[measure][: 1 if size > MOST_BUYERS_WITH_OFFERS else None]
    for turn in range(ladder[size]):
        own = size if turn < len(forms) else math.ceil(below * (size / below) ** random.random())
        while True:
            core = _core(random, hard, measure, size)
            market = forms[turn % len(forms)](random, core, own, random.randrange(10**6))
            if span_of(market).suits_floats:
                break
        yield market


def telling_roundings(measure: str, size: int) -> Iterator[Instance]:
    """At this size, markets on which one rounding or the other breaks the theorem."""
    random = Random(size)
    for turn, core in enumerate(SHOW_A_ROUNDING if measure != "units" else ()):
        yield FORMS[measure][0](random, core, size, 5 + 7 * (turn + size))


def _core(random: Random, hard: list[Instance], measure: str, size: int) -> Instance:
    pool = random.choice([PROBES, hard, hard, LANDMARKS[:5] + LANDMARKS[7:], [lopsided(random)]])
    fitting = [one for one in pool if measure != "buyers" or len(one.buyers) <= size]
    core = random.choice(fitting or [Instance(PROBES[0].buyers[:1], 1)])
    if random.random() < 0.5:
        core = enlarging.stretched(random, core, random.choice(EXPONENTS), random.randrange(8))
    # A second size, so that two are large at once.
    if measure == "values" and random.random() < 0.3:
        other = random.choice([enlarging.hidden, enlarging.beside_sure_buyers])
        core = other(random, core, random.choice([12, 60]), random.randrange(28))
    elif 10 < size <= 1000 and measure == "buyers" and random.random() < 0.1:
        core = enlarging.padded(random, core, 12, random.randrange(7))
    return core if lp_value(*core) else PROBES[0]
