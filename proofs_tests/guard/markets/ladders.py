"""Hard markets at every size, for the battery. Each crosses its size with other hardships."""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from proofs_tests.examples import markets
from proofs_tests.examples.inputs import LANDMARKS
from proofs_tests.examples.model import Instance
from proofs_tests.guard.markets import enlarging, large_families, magnitudes
from proofs_tests.guard.markets.assorted import FEWEST_BUYERS, assorted
from proofs_tests.guard.markets.extent import span_of
from proofs_tests.guard.markets.families import ONE, torn, with_tails
from proofs_tests.guard.markets.ranges import PROBES, Form
from proofs_tests.oracles.crowds import lp_value

# For each size, how many markets are drawn from the size below up to it, after the planned ones.
LADDERS = {
    "buyers": {
        **{1: 6, 3: 20, 10: 20, 32: 16, 100: 14, 330: 10, 1_100: 6, 3_500: 4},
        **{11_000: 0, 33_000: 0, 101_000: 0},
    },
    "units": {2: 6, 5: 8, 14: 8, 40: 8, 120: 8, 360: 8, 1_100: 8},
    "values": {2: 4, 5: 8, 14: 8, 40: 8, 120: 6, 360: 4, 1_100: 0},
}
EXPONENTS = 3, 7, 12, 18, 30
MOST_KINDS = 700
MOST_BUYERS_FOR_MANY_SWEEPS = 3_500
AMONG_IDLE = 26, 12  # variants of `hidden`: among buyers worth 0, somewhere in the middle or last
MOST_UNITS, MOST_VALUES = (max(LADDERS[measure]) for measure in ("units", "values"))
SCALINGS = [magnitudes.tiny_values, magnitudes.huge_values]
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
        unlike_buyers,
        large_families.many_offers_and_units,
        enlarging.among_browsers,
        copied,
    ],
    "units": [
        enlarging.beside_sure_buyers,
        copied_with_its_units,
        unlike_with_units,
        large_families.many_units,
    ],
    "values": [enlarging.padded, unlike_menus, enlarging.padded, enlarging.padded],
}


def at_rung(measure: str, size: int, hard: list[Instance]) -> Iterator[Instance]:
    """They are the same on every machine. The first is cheap enough for every function."""
    ladder, forms, random = LADDERS[measure], FORMS[measure], Random(f"{measure} {size}")
    place = list(ladder).index(size)
    below = list(ladder)[max(place - 1, 0)]
    if measure != "buyers" or size >= FEWEST_BUYERS:
        yield from _planned(random, measure, size, place)
    for turn in range(ladder[size]):
        own = size if turn < len(forms) else math.ceil(below * (size / below) ** random.random())
        while True:
            core, variant = _core(random, hard, measure, size), random.randrange(10**6)
            market = forms[turn % len(forms)](random, core, own, variant)
            if span_of(market).suits_floats:
                break
        yield market


def _planned(random: Random, measure: str, size: int, place: int) -> list[Instance]:
    """Each way of mixing, with the other sizes small and large; and what breaks the theorem."""
    # Work done in batches goes wrong at a power of two, or just past one.
    batch = max(FEWEST_BUYERS, 1 << size.bit_length() - 1)
    shapes = {
        "buyers": [
            (size, 2, 3, False),
            (size, min(size // 3, MOST_UNITS), 3, True),
            (batch + 1, 1, min(size, MOST_VALUES) // 3, False),
            (batch, 60, 3, False),
        ],
        "units": [
            (2 * size + 9, size, 3, False),
            (9 * size, size, 3, True),
            (18 * size, size, 3, False),
            (3 * size + 9, size, 120, True),
        ],
        "values": [(n, K, size, K > 1) for n, K in [(8, 1), (41, 3), (600, 1), (301, 60)]],
    }[measure]

    def against(turn: int) -> Instance:
        """They take turns to come first, since only the first is also tried in Fractions."""
        core = _far_out(random, SHOW_A_ROUNDING[(place + turn) % 2], 2 * turn)
        variant = AMONG_IDLE[(place + turn) % 2] if size > 5_000 else (place + turn) % 4
        return FORMS[measure][0](random, core, size, variant)

    planned = [assorted(*shape, 5 * turn + place) for turn, shape in enumerate(shapes)]
    if measure == "buyers" and size <= MOST_BUYERS_FOR_MANY_SWEEPS:
        slow_to_settle = unlike(random, min(size, 24), 4, 8)
        planned.insert(0, enlarging.hidden(random, slow_to_settle, size, AMONG_IDLE[0]))
    planned.insert(len(planned) if measure == "values" else 0, against(0))
    return [*planned, against(1)]


def _far_out(random: Random, core: Instance, stretches: int) -> Instance:
    for stretch in [magnitudes.jackpot, random.choice(SCALINGS)][:stretches]:
        core = stretch(random, core, 15)
    return core


def _core(random: Random, hard: list[Instance], measure: str, size: int) -> Instance:
    pool = random.choice([PROBES, hard, hard, LANDMARKS[:5] + LANDMARKS[7:], [lopsided(random)]])
    fitting = [one for one in pool if measure != "buyers" or len(one.buyers) <= size]
    core = random.choice(fitting or [Instance(PROBES[0].buyers[:1], 1)])
    if random.random() < 0.6:
        core = enlarging.stretched(random, core, random.choice(EXPONENTS), random.randrange(8))
    # A second size, so that two are large at once.
    if measure == "values" and random.random() < 0.3:
        other = random.choice([enlarging.hidden, enlarging.beside_sure_buyers])
        core = other(random, core, random.choice([12, 40]), random.randrange(28))
    elif measure != "values" and size > 10 and random.random() < 0.15:
        core = enlarging.padded(random, core, 12 if size < 2_000 else 4, random.randrange(7))
    return core if lp_value(*core) else PROBES[0]
