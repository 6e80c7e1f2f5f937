"""The markets on which claims other than c(K) are known to be tight."""

from fractions import Fraction
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.parts import ONE, crowd, portion, tiny, with_tails

MOST_TIERS = 96  # their values double, and 2^96 is below 10^30


def common_law(random: Random, n: int, K: int, m: int) -> Instance:
    """Alike buyers with a regular distribution: uniform, geometric or Pareto."""
    ratio, power = random.choice([ONE / 2, ONE * 9 / 10]), random.choice([1, 2, 3])
    laws = [
        [(Fraction(j + 1), 1 - Fraction(j, m)) for j in range(m)],
        [(Fraction(j + 1), ratio**j) for j in range(m)],
        [(Fraction(j + 1), ONE / (j + 1) ** power) for j in range(m)],
    ]
    return Instance([with_tails(*reversed(random.choice(laws)))] * n, K)


def spike_over_a_floor(random: Random, n: int, K: int, m: int) -> Instance:
    """Alike buyers whose rare top value earns as much as the sure one. One price gets only one."""
    odds = tiny(random)
    floor = min(ONE, Fraction(K, n) * random.choice([ONE, ONE, 1 / portion(random), Fraction(n)]))
    worth = K * random.choice([ONE, portion(random), 1 / portion(random)]) / n
    return Instance([with_tails((1 + worth / (odds * floor), odds * floor), (ONE, floor))] * n, K)


def many_tiers(random: Random, n: int, K: int, m: int) -> Instance:
    """Each buyer earns as much as the next at its own price, so few prices get next to nothing."""
    tiers = range(1, min(n, MOST_TIERS) + 1)
    return Instance([crowd(1, ONE / 2**j, ONE * 2**j)[0] for j in tiers], K)


FAMILIES = [common_law, spike_over_a_floor, many_tiers]
