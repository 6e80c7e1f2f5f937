"""The one table of what is tried: for each row its generators, transforms, sizes and counts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, cycle, islice
from random import Random
from typing import TypeVar

from proofs_tests.guard.cases import Case
from proofs_tests.guard.generators import assorted, families, seed_inputs
from proofs_tests.guard.sizes import UNLIMITED, Size
from proofs_tests.guard.transforms.disguises import IDLE_VALUES, PLACING, SCALING
from proofs_tests.guard.transforms.enlarging import BROWSERS, HIDING, PADDING, SURE_BUYERS
from proofs_tests.guard.transforms.magnitudes import MAGNITUDES

Card = TypeVar("Card")
Names = Sequence[str]


@dataclass(frozen=True, eq=False)
class Row:
    name: str
    axis: str  # the field of Size that its sweep runs along
    generators: Sequence[Names]  # in groups, the most telling first
    # A case takes one entry of each list: a transform, several with spaces between, or "" for none.
    transforms: Sequence[Names]
    shapes: Callable[[int], list[Size]]  # the other axes, at a size on this one
    # How many cases at each size: for an algorithm's properties, and for the differential test.
    search: Mapping[int, int] = field(default_factory=dict)
    differential: Mapping[int, int] = field(default_factory=dict)
    is_ordinary: bool = False  # here even running out of time or memory is a failure
    is_costly: bool = False  # in exact arithmetic, the work grows much faster than the size

    def cases(
        self, size: int, count: int, random: Random, limits: Size = UNLIMITED, mixed: bool = False
    ) -> Iterator[Case]:
        """Each list is dealt like a pack of cards, so no entry comes twice before all came once.
        The groups of generators come in their order, or if `mixed`, any of them at any time."""
        if mixed:
            packs = [_dealt(random, group) for group in self.generators]
            names: Iterator[str] = map(next, _dealt(random, packs))
        else:
            shuffled = (random.sample(group, len(group)) for group in cycle(self.generators))
            names = chain.from_iterable(shuffled)
        shapes = _dealt(random, self.shapes(size))
        choices = [_dealt(random, entries) for entries in self.transforms]
        for name in islice(names, count):
            transforms = tuple(" ".join(map(next, choices)).split())
            yield Case(name, transforms, next(shapes).within(limits), random.randrange(10**6))


def _dealt(random: Random, cards: Sequence[Card]) -> Iterator[Card]:
    while True:
        yield from random.sample(cards, len(cards))


def sometimes(names: Names, one_in: int) -> list[str]:
    return [*names, *[""] * (len(names) * (one_in - 1))]


def pairs(firsts: Names, seconds: Names) -> list[str]:
    return [f"{first} {second}" for first in firsts for second in seconds]


def shape(n: int = 1, K: int = 1, m: int = 3, exponent: int = 15) -> Size:
    return Size(max(n, 1), max(K, 1), max(m, 2), exponent)


def at_each(sizes: Sequence[int], count: int) -> dict[int, int]:
    return dict.fromkeys(sizes, count)


# Each is just past a round number, where a shortcut would begin, and about three times the last.
SIZES = {
    "buyers": [1, 3, 10, 32, 100, 330, 1_100, 3_500, 11_000, 33_000, 101_000],
    "units": [2, 5, 14, 40, 120, 360, 1_100],
    "values": [2, 5, 14, 40, 120, 360, 1_100],
}
CROWD_SIZES, UNITS, VALUES = SIZES["buyers"][2:], SIZES["units"], SIZES["values"]
FEWER_AS_BUYERS_GROW = {3: 3, 10: 3, 32: 3, 100: 3, 330: 2, 1_100: 1, 3_500: 1}

CORPUS, SEEDS = seed_inputs.whole_corpus(), seed_inputs.small_ones()
EACH_SEED = sum(map(len, SEEDS))
FAMILIES = [[family.__name__ for family in families.FAMILIES]]
ROUNDINGS = [["against_lower_price", "against_higher_price"]]  # each breaks one fixed rule
CROWDS = [
    ["plain_crowd"],
    ["two_crowds"],
    ["mixer_beside_a_crowd", "filler_beside_a_crowd", "just_enough_demand"],
    ["thin_crowd", "tight_crowd"],
]

PLACES, SCALES = ["", *PLACING], sometimes(SCALING, 2)
DISGUISES = [
    sometimes(IDLE_VALUES, 3),
    ["", "", "rescaled", "rescaled", "rescaled", "in_thirds"],
    sometimes(["values_shuffled"], 2),
    sometimes(["behind_bystanders"], 50),
    ["", "buyers_reversed", "buyers_shuffled", "buyers_shuffled"],
]
FAR_OUT = ["", "jackpot tiny_values", "jackpot huge_values"]
STRESS = sometimes(MAGNITUDES, 2)
SPREAD = [["", "tiny_values", "huge_values"], ["", "buyers_reversed"]]
CROSSED_WITH_MENUS = pairs(MAGNITUDES, PADDING)
CROSSED_WITH_CROWDS = [
    *pairs([*MAGNITUDES, *PADDING], [*SURE_BUYERS, *HIDING, *BROWSERS]),
    *pairs(SURE_BUYERS, [*HIDING, *BROWSERS]),
]
CLASSES = ["made_alike", "made_regular", "made_alike made_regular"]
CLASSES += ["with_one_unit", *pairs(["with_one_unit"], CLASSES)]

ORDINARY_SHAPES = [
    *[(1, 1), (2, 1), (2, 1), (3, 1), (3, 2)],
    *[(5, 1), (8, 1), (6, 2), (8, 3), (9, 5)],
    *[(24, 1), (20, 2), (30, 3), (30, 5), (32, 8)],
    *[(300, 1), (150, 2), (120, 6), (100, 12), (100, 24), (130, 40)],
]


def ordinary_shapes(size: int) -> list[Size]:
    return [shape(n, K, 2 + n % 11) for n, K in ORDINARY_SHAPES if size / 4 < n <= size]


def at_any_exponent(n: int = 1, K: int = 1, m: int = 3) -> list[Size]:
    return [shape(n, K, m, exponent) for exponent in (7, 12, 18, 24)]


def near_a_batch(n: int) -> list[Size]:
    """Work that is done in batches goes wrong at a power of two, or just past one."""
    batch = 1 << n.bit_length() - 1
    return [shape(n, 2), shape(n, 7), shape(batch + 1, 1, min(n, 1_100) // 3), shape(batch, 60)]


# fmt: off
HIDDEN = Row(
    "hidden buyers", "buyers", SEEDS,
    [STRESS, [*HIDING, "among_cheap_buyers", "among_cheap_buyers"], PLACES, SCALES],
    lambda n: at_any_exponent(n),
    search={1_100: EACH_SEED, 3_500: 14, 11_000: 7, 101_000: 7},
    differential=FEWER_AS_BUYERS_GROW,
)
# The differential test can afford more for its first cases at a size, so their rows come first.
ROWS = [
    Row("the corpus", "buyers", CORPUS, [], lambda n: [shape()],
        search={300: sum(map(len, CORPUS))}, is_ordinary=True),
    Row("both roundings", "buyers", ROUNDINGS, [["among_idle_buyers"], PLACING],
        lambda n: [shape(n)], differential=at_each(CROWD_SIZES, 2)),
    Row("many sweeps to settle", "buyers", [["slow_to_settle"]], [["among_idle_buyers"], PLACES],
        lambda n: [shape(n)], differential=at_each(CROWD_SIZES[1:6], 1)),
    Row("assorted", "buyers", [list(assorted.AMONG_IDLE)], SPREAD,
        near_a_batch, differential=at_each(CROWD_SIZES, 4)),
    Row("an assorted crowd", "buyers", [list(assorted.IN_A_CROWD)], SPREAD,
        lambda n: [shape(n, min(n // 3, 1_100))], differential=at_each(CROWD_SIZES, 1)),
    Row("both roundings, far out", "buyers", ROUNDINGS, [FAR_OUT[1:], HIDING, PLACES],
        lambda n: [shape(n)], differential=at_each(CROWD_SIZES[:-1], 1)),
    Row("both roundings", "units", ROUNDINGS, [FAR_OUT, SURE_BUYERS, PLACES],
        lambda K: [shape(K=K)], differential=at_each(UNITS, 2)),
    Row("an assorted crowd", "units", [list(assorted.IN_A_CROWD)], SPREAD,
        lambda K: [shape(9 * K, K), shape(3 * K + 9, K, 120)], differential=at_each(UNITS, 2)),
    Row("assorted", "units", [list(assorted.AMONG_IDLE)], SPREAD,
        lambda K: [shape(2 * K + 9, K), shape(18 * K, K)], differential=at_each(UNITS, 2)),
    Row("assorted", "values", [list(assorted.AMONG_IDLE), list(assorted.IN_A_CROWD)], SPREAD,
        lambda m: [shape(8, 1, m), shape(41, 3, m), shape(600, 1, m), shape(301, 60, m)],
        differential=at_each(VALUES, 4)),
    Row("both roundings", "values", ROUNDINGS, [FAR_OUT, PADDING],
        lambda m: [shape(m=m)], differential=at_each(VALUES, 2)),
    Row("the families", "buyers", FAMILIES, DISGUISES, ordinary_shapes,
        search={3: 325, 10: 325, 32: 65, 330: 13}, differential={1: 6, 3: 8, 10: 6, 32: 3},
        is_ordinary=True),
    Row("far magnitudes", "exponent", SEEDS, [MAGNITUDES],
        lambda exponent: [shape(exponent=exponent)], search={15: EACH_SEED, 30: EACH_SEED}),
    Row("long menus", "values", SEEDS, [PADDING, SCALES],
        lambda m: [shape(m=m)], search={120: EACH_SEED, 360: 14, 1_100: 7}),
    Row("long menus and far magnitudes", "values", SEEDS, [CROSSED_WITH_MENUS],
        lambda m: at_any_exponent(m=m), search={120: len(CROSSED_WITH_MENUS), 1_100: 7},
        differential=at_each(VALUES[:-1], 4)),
    Row("long menus in which one price will do", "values",
        [["long_tail", "close_prices", "tempting_prices"]], [SCALES],
        lambda m: [shape(12_000 // m + 2, m=m)], search={120: 6, 360: 3, 1_100: 3}),
    Row("unlike buyers", "values", [["unlike_buyers"]], [SCALES],
        lambda m: [shape(n, 1 + n // 6, m) for n in (1, 2, 3, 6)],
        differential=at_each(VALUES[:-1], 2)),
    Row("sure buyers", "units", SEEDS, [STRESS, SURE_BUYERS, PLACES, SCALES],
        lambda K: at_any_exponent(K=K), search={120: EACH_SEED, 1_100: 7},
        differential=at_each(UNITS, 2)),
    Row("many units", "units", [["two_classes", "torn_coins", "one_jackpot", "coins"]], [SCALES],
        lambda K: [shape(2 * K, K)], search={120: 8, 360: 8, 1_100: 4},
        differential=at_each(UNITS, 2)),
    Row("copies", "units", SEEDS, [STRESS, ["copied_with_its_units"]],
        lambda K: at_any_exponent(K=K), differential=at_each(UNITS, 2)),
    Row("unlike buyers", "units", [["unlike_buyers"]], [SCALES],
        lambda K: [shape(n, K, 2) for n in (K + 1, 2 * K, K + K // 3 + 1)],
        differential=at_each(UNITS, 2)),
    Row("transforms in pairs", "buyers", SEEDS, [CROSSED_WITH_CROWDS, PLACES],
        lambda n: at_any_exponent(n, n // 3, n // 3), search={330: len(CROSSED_WITH_CROWDS)},
        differential={32: 3, 100: 3, 330: 2}),
    HIDDEN,
    Row("unlike buyers", "buyers", [["unlike_buyers"]], [SCALES],
        lambda n: [shape(n, K) for K in (1, 3, min(n // 4, 30), n + 1)],
        differential=FEWER_AS_BUYERS_GROW),
    Row("copies", "buyers", SEEDS, [STRESS, ["copied"]],
        lambda n: [shape(n, min(n // 4, K)) for K in (1, 7, 300)],
        differential=FEWER_AS_BUYERS_GROW),
    Row("browsers who all get offers", "buyers", SEEDS, [BROWSERS, PLACES, SCALES],
        lambda n: [shape(n)], search={1_100: 8, 3_500: 3, 33_000: 2, 101_000: 1},
        differential=FEWER_AS_BUYERS_GROW, is_costly=True),
    Row("crowds who all get offers", "buyers", CROWDS, [SCALES],
        lambda n: [shape(n, K) for K in ((1, 1, 2, 3) if n < 2_000 else (1,))],
        search={1_100: 8, 3_500: 3, 33_000: 2, 101_000: 2}, is_costly=True),
    Row("such crowds with many units", "buyers", CROWDS, [SCALES],
        lambda n: [shape(n, max(n // 92, min(n // 30, 60)))],
        search={1_100: 7, 11_000: 5, 101_000: 4}, differential=FEWER_AS_BUYERS_GROW,
        is_costly=True),
]
# For a claim of the user's own, which is often about alike buyers, regular ones, or one unit.
ROWS_FOR_CLAIMS = [
    Row("textbook markets", "buyers", [["common_law", "spike_over_a_floor", "many_tiers"]], [],
        ordinary_shapes, search={3: 30, 10: 45, 32: 30, 330: 18}, is_ordinary=True),
    Row("restricted families", "buyers", FAMILIES, [CLASSES, SCALES], ordinary_shapes,
        search={3: 182, 10: 182, 32: 52, 330: 26}, is_ordinary=True),
    Row("restricted seed inputs", "buyers", SEEDS, [CLASSES], lambda n: [shape()],
        search={12: EACH_SEED}, is_ordinary=True),
    Row("restricted far magnitudes", "exponent", SEEDS, [MAGNITUDES, CLASSES],
        lambda exponent: [shape(exponent=exponent)], search={15: 63, 24: 63}),
    Row("long regular menus", "values", [["common_law"]], [],
        lambda m: [shape(n, K, m) for n, K in ((1, 1), (2, 1), (9, 1), (9, 3))], search={40: 12}),
    Row("alike crowds", "buyers", [["spike_over_a_floor", "tight_crowd", "equal_revenue"]], [],
        lambda n: [shape(n), shape(n, 3), shape(n, n // 30)], search={1_100: 6}, is_costly=True),
]
# fmt: on
