"""The Poisson and binomial distributions and c(K), as enclosures."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import count

from gmpy2 import mpz
from mpmath import iv

from proofs_tests.harness.numbers.enclosures import (
    Enclosure,
    below,
    enclose,
    ends,
    exp,
    log,
    log_factorial,
    precision,
)

LARGEST_EXACT_FACTORIAL = 10_000


def loss(K: int) -> Enclosure:
    """Returns K^K/(K!·e^K), which is 1 − c(K). Its logarithm cancels about log10(K) digits."""
    k = enclose(K)
    divisor = log(_factorial(K)) if K <= LARGEST_EXACT_FACTORIAL else log_factorial(K)
    return exp(k * log(k) - k - divisor)


def c(K: int) -> Enclosure:
    """Returns an enclosure of c(K)."""
    return 1 - loss(K)


@cache
def c_above(K: int) -> Fraction:
    """Returns a Fraction just above c(K): whatever reaches it is sure to reach c(K)."""
    with precision():
        return ends(c(K))[1]


def poisson_masses(mean: Fraction | int) -> Iterator[Enclosure]:
    """Yields enclosures of Pr[Poisson(mean) = j], for j from 0 on."""
    rate = enclose(mean)
    mass = exp(-rate)
    for j in count(1):
        yield mass
        mass = mass * rate / j


def poisson_capped_mean(mean: Fraction | int, K: int) -> Enclosure:
    """Returns E[min(Poisson(mean), K)] from its definition, Σ min(j, K)·Pr[j], with the tail
    bounded."""
    # Far enough out for the tail to be below the working precision, by Bernstein's inequality.
    nats = 3 * iv.dps
    stop = math.ceil(max(mean, K) + math.sqrt(2 * nats * mean) + nats)
    top, bottom = Fraction(mean).as_integer_ratio()
    unit = mpz(bottom) << 2 * iv.prec
    # Horner's rule in whole multiples of 1/unit, rounded down and up. It starts with the tail,
    # where each mass is at most mean/stop of the one before.
    low, high = 0, math.ceil(int(unit) * K / (1 - Fraction(mean) / stop))
    for j in range(stop, 0, -1):
        own = unit * min(j - 1, K)
        low, high = own + low * top // (bottom * j), own - -high * top // (bottom * j)
    return iv.mpf([int(low), int(high)]) / int(unit) * exp(-mean)


def binomial_capped_mean(trials: int, N: int, K: int) -> Enclosure:
    """Returns E[min(Binomial(trials, 1/N), K)], for any number of trials."""
    p = enclose(Fraction(1, N))
    return K - sum(
        (K - j) * math.comb(trials, j) * p**j * (1 - p) ** (trials - j)
        for j in range(min(K, trials + 1))
    )


def binomial_masses(trials: int, N: int) -> list[Fraction]:
    """Returns Pr[Binomial(trials, 1/N) = j], for j from 0 to `trials`."""
    ways, outcomes = (N - 1) ** trials, N**trials
    if N == 1:
        return [Fraction(j == trials) for j in range(trials + 1)]
    masses = []
    for j in range(trials + 1):
        masses.append(Fraction(ways, outcomes))
        ways = ways * (trials - j) // ((j + 1) * (N - 1))
    return masses


def distance_to_poisson(K: int, N: int) -> tuple[Fraction, Fraction]:
    """Returns the total variation from Binomial(KN, 1/N) to Poisson(K), as (A, B) in A − B·e^−K.

    It sums the binomial's excess over the Poisson mass. Enclosures settle where there is one, and
    the rest is exact, so an equality can be recognised.
    """
    A = B = Fraction(0)
    masses = zip(binomial_masses(K * N, N), poisson_masses(K), strict=False)
    for j, (binomial, poisson) in enumerate(masses):
        if below(poisson, binomial):
            A, B = A + binomial, B + Fraction(K**j, math.factorial(j))
    return A, B


def _factorial(K: int) -> Enclosure:
    known = _factorials(iv.prec)
    while len(known) <= K:
        known.append(known[-1] * len(known))
    return known[K]


@cache
def _factorials(bits: int) -> list[Enclosure]:
    """Returns the running products found so far at this precision."""
    return [enclose(1)]
