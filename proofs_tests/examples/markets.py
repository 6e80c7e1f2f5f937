"""Markets that the proof and its corrections name."""

from fractions import Fraction

from proofs_tests.examples.model import Instance, instance

# Its only optimum gives the first buyer two prices.
TWO_PRICES = instance(1, "1: 3/4, 2: 1/4", "0: 1/2, 3: 1/2")

# Each breaks the theorem for one fixed way of rounding the buyer who mixes.
AGAINST_HIGHER_PRICE = instance(1, "1: 9/10, 2: 1/10", "0: 9/10, 3: 1/10")
AGAINST_LOWER_PRICE = instance(1, "1: 9/10, 9: 1/10", "0: 1/5, 1: 4/5")
AGAINST_LIKELIER_PRICE = instance(1, "1: 99/100, 2: 1/100", "0: 9/20, 1: 11/20")


def tight(n: int, K: int, delta: Fraction) -> Instance:
    """Returns n buyers worth 1 + δ with probability K/n, else 1."""
    return Instance([{Fraction(1): 1 - Fraction(K, n), 1 + delta: Fraction(K, n)}] * n, K)


def near_two_prices(shifts: list[Fraction]) -> Instance:
    """Returns TWO_PRICES with its four values and two free probabilities each moved a little."""
    a, b, c, d, p, r = shifts
    p, r = Fraction(1, 4) + p, Fraction(1, 2) + r
    return Instance([{1 + a: 1 - p, 2 + b: p}, {abs(c): 1 - r, 3 + d: r}], 1)
