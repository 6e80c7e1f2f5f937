"""Every generator, by name."""

from collections.abc import Callable
from functools import cache, partial
from random import Random

from proofs_tests.examples.model import Instance
from proofs_tests.guard.generators import assorted, families, large_families, seed_inputs, textbook

# From chance, about n buyers, K units and m values a buyer. Each heeds those that it can.
Generator = Callable[[Random, int, int, int], Instance]


@cache
def generators() -> dict[str, Generator]:
    """Each family and each stored market, by the name that a case gives."""
    functions: list[Generator] = [
        *families.FAMILIES,
        *large_families.FAMILIES,
        *textbook.FAMILIES,
        seed_inputs.lopsided,
    ]
    fixed = {name: partial(_fixed, market) for name, market in seed_inputs.by_name().items()}
    return {function.__name__: function for function in functions} | assorted.VARIANTS | fixed


def _fixed(market: Instance, random: Random, n: int, K: int, m: int) -> Instance:
    return market
