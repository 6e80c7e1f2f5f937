"""The one table of what is tried: for each row its generators, transforms, sizes and counts."""

from proofs_tests.markets import corpus, families
from proofs_tests.markets.enlarging import HIDING, PADDING, RARE_BUYERS, SURE_BUYERS
from proofs_tests.markets.magnitudes import MAGNITUDES
from proofs_tests.markets.rows import (
    CORPUS,
    EACH,
    FAMILIES,
    METAMORPHIC,
    PLACES,
    SCALES,
    SEEDS,
    Row,
    pairs,
    shape,
    small_shapes,
    sometimes,
)
from proofs_tests.markets.sizes import Size

CROWDS = [
    ["plain_crowd"],
    ["two_crowds"],
    ["mixer_beside_a_crowd", "filler_beside_a_crowd", "just_enough_demand"],
    ["thin_crowd", "tight_crowd"],
]

STRESS = sometimes(MAGNITUDES, 2)
CROSSED_WITH_MENUS = pairs(MAGNITUDES, PADDING)
CROSSED_WITH_CROWDS = [
    *pairs([*MAGNITUDES, *PADDING], [*SURE_BUYERS, *HIDING, *RARE_BUYERS]),
    *pairs(SURE_BUYERS, [*HIDING, *RARE_BUYERS]),
]
CLASSES = ["made_alike", "made_regular", "made_alike made_regular"]
CLASSES += ["with_one_unit", *pairs(["with_one_unit"], CLASSES)]


def at_any_exponent(n: int = 1, K: int = 1, m: int = 3) -> list[Size]:
    """Returns one shape, with numbers from mild to extreme."""
    return [shape(n, K, m, exponent) for exponent in (7, 12, 18, 24)]


# Counts. A row of seed inputs takes each of them at its first size. Where a market takes seconds,
# it takes HARDEST_SEEDS alone, once or twice round. Any other count is whole rounds of its
# generators.
ONE_ROUND, TWO_ROUNDS = len(corpus.HARDEST_SEEDS), 2 * len(corpus.HARDEST_SEEDS)
EACH_FAMILY = len(families.FAMILIES)
EACH_SMALL_SIZE = dict.fromkeys(range(1, 65), 2)  # one market of each of its two generators

