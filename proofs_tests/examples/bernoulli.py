"""Sums of independent Bernoulli variables."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any


def with_one_more(masses: Sequence[Any], chance: Any) -> list[Any]:
    """Returns the distribution of a count after one more variable is added to it."""
    return [
        stays * (1 - chance) + rises * chance
        for stays, rises in zip([*masses, 0], [0, *masses], strict=True)
    ]


def distribution(u: Sequence[Any]) -> list[Any]:
    """Returns Pr[the sum is j], for j from 0 to len(u)."""
    masses: list[Any] = [1]
    for chance in u:
        masses = with_one_more(masses, chance)
    return masses


def chance_of(u: Sequence[Fraction], j: int) -> Any:
    return distribution(u)[j] if 0 <= j <= len(u) else 0


def capped(masses: Sequence[Any], K: int) -> Any:
    """Returns E[min(J, K)], where J has these masses."""
    return sum(mass * min(j, K) for j, mass in enumerate(masses))


def capped_mean(u: Sequence[Any], K: int) -> Any:
    """Returns E[min(Z, K)], where Z sums variables of chances u."""
    return capped(distribution(u), K)


def total_variation(one: Sequence[Fraction], other: Sequence[Fraction]) -> Fraction:
    return sum((abs(a - b) for a, b in zip(one, other, strict=True)), Fraction(0)) / 2
