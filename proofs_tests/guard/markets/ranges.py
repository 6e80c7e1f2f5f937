"""The ranges beyond ordinary markets, each a ladder of sizes just past a round number."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import NamedTuple

from proofs_tests.examples import markets
from proofs_tests.examples.model import Instance, instance, scaled
from proofs_tests.guard.markets import enlarging, large_families, magnitudes
from proofs_tests.guard.markets.corpus import Stored
from proofs_tests.guard.markets.drawing import SCALES
from proofs_tests.guard.markets.extent import ORDINARY, Extent, span_of
from proofs_tests.guard.markets.neighbours import MOST_BUYERS

Form = Callable[[Random, Instance, int, int], Instance]  # chance, a small market, size, turn
EVERY = -1  # as many markets as there are hard small ones


class Rung(NamedTuple):
    size: int
    markets: int


class Range(NamedTuple):
    name: str
    form: Form
    measure: str  # the field of Extent that a size stands for
    rungs: list[Rung]
    has_core: bool = True
    is_costly: bool = False  # in exact arithmetic, the work grows much faster than the size


HIDDEN = Range(
    "hidden buyers",
    enlarging.hidden,
    "buyers",
    [Rung(550, EVERY), Rung(2200, 14), Rung(11_000, 7), Rung(101_000, 5)],
)
RANGES = [
    Range("far magnitudes", enlarging.stretched, "exponent", [Rung(15, EVERY), Rung(30, EVERY)]),
    Range(
        "long menus", enlarging.padded, "values", [Rung(70, EVERY), Rung(270, 14), Rung(1100, 7)]
    ),
    Range(
        "crowds with long menus",
        large_families.crowd_with_long_menus,
        "values",
        [Rung(70, 1), Rung(270, 2), Rung(1100, 2)],
        has_core=False,
    ),
    Range("sure buyers", enlarging.beside_sure_buyers, "units", [Rung(70, EVERY), Rung(1100, 4)]),
    Range(
        "many units",
        large_families.many_units,
        "units",
        [Rung(70, 8), Rung(270, 8), Rung(1100, 4)],
        has_core=False,
    ),
    HIDDEN,
    Range(
        "crowds who all get offers",
        large_families.many_offers,
        "buyers",
        [Rung(1500, 16), Rung(6000, 6), Rung(25_000, 4), Rung(101_000, 3)],
        is_costly=True,
    ),
    Range(
        "such crowds with many units",
        large_families.many_offers_and_units,
        "buyers",
        [Rung(1500, 7), Rung(12_000, 5), Rung(101_000, 4)],
        has_core=False,
        is_costly=True,
    ),
]

# Few markets fit at the largest sizes. On these, almost any other method earns less than ours.
PROBES = [
    markets.AGAINST_LOWER_PRICE,
    instance(1, *["23: 1/75, 1: 7399/7500, 5: 1/7500"] * 3),
    instance(2, *["0: 41/100, 99/100: 1/5, 1: 39/100"] * 5),
    instance(1, "1: 1", *["0: 99/100, 50: 1/100"] * 10),
    instance(1, "1: 1", "0: 9/10, 12: 1/10"),
    markets.AGAINST_LIKELIER_PRICE,
    markets.AGAINST_HIGHER_PRICE,
]


def hard_markets(stored: list[Stored], random: Random) -> list[Instance]:
    """The probes, then the small stored markets: first those that refute a known mistake."""
    small = [
        entry
        for entry in random.sample(stored, len(stored))
        if entry.lp and len(entry.market.buyers) <= MOST_BUYERS and entry.market.K <= ORDINARY.units
    ]
    small.sort(key=lambda entry: not entry.name.startswith("refutes"))
    return [*PROBES, *(entry.market for entry in small)]


@dataclass(frozen=True)
class Recipe:
    """All that makes one far market, so that a search can vary one thing at a time."""

    range: Range
    core: Instance
    size: int
    turn: int
    seed: float
    limits: Extent

    def uses_core(self) -> bool:
        is_a_family = self.range.form is large_families.many_offers and self.turn % 2 == 0
        return self.range.has_core and not is_a_family

    def market(self) -> Instance:
        """In disguise, unless that takes it out of range. A third is no decimal and no float."""
        random = Random(self.seed)
        if self.range.form is not enlarging.stretched:
            scale = random.choice([Fraction(1, 3), random.choice(SCALES)])
            for core in self._harder_core(random), self.core:
                market = self.range.form(random, core, self.size, self.turn)
                for disguised in scaled(market, scale), market:
                    span = span_of(disguised)
                    if span.suits_floats and span.extent(market.K).exponent <= self.limits.exponent:
                        return disguised
        return self.range.form(random, self.core, self.size, self.turn)

    def _harder_core(self, random: Random) -> Instance:
        """A shortcut for large markets may bring its own tolerance, or thin its own menus."""
        core, exponent, turn = self.core, int(self.limits.exponent), self.turn
        if self.range.form not in (enlarging.hidden, enlarging.beside_sure_buyers):
            return core
        if turn % 5 == 2:
            core = magnitudes.twin_values(random, core, exponent)
        if turn % 5 == 3:
            core = enlarging.stretched(random, core, exponent * 3 // 4, turn // 5)
        if turn % 5 == 4:
            core = magnitudes.jackpot(random, core, exponent * 3 // 4)
        if turn % 7 == 6:
            core = enlarging.padded(random, core, int(min(70, self.limits.values)), turn // 7)
        return core