# fmt: off
HIDDEN = Row(
    "hidden buyers", "buyers", SEEDS,
    [STRESS, [*HIDING, "among_cheap_buyers", "among_cheap_buyers"], PLACES, SCALES],
    lambda n: at_any_exponent(n),
    {1_100: EACH, 3_500: TWO_ROUNDS, 11_000: ONE_ROUND, 101_000: ONE_ROUND},
)
# Each size is just past a round number, where a shortcut would begin.
ROWS = [
    Row("the corpus", "buyers", CORPUS, [], lambda n: [shape()],
        {300: EACH}, is_small=True),
    # Most mistakes show on a few buyers, where a market is cheapest too. So most recipes go there.
    Row("the families", "buyers", FAMILIES, METAMORPHIC, small_shapes,
        {3: 25 * EACH_FAMILY, 10: 25 * EACH_FAMILY, 32: 5 * EACH_FAMILY, 330: EACH_FAMILY},
        is_small=True),
    Row("each small size", "buyers", [["unlike_buyers", "plain_crowd"]], [],
        lambda n: [shape(n, 1), shape(n, n // 3)], EACH_SMALL_SIZE, is_dense=True),
    Row("each small size", "units", [["unlike_buyers", "coins"]], [],
        lambda K: [shape(2 * K, K, 2)], EACH_SMALL_SIZE, is_dense=True),
    Row("each small size", "values", [["unlike_buyers", "common_law"]], [],
        lambda m: [shape(1, 1, m), shape(3, 1, m)], EACH_SMALL_SIZE, is_dense=True),
    Row("a faint mixer", "buyers", [["faint_mixer"]], [SCALES],
        lambda n: [shape(n)], {330: 1, 1_100: 1}, is_costly=True),
    Row("extreme magnitudes", "exponent", SEEDS, [MAGNITUDES],
        lambda exponent: [shape(exponent=exponent)], {15: EACH, 30: EACH}),
    Row("long menus", "values", SEEDS, [PADDING, SCALES],
        lambda m: [shape(m=m)], {120: EACH, 360: TWO_ROUNDS, 1_100: ONE_ROUND}),
    # A fault often needs two conditions, so these rows take each pair of transforms once.
    Row("long menus and extreme magnitudes", "values", SEEDS, [CROSSED_WITH_MENUS],
        lambda m: at_any_exponent(m=m), {120: len(CROSSED_WITH_MENUS), 1_100: ONE_ROUND}),
    Row("long menus in which one price will do", "values",
        [["long_tail", "close_prices", "tempting_prices"]], [SCALES],
        lambda m: [shape(12_000 // m + 2, m=m)], {120: 6, 360: 3, 1_100: 3}),
    Row("sure buyers", "units", SEEDS, [STRESS, SURE_BUYERS, PLACES, SCALES],
        lambda K: at_any_exponent(K=K), {120: EACH, 1_100: ONE_ROUND}),
    Row("many units", "units", [["two_classes", "indifferent_coins", "one_jackpot", "coins"]],
        [SCALES], lambda K: [shape(2 * K, K)], {120: 8, 360: 8, 1_100: 4}),
    Row("transforms in pairs", "buyers", SEEDS, [CROSSED_WITH_CROWDS, PLACES],
        lambda n: at_any_exponent(n, n // 3, n // 3), {330: len(CROSSED_WITH_CROWDS)}),
    HIDDEN,
    # Exact revenues get long in these rows, so each larger size takes only the most telling few.
    Row("rare buyers who all get offers", "buyers", SEEDS, [RARE_BUYERS, PLACES, SCALES],
        lambda n: [shape(n)], {1_100: 8, 3_500: 3, 33_000: 2, 101_000: 1}, is_costly=True),
    Row("crowds who all get offers", "buyers", CROWDS, [SCALES],
        lambda n: [shape(n, K) for K in ((1, 1, 2, 3) if n < 2_000 else (1,))],
        {1_100: 8, 3_500: 3, 33_000: 2, 101_000: 2}, is_costly=True),
    Row("such crowds with many units", "buyers", CROWDS, [SCALES],
        lambda n: [shape(n, max(n // 92, min(n // 30, 60)))],  # 92: just past 1,000 units at last
        {1_100: 7, 11_000: 5, 101_000: 4}, is_costly=True),
]

# For a claim of the user's own, which is often about alike buyers, regular ones, or one unit.
EACH_PAIRING = len(MAGNITUDES) * len(CLASSES)
ROWS_FOR_CLAIMS = [
    Row("textbook markets", "buyers", [["common_law", "spike_over_a_floor", "many_tiers"]], [],
        small_shapes, {3: 30, 10: 45, 32: 30, 330: 18}, is_small=True),
    Row("restricted families", "buyers", FAMILIES, [CLASSES, SCALES], small_shapes,
        {3: 14 * EACH_FAMILY, 10: 14 * EACH_FAMILY, 32: 4 * EACH_FAMILY, 330: 2 * EACH_FAMILY},
        is_small=True),
    Row("restricted seed inputs", "buyers", SEEDS, [CLASSES], lambda n: [shape()],
        {12: EACH}, is_small=True),
    Row("restricted extreme magnitudes", "exponent", SEEDS, [MAGNITUDES, CLASSES],
        lambda exponent: [shape(exponent=exponent)], dict.fromkeys([15, 24], EACH_PAIRING)),
    Row("long regular menus", "values", [["common_law"]], [],
        lambda m: [shape(n, K, m) for n, K in ((1, 1), (2, 1), (9, 1), (9, 3))], {40: 12}),
    Row("alike crowds", "buyers", [["spike_over_a_floor", "tight_crowd", "equal_revenue"]], [],
        lambda n: [shape(n), shape(n, 3), shape(n, n // 30)], {1_100: 6}, is_costly=True),
]
# fmt: on
