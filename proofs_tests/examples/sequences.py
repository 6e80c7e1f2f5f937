"""Z(i) is z(i) with probability u(i), else 0. Z sums them all, Z′ the first K that are not 0."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, product
from typing import Any, NamedTuple

from proofs_tests.examples.bernoulli import distribution


class Prices(NamedTuple):
    z: list[Fraction]
    u: list[Fraction]
    K: int


def outcomes(u: Sequence[Fraction]) -> Iterator[tuple[tuple[bool, ...], Fraction]]:
    for hits in product([False, True], repeat=len(u)):
        chances = (p if hit else 1 - p for p, hit in zip(u, hits, strict=True))
        yield hits, math.prod(chances, start=Fraction(1))


def first_k_sum(z: Sequence[Fraction], hits: Sequence[bool], K: int) -> Fraction:
    return sum(list(compress(z, hits))[:K], Fraction(0))


def mean_z(z: Sequence[Fraction], u: Sequence[Fraction]) -> Fraction:
    """Returns E[Z]."""
    return sum((price * chance for price, chance in zip(z, u, strict=True)), Fraction(0))


def mean_z_prime(z: Sequence[Fraction], u: Sequence[Fraction], K: int) -> Fraction:
    """Returns E[Z′], from its definition."""
    return sum((chance * first_k_sum(z, hits, K) for hits, chance in outcomes(u)), Fraction(0))


def reach(u: Sequence[Fraction], K: int) -> list[Fraction]:
    """Returns f: the chance that fewer than K of the earlier variables are not 0."""
    return [sum(distribution(u[:i])[:K], Fraction(0)) for i in range(len(u))]


def level(z1: Any, u1: Any, z2: Any, u2: Any) -> tuple[Any, Any, Any]:
    """Returns Claim 3's move: Δ, and the two prices once Δ of E[Z] goes from the first to the
    second."""
    delta = (z1 - z2) / (1 / u1 + 1 / u2)
    return delta, (z1 * u1 - delta) / u1, (z2 * u2 + delta) / u2


def level_at(
    z: Sequence[Fraction], u: Sequence[Fraction], i: int
) -> tuple[Fraction, list[Fraction]]:
    """Returns Δ and all the prices after the move at i and i + 1, counted from 0."""
    delta, *pair = level(z[i], u[i], z[i + 1], u[i + 1])
    return delta, [*z[:i], *pair, *z[i + 2 :]]


def level_all(z: Sequence[Fraction], u: Sequence[Fraction]) -> list[Fraction]:
    """Returns every price replaced by their mean, weighted by u."""
    return [mean_z(z, u) / sum(u) for _ in z]
