"""Hard markets that are given outright. Transforms take the small ones to any size."""

from fractions import Fraction
from functools import cache
from itertools import groupby
from random import Random

from proofs_tests.examples import markets
from proofs_tests.examples.model import Instance, instance
from proofs_tests.guard.generators import corpus
from proofs_tests.guard.parts import ONE, torn, with_tails
from proofs_tests.guard.sizes import SMALL

MOST_BUYERS = 12  # in a small market

# Few markets fit at the largest sizes. On these, almost any other method earns less than ours.
PROBES = {
    "against_lower_price": markets.AGAINST_LOWER_PRICE,
    "against_higher_price": markets.AGAINST_HIGHER_PRICE,
    "against_likelier_price": markets.AGAINST_LIKELIER_PRICE,
    "needs_ironing": instance(1, *["23: 1/75, 1: 7399/7500, 5: 1/7500"] * 3),
    "near_ties": instance(2, *["0: 41/100, 99/100: 1/5, 1: 39/100"] * 5),
    "sure_sale_and_long_shots": instance(1, "1: 1", *["0: 99/100, 50: 1/100"] * 10),
    "sure_sale_and_a_long_shot": instance(1, "1: 1", "0: 9/10, 12: 1/10"),
}


def lopsided(random: Random, n: int, K: int, m: int) -> Instance:
    """One buyer mixes two prices, with a weight next to 0 or 1."""
    edge, seldom = Fraction(1, 10 ** random.randint(2, 7)), Fraction(1, random.choice([2, 10]))
    weight = random.choice([edge, 1 - edge])
    other = with_tails((random.choice([ONE * 3 / 4, ONE * 3]), (1 - weight) * (1 - seldom)))
    return Instance([torn(ONE / 2, ONE, ONE, seldom), other], 1)


@cache
def stored() -> dict[str, corpus.Stored]:
    """The corpus, by the names that cases give its markets."""
    return {f"corpus[{place}]": entry for place, entry in enumerate(corpus.load())}


def by_name() -> dict[str, Instance]:
    """Every fixed market: the probes and the corpus."""
    return PROBES | {name: entry.market for name, entry in stored().items()}


def whole_corpus() -> list[list[str]]:
    """By rising size. A market with nothing to earn explains a fault worst, so those come last."""

    def rank(name: str) -> tuple[bool, int]:
        return stored()[name].lp == 0, len(stored()[name].market.buyers)

    return [list(names) for _, names in groupby(sorted(stored(), key=rank), key=rank)]


def small_ones() -> list[list[str]]:
    """The probes, then the stored markets that refute a known mistake, then the others."""
    small = {
        name: entry.name.startswith("refutes")
        for name, entry in stored().items()
        if entry.lp and len(entry.market.buyers) <= MOST_BUYERS and entry.market.K <= SMALL.units
    }
    refuting = [name for name in small if small[name]]
    return [list(PROBES), refuting, [name for name in small if not small[name]] + ["lopsided"]]
