"""The LP, its dual and its Lagrangian."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from proofs_tests.examples.model import Buyer, q, remembered, support
from proofs_tests.oracles.highs import Form, maximise
from proofs_tests.oracles.revenue import as_fraction
from proofs_tests.oracles.revenue_curve import rising_hull

Prices = Callable[[Buyer], Iterable[Fraction]]


def all_values(buyers: Sequence[Buyer]) -> list[Fraction]:
    """Returns every value that some buyer can have, in rising order."""
    return sorted({value for buyer in buyers for value in support(buyer)})


def lp_by_highs(buyers: Sequence[Buyer], K: int) -> float:
    """Returns the value of the LP as the text writes it: any buyer may be offered any value."""
    values = all_values(buyers)
    pairs = list(product(range(len(buyers)), values))
    constraints: list[tuple[Form, int]] = [
        *(({("y", i, v): Fraction(1), ("x", i, v): -q(buyers[i], v)}, 0) for i, v in pairs),
        *(({("x", i, v): 1 for v in values}, 1) for i in range(len(buyers))),
        ({("y", i, v): 1 for i, v in pairs}, K),
    ]
    return maximise({("y", i, v): v for i, v in pairs}, constraints)


def dual_by_highs(buyers: Sequence[Buyer], K: int, summed: bool) -> float:
    """Returns the least Kτ + Σ λ. `summed` takes the constraint on λ as our copy prints it."""
    values = all_values(buyers)
    constraints: list[tuple[Form, Fraction]] = []
    for i, buyer in enumerate(buyers):
        constraints += [({("ζ", i, v): -1, "τ": -1}, -v) for v in values]
        for group in [values] if summed else [[v] for v in values]:
            demand: Form = {("ζ", i, v): q(buyer, v) for v in group}
            constraints.append(({**demand, ("λ", i): -1}, Fraction(0)))
    return -maximise({"τ": -K, **{("λ", i): -1 for i in range(len(buyers))}}, constraints)


@remembered
def lp_by_knapsack(buyers: Sequence[Buyer], K: int, prices: Prices = support) -> Fraction:
    """Returns the LP's exact value, by spending the stock on the steepest edges of the hulls."""
    hulls = (rising_hull(buyer, prices(buyer)) for buyer in buyers)
    return knapsack([(s.slope, s.stop - s.start) for hull in hulls for s in hull], K)


def lp_with_one_price_each(buyers: Sequence[Buyer], K: int) -> Fraction:
    """Returns the most that the LP reaches if no buyer has weight on two prices."""
    return max(
        knapsack([(v, q(buyer, v)) for buyer, v in zip(buyers, prices, strict=True)], K)
        for prices in product(all_values(buyers), repeat=len(buyers))
    )


def knapsack(rates_and_amounts: Iterable[tuple[Any, Any]], K: int) -> Fraction:
    """Returns what K units earn, if they go to the highest rates first."""
    earned, left = 0, K
    for rate, amount in sorted(rates_and_amounts, reverse=True):
        taken = min(amount, left)
        earned, left = earned + rate * taken, left - taken
    return as_fraction(earned)


def gains(buyer: Buyer, tau: Fraction) -> dict[Fraction, Fraction]:
    """Returns (v − τ)·q(v) for each of the buyer's values."""
    return {v: (v - tau) * q(buyer, v) for v in support(buyer)}


def L(buyers: Sequence[Buyer], K: int, tau: Fraction) -> Fraction:
    """Returns the Lagrangian at τ."""
    return K * tau + sum(max(Fraction(0), *gains(buyer, tau).values()) for buyer in buyers)
